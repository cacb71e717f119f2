#include "remote/servers.h"

#include "common/text.h"

#include <ctype.h>
#include <math.h>
#include <openssl/pem.h>

enum {
    MAX_FILE_BYTES = 4 << 20
};

const char *servers_address(const connection_options *options) {
    return connection_is_remote(options) ? options->server : TRAWL_CLIENT_DEFAULT_ADDRESS;
}

bool servers_check_single(const connection_options *options, failure *why) {
    return !strchr(servers_address(options), ',') ||
           fail_because(why,
                        "a change reaches one server only, but --server lists several: run the "
                        "command for each, or for just one if they share a --database");
}

bool servers_use_tls(const connection_options *options) {
    return options->tls || options->tls_ca || options->tls_cert || options->tls_key ||
           options->tls_server_name;
}

static bool read_file(const char *flag, const char *path, byte_buffer *text, failure *why) {
    int cause = path ? byte_buffer_append_path(text, path, MAX_FILE_BYTES) : 0;
    return cause == 0 ||
           fail_because(why, "%s %s: %s", flag, text_show(path).text, strerror(cause));
}

static bool is_token(const char *text, size_t size) {
    for (size_t index = 0; index < size; index++)
        if (text[index] <= ' ' || text[index] > '~')
            return false;
    return size > 0;
}

/* The length of "scan " or "admin " at the start of a line of trawld's token file, or 0. */
static size_t role_length(const char *line) {
    size_t word = strcspn(line, " \t\r\n");
    bool is_role = (word == strlen("scan") && strncmp(line, "scan", word) == 0) ||
                   (word == strlen("admin") && strncmp(line, "admin", word) == 0);
    size_t gap = strspn(line + word, " \t");
    return is_role && gap > 0 ? word + gap : 0;
}

/* Counts the entries of a file in trawld's format, and points `token` at the last one's token.
 * Returns 0 if the file has another format. */
static size_t find_server_tokens(const char *text, const char **token) {
    size_t count = 0;
    for (const char *line = text; *line; line += strcspn(line, "\n")) {
        line += strspn(line, " \t\r\n");
        if (*line == '#' || *line == '\0')
            continue;
        if (role_length(line) == 0)
            return 0;
        *token = line + role_length(line);
        count++;
    }
    return count;
}

bool servers_read_token(const connection_options *options, byte_buffer *token, failure *why) {
    if (!options->token_file)
        return true;
    if (!read_file("--token-file", options->token_file, token, why))
        return false;
    const char *entry = NULL;
    size_t entries = find_server_tokens(byte_buffer_string(token), &entry);
    if (entries > 1)
        return fail_because(why,
                            "--token-file %s is the server's list, with %zu tokens; a client's "
                            "file holds just the one that it is to send",
                            text_show(options->token_file).text, entries);
    if (entries == 1) {
        token->size = strcspn(entry, "\n");
        memmove(token->data, entry, token->size);
    }
    while (token->size > 0 && isspace((unsigned char)token->data[token->size - 1]))
        token->size--;
    return is_token(token->data, token->size) ||
           fail_because(why,
                        "--token-file %s must hold one token and nothing else: printable ASCII "
                        "without spaces",
                        text_show(options->token_file).text);
}

/* gRPC would report a mismatch as a server that cannot be reached. */
static bool check_key(const byte_buffer *certificate, const byte_buffer *key, failure *why) {
    BIO *certificate_text = BIO_new_mem_buf(certificate->data, (int)certificate->size);
    BIO *key_text = BIO_new_mem_buf(key->data, (int)key->size);
    X509 *leaf = certificate_text ? PEM_read_bio_X509(certificate_text, NULL, NULL, "") : NULL;
    EVP_PKEY *secret = key_text ? PEM_read_bio_PrivateKey(key_text, NULL, NULL, "") : NULL;
    bool mismatched = leaf && secret && X509_check_private_key(leaf, secret) != 1;
    EVP_PKEY_free(secret);
    X509_free(leaf);
    BIO_free(key_text);
    BIO_free(certificate_text);
    return !mismatched ||
           fail_because(why, "--tls-key does not belong to the certificate in --tls-cert");
}

trawl_client *servers_open(const connection_options *options, uint32_t max_attempts, failure *why) {
    byte_buffer token = {0}, authorities = {0}, certificate = {0}, key = {0};
    trawl_client *client = NULL;
    if (servers_read_token(options, &token, why) &&
        read_file("--tls-ca", options->tls_ca, &authorities, why) &&
        read_file("--tls-cert", options->tls_cert, &certificate, why) &&
        read_file("--tls-key", options->tls_key, &key, why) && check_key(&certificate, &key, why)) {
        const trawl_client_options settings = {
            .struct_size = sizeof settings,
            .address = servers_address(options),
            .token = token.size > 0 ? byte_buffer_string(&token) : NULL,
            .tls = servers_use_tls(options),
            .tls_ca_pem = options->tls_ca ? byte_buffer_string(&authorities) : NULL,
            .tls_cert_pem = options->tls_cert ? byte_buffer_string(&certificate) : NULL,
            .tls_key_pem = options->tls_key ? byte_buffer_string(&key) : NULL,
            .tls_server_name = options->tls_server_name,
            .timeout_ms = (uint64_t)ceil(fmin(options->timeout, 1e9) * 1000),
            .max_attempts = max_attempts};
        trawl_client_error error;
        if (trawl_client_new(&settings, &client, &error) != TRAWL_CLIENT_OK)
            fail_because(why, "%s", error.message);
    }
    byte_buffer_free(&token);
    byte_buffer_free(&authorities);
    byte_buffer_free(&certificate);
    byte_buffer_free(&key);
    return client;
}

/* gRPC's words for a failed handshake say little, so the likely causes are named. */
static const char *hint(const connection_options *options, const trawl_client_error *error) {
    if (error->status == TRAWL_CLIENT_UNAUTHENTICATED && !options->token_file)
        return "; give a token with --token-file";
    if (error->status != TRAWL_CLIENT_UNAVAILABLE || !strstr(error->message, "cannot connect"))
        return "";
    if (strstr(error->message, "Connection refused") || strstr(error->message, "No such file"))
        return "; is trawld running there?";
    if (!servers_use_tls(options))
        return "; if the server uses TLS, give --tls or --tls-ca";
    return options->tls_cert
               ? "; check that the server uses TLS, and that each side trusts the other"
               : "; check that the server uses TLS, that --tls-ca signed its certificate, and "
                 "whether it wants --tls-cert and --tls-key";
}

bool servers_fail(const connection_options *options, const trawl_client_error *error,
                  failure *why) {
    byte_buffer words = {0};
    text_append_escaped(&words, error->message, strlen(error->message));
    fail_because(why, "%s: %s (%s)%s", text_show(servers_address(options)).text,
                 byte_buffer_string(&words), trawl_client_status_name(error->status),
                 hint(options, error));
    byte_buffer_free(&words);
    return false;
}

int servers_complain(const connection_options *options, const trawl_client_error *error) {
    failure why;
    servers_fail(options, error, &why);
    complain("%s", why.message);
    return EXIT_TROUBLE;
}
