#include "backend/connection_options.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define FIELD(name) OPTION_FIELD(connection_options, name)

static const option_spec specs[] = {
    {"server", 0, "ADDR",
     "the server: HOST:PORT, unix:PATH, or a list with commas; default $TRAWL_SERVER", option_text,
     FIELD(server)},
    {"tls", 0, NULL, "use TLS, as each option that starts with --tls- does; or set TRAWL_TLS=1",
     option_flag, FIELD(tls)},
    {"tls-ca", 0, "FILE", "the authorities to trust; default $TRAWL_TLS_CA, or the system's",
     option_text, FIELD(tls_ca)},
    {"tls-cert", 0, "FILE", "this client's certificate, for mutual TLS; default $TRAWL_TLS_CERT",
     option_text, FIELD(tls_cert)},
    {"tls-key", 0, "FILE", "the key of that certificate; default $TRAWL_TLS_KEY", option_text,
     FIELD(tls_key)},
    {"tls-server-name", 0, "NAME",
     "the name on the server's certificate; default $TRAWL_TLS_SERVER_NAME, or the host",
     option_text, FIELD(tls_server_name)},
    {"token-file", 0, "FILE",
     "a file with one bearer token, alone or after its role as trawld has it; default "
     "$TRAWL_TOKEN_FILE",
     option_text, FIELD(token_file)},
    {"timeout", 0, "SECONDS", "give up when the server does not answer for this long",
     option_seconds, FIELD(timeout)},
    {0}};

static const char *setting(const char *variable) {
    const char *value = getenv(variable);
    return value != NULL && value[0] != '\0' ? value : NULL;
}

option_group connection_option_group(connection_options *options) {
    const char *tls = setting("TRAWL_TLS");
    *options = (connection_options){
        .server = setting("TRAWL_SERVER"),
        .tls = tls != NULL && strcmp(tls, "0") != 0 && strcasecmp(tls, "false") != 0,
        .tls_ca = setting("TRAWL_TLS_CA"),
        .tls_cert = setting("TRAWL_TLS_CERT"),
        .tls_key = setting("TRAWL_TLS_KEY"),
        .tls_server_name = setting("TRAWL_TLS_SERVER_NAME"),
        .token_file = setting("TRAWL_TOKEN_FILE"),
    };
    return (option_group){"Server", specs, options};
}
