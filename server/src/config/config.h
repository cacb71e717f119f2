/* What the flags and the environment ask for. docs/operations.md describes each setting. */
#ifndef SERVER_CONFIG_CONFIG_H
#define SERVER_CONFIG_CONFIG_H

#include "base/failure.h"
#include "base/log.h"

#include <common/clock.h>
#include <stdio.h>

typedef struct limits {
    uint64_t message_bytes;
    uint64_t reply_bytes;
    uint64_t pattern_bytes;
    uint64_t patterns;
    uint64_t documents;
    uint64_t sets;
    uint64_t set_memory;
    uint64_t compile_memory;
    uint64_t scanner_memory;
    uint64_t buffer_memory;
    uint64_t compiles;
    uint64_t calls;
    uint64_t streams;
    uint64_t watchers;
    nanoseconds idle_time;
    nanoseconds connection_age; /* 0 is no limit */
} limits;

/* A string that was not given is NULL. */
typedef struct config {
    const char *listen;
    const char *http_listen;
    uint64_t workers; /* 0 lets the machine decide */
    bool no_pin;
    uint64_t compile_threads;
    nanoseconds drain_delay;
    nanoseconds drain_timeout;

    const char *data_dir;
    const char *database; /* a URL, which may hold a password */
    const char *import_data_dir;
    const char *sets_dir;
    trawl_case sets_case;
    trawl_boundary sets_boundary;
    bool sets_comments;
    bool sets_trim;
    uint64_t sets_max_shrink; /* in percent */
    nanoseconds reload_interval;

    const char *tls_cert;
    const char *tls_key;
    const char *tls_client_ca;
    const char *token_file;
    bool insecure;
    const char *http_allow_host; /* these two are lists with commas */
    const char *http_allow_origin;

    const char *health_listen;
    const char *metrics_listen;
    log_level log_level;
    log_format log_format;

    limits limits;
    limits given; /* those of the limits that the user chose; the others are 0 */

    bool help;
    bool version;
} config;

/* Applies the defaults, then the environment, then the arguments. Strings point into those. */
bool config_parse(config *self, int argc, char **argv, failure *why);

/* Lowers the limits on memory that the user did not choose, so that together they fit a process
 * that may use `memory` bytes; 0 is no limit. */
void config_fit_memory(config *self, uint64_t memory, size_t workers);

void config_print_help(void);

#endif
