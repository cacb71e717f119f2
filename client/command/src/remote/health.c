/* trawl health: asks each server whether it is serving. */
#include "common/clock.h"
#include "common/text.h"
#include "remote/remote.h"
#include "remote/servers.h"
#include "wire/endpoint.h"

#include <stdio.h>

enum {
    EXIT_NOT_SERVING = 1,
    DEFAULT_TIMEOUT_SECONDS = 5
};

typedef struct health_arguments {
    connection_options connection;
    const char *service;
    double wait;
    bool json;
} health_arguments;

static const option_spec health_options[] = {
    {"service", 0, "NAME", "ask about one gRPC service, not the whole server", option_text,
     OPTION_FIELD(health_arguments, service)},
    {"wait", 0, "SECONDS", "keep asking for this long, until the server is serving", option_seconds,
     OPTION_FIELD(health_arguments, wait)},
    {"json", 0, NULL, "print a JSON object for each server", option_flag,
     OPTION_FIELD(health_arguments, json)},
    {0}};

/* Each attempt has a new client, so that gRPC's pauses between connections add no delay. */
static int ask(const health_arguments *arguments, double until, failure *why) {
    int serving;
    trawl_client_error error;
    trawl_client_status status;
    do {
        trawl_client *client = servers_open(&arguments->connection, 1, why);
        if (!client)
            return EXIT_TROUBLE;
        status = trawl_client_health(client, arguments->service, &serving, &error);
        trawl_client_free(client);
    } while (!serving && seconds_now() < until &&
             nanosleep(&(struct timespec){.tv_nsec = 50000000}, NULL) == 0);
    if (status == TRAWL_CLIENT_OK)
        return serving ? EXIT_OK : EXIT_NOT_SERVING;
    servers_fail(&arguments->connection, &error, why);
    return EXIT_TROUBLE;
}

static void print_json(const char *server, const char *state, const char *error) {
    byte_buffer line = {0};
    byte_buffer_append_string(&line, "{\"server\":");
    text_append_json(&line, server, strlen(server));
    byte_buffer_append_string(&line, ",\"status\":");
    text_append_json(&line, state, strlen(state));
    if (error) {
        byte_buffer_append_string(&line, ",\"error\":");
        text_append_json(&line, error, strlen(error));
    }
    printf("%s}\n", byte_buffer_string(&line));
    byte_buffer_free(&line);
}

static int check(const health_arguments *arguments, double until) {
    static const char *const states[] = {"SERVING", "NOT_SERVING", "UNKNOWN"};
    const char *server = arguments->connection.server;
    failure why;
    int status = ask(arguments, until, &why);
    if (arguments->json)
        print_json(server, states[status], status == EXIT_TROUBLE ? why.message : NULL);
    else if (status == EXIT_TROUBLE)
        complain("%s", why.message);
    else
        printf("%s: %s\n", text_show(server).text, states[status]);
    return status;
}

int health_main(int argc, char **argv) {
    health_arguments arguments = {0};
    const option_group groups[] = {{"Options", health_options, &arguments},
                                   connection_option_group(&arguments.connection),
                                   {0}};
    const command_syntax syntax = {
        "health", "[OPTIONS]",
        "Asks each server in --server (by default " TRAWL_CLIENT_DEFAULT_ADDRESS
        ") whether it is serving.\n"
        "Exits with 0 if all are, 1 if one is not, and 2 if one does not answer.\n",
        "trawl health\n"
        "trawl health --server scan-1,scan-2 --wait 30\n",
        .groups = groups};
    int status = EXIT_OK;
    if (!options_parse(&syntax, argc, argv, NULL, &status))
        return status;
    if (arguments.connection.timeout == 0)
        arguments.connection.timeout = DEFAULT_TIMEOUT_SECONDS;

    double until = seconds_now() + arguments.wait;
    int worst = EXIT_OK;
    for (const char *rest = servers_address(&arguments.connection); rest;) {
        wire_endpoint place;
        if (!wire_endpoint_next(&rest, &place)) {
            complain("%s", place.fault);
            return EXIT_TROUBLE;
        }
        health_arguments one = arguments;
        one.connection.server = place.address;
        status = check(&one, until);
        worst = status > worst ? status : worst;
    }
    return worst;
}
