/* The flags that say which server to use, and how. */
#ifndef COMMAND_CONNECTION_OPTIONS_H
#define COMMAND_CONNECTION_OPTIONS_H

#include "base/options.h"

typedef struct connection_options {
    const char *server; /* NULL or "" means none */
    bool tls;
    const char *tls_ca;
    const char *tls_cert;
    const char *tls_key;
    const char *tls_server_name;
    const char *token_file;
    double timeout; /* in seconds; 0 if not given */
} connection_options;

/* Fills `options` from the environment, and returns the flags that override it. */
option_group connection_option_group(connection_options *options);

static inline bool connection_is_remote(const connection_options *options) {
    return options->server != NULL && options->server[0] != '\0';
}

#endif
