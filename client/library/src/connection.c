#include "connection.h"

#include "error.h"
#include "wire/buffers.h"
#include "wire/grpc_api.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define TEXT_ARG(name, text)                                                                       \
    { .type = GRPC_ARG_STRING, .key = (name), .value.string = (text) }
#define NUMBER_ARG(name, number)                                                                   \
    { .type = GRPC_ARG_INTEGER, .key = (name), .value.integer = (number) }

enum {
    DEFAULT_MAX_ATTEMPTS = 6
};

grpc_channel *tc_channel_new(const trawl_client *client, const char *uri) {
    grpc_arg settings[] = {
        TEXT_ARG(GRPC_ARG_LB_POLICY_NAME, "round_robin"),
        TEXT_ARG(GRPC_ARG_DEFAULT_AUTHORITY, client->target.authority),
        TEXT_ARG(GRPC_ARG_PRIMARY_USER_AGENT_STRING, "trawl-client"),
        NUMBER_ARG(GRPC_ARG_MAX_RECEIVE_MESSAGE_LENGTH, -1),
        /* $http_proxy is meant for the web, and would hide the replicas from the balancer. */
        NUMBER_ARG(GRPC_ARG_ENABLE_HTTP_PROXY, 0),
        NUMBER_ARG(GRPC_ARG_SERVICE_CONFIG_DISABLE_RESOLUTION, 1),
        /* gRPC's defaults leave a restarted replica unused for up to two minutes. */
        NUMBER_ARG(GRPC_ARG_INITIAL_RECONNECT_BACKOFF_MS, 100),
        NUMBER_ARG(GRPC_ARG_MAX_RECONNECT_BACKOFF_MS, 2000),
        NUMBER_ARG(GRPC_ARG_DNS_MIN_TIME_BETWEEN_RESOLUTIONS_MS, 2000),
        /* Whatever its name says, this is the time that one attempt to connect may take. */
        NUMBER_ARG(GRPC_ARG_MIN_RECONNECT_BACKOFF_MS, 10000),
        NUMBER_ARG(GRPC_ARG_KEEPALIVE_TIME_MS, 30000),
        NUMBER_ARG(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, 20000),
        NUMBER_ARG(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0)};
    const grpc_channel_args args = {sizeof settings / sizeof *settings, settings};
    return grpc_channel_create(uri, client->credentials, &args);
}

gpr_timespec tc_deadline(const trawl_client *client) {
    if (client->timeout_ms == 0 || client->timeout_ms > INT64_MAX / 1000)
        return gpr_inf_future(GPR_CLOCK_MONOTONIC);
    return gpr_time_add(gpr_now(GPR_CLOCK_MONOTONIC),
                        gpr_time_from_millis((int64_t)client->timeout_ms, GPR_TIMESPAN));
}

static trawl_client_status use_token(trawl_client *client, const char *token,
                                     trawl_client_error *error) {
    size_t size = 0;
    while (token[size] > ' ' && token[size] <= '~')
        size++;
    if (size == 0 || token[size])
        return tc_fail(error, TRAWL_CLIENT_INVALID_ARGUMENT,
                       "the token must be printable ASCII without spaces, and not empty; the "
                       "fault is at byte %zu",
                       size);
    const size_t prefix = strlen(WIRE_TOKEN_PREFIX);
    client->token.key = grpc_slice_from_static_string(WIRE_TOKEN_KEY);
    client->token.value = grpc_slice_malloc(prefix + size);
    memcpy(GRPC_SLICE_START_PTR(client->token.value), WIRE_TOKEN_PREFIX, prefix);
    memcpy(GRPC_SLICE_START_PTR(client->token.value) + prefix, token, size);
    client->token_count = 1;
    return TRAWL_CLIENT_OK;
}

/* gRPC says only "Failed to create security connector", and only at the first call. */
static trawl_client_status check_tls(const trawl_client_options *options,
                                     trawl_client_error *error) {
    if (!options->tls_cert_pem != !options->tls_key_pem)
        return tc_fail(error, TRAWL_CLIENT_INVALID_ARGUMENT,
                       "mutual TLS needs both a client certificate and its key");
    const struct {
        const char *text, *marker, *role;
    } parts[] = {{options->tls_ca_pem, "CERTIFICATE-----", "certificate authority"},
                 {options->tls_cert_pem, "CERTIFICATE-----", "client certificate"},
                 {options->tls_key_pem, "PRIVATE KEY-----", "client key"}};
    for (size_t index = 0; index < sizeof parts / sizeof *parts; index++)
        if (parts[index].text && !strstr(parts[index].text, parts[index].marker))
            return tc_fail(error, TRAWL_CLIENT_INVALID_ARGUMENT,
                           "the TLS %s is not in PEM form: no line ends in \"%s\"",
                           parts[index].role, parts[index].marker);
    if (options->tls_key_pem && strstr(options->tls_key_pem, "ENCRYPTED"))
        return tc_fail(error, TRAWL_CLIENT_INVALID_ARGUMENT,
                       "the TLS client key has a passphrase; give a key without one");
    return TRAWL_CLIENT_OK;
}

static grpc_channel_credentials *make_credentials(const trawl_client_options *options) {
    if (!options->tls && !options->tls_ca_pem && !options->tls_cert_pem &&
        !options->tls_server_name)
        return grpc_insecure_credentials_create();
    grpc_ssl_pem_key_cert_pair pair = {options->tls_key_pem, options->tls_cert_pem};
    return grpc_ssl_credentials_create(options->tls_ca_pem, pair.private_key ? &pair : NULL, NULL,
                                       NULL);
}

static trawl_client_status configure(trawl_client *client, const trawl_client_options *options,
                                     trawl_client_error *error) {
    client->timeout_ms = options->timeout_ms;
    client->max_attempts = options->max_attempts ? options->max_attempts : DEFAULT_MAX_ATTEMPTS;
    const char *address = options->address ? options->address : TRAWL_CLIENT_DEFAULT_ADDRESS;
    trawl_client_status status = check_tls(options, error);
    if (status == TRAWL_CLIENT_OK && options->token)
        status = use_token(client, options->token, error);
    if (status == TRAWL_CLIENT_OK)
        status = tc_target_parse(address, &client->target, error);
    if (status != TRAWL_CLIENT_OK)
        return status;
    if (options->tls_server_name) {
        free(client->target.authority);
        client->target.authority = strdup(options->tls_server_name);
        if (!client->target.authority)
            return tc_fail_memory(error);
    }
    client->credentials = make_credentials(options);
    client->channel = tc_channel_new(client, client->target.uri);
    return TRAWL_CLIENT_OK;
}

trawl_client_status trawl_client_new(const trawl_client_options *options, trawl_client **client,
                                     trawl_client_error *error) {
    if (!client)
        return tc_fail_null(error, "client");
    *client = NULL;
    trawl_client_options known;
    trawl_client_status status =
        tc_read_struct(&known, sizeof known, options, "trawl_client_options", error);
    if (status != TRAWL_CLIENT_OK)
        return status;
    trawl_client *self = calloc(1, sizeof *self);
    if (!self)
        return tc_fail_memory(error);
    if (!known.keep_grpc_log && !secure_getenv("GRPC_VERBOSITY"))
        wire_silence_grpc();
    grpc_init();
    status = configure(self, &known, error);
    if (status == TRAWL_CLIENT_OK)
        *client = self;
    else
        trawl_client_free(self);
    return status;
}

void trawl_client_free(trawl_client *client) {
    if (!client)
        return;
    if (client->channel)
        grpc_channel_destroy(client->channel);
    if (client->credentials)
        grpc_channel_credentials_release(client->credentials);
    if (client->token_count)
        grpc_slice_unref(client->token.value);
    tc_target_free(&client->target);
    free(client);
    grpc_shutdown();
}
