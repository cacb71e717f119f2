/* The tables from which flags, environment variables, defaults and --help all come. */
#include "config/config.h"

#include <common/names.h>
#include <common/options.h>
#include <stdio.h>
#include <string.h>

#define GIB ((uint64_t)1 << 30)
#define MOST_MEMORY (GIB << 20)
#define MOST_CALLS 1000000
#define MOST_MILLISECONDS 2000000000 /* gRPC keeps them in an int */

/* Sets a size among the limits, and notes whether the user chose it. */
static bool set_size(const option_spec *option, const char *value, void *field, failure *why) {
    if (!option_size(option, value, field, why))
        return false;
    config *self = (config *)((char *)field - option->offset);
    char *given = (char *)&self->given + (option->offset - offsetof(config, limits));
    if (value != option->preset)
        memcpy(given, field, sizeof(uint64_t));
    return true;
}

#define FIELD(member) OPTION_FIELD(config, member)
#define ROW(name, value, help, setter, member, ...)                                                \
    { name, 0, value, help, setter, FIELD(member), __VA_ARGS__ }
#define SWITCH(name, member, help) ROW(name, NULL, help, option_flag, member, .preset = NULL)
#define TEXT(name, value, member, usual, help)                                                     \
    ROW(name, value, help, option_name, member, .preset = (usual))
#define CHOICE(name, choices, member, usual, help)                                                 \
    ROW(name, choices, help, option_choice, member, .preset = (usual))
#define COUNT(name, member, usual, high, help)                                                     \
    ROW(name, "N", help, option_count, member, .preset = (usual), .most = (high))
#define SIZE(name, member, usual, low, high, help)                                                 \
    ROW(name, "SIZE", help, set_size, limits.member, .preset = (usual), .least = (low),            \
        .most = (high))
#define SECONDS(name, member, usual, low, help)                                                    \
    ROW(name, "SECONDS", help, option_duration, member, .preset = (usual), .least = (low),         \
        .most = MOST_MILLISECONDS)

static const option_spec serving_options[] = {
    TEXT("listen", "ADDR", listen, "127.0.0.1:7411", "HOST:PORT or unix:PATH; port 0 picks one"),
    TEXT("http-listen", "ADDR", http_listen, NULL, "also serve HTTP and JSON, and a page at /"),
    COUNT("workers", workers, NULL, 1024, "threads that scan; by default one for each usable CPU"),
    SWITCH("no-pin", no_pin, "do not pin workers to CPUs"),
    COUNT("compile-threads", compile_threads, "2", 1024, "threads that compile"),
    SECONDS("drain-delay", drain_delay, "0", 0, "after SIGTERM, serve on as NOT_SERVING"),
    SECONDS("drain-timeout", drain_timeout, "20", 0, "then wait for calls to finish"),
    {0}};

static const option_spec sets_options[] = {
    TEXT("data-dir", "DIR", data_dir, NULL, "keep named sets here, across restarts"),
    TEXT("database", "URL", database, NULL, "or in PostgreSQL, shared by every replica"),
    TEXT("import-data-dir", "DIR", import_data_dir, NULL, "copy its sets to --database, and exit"),
    TEXT("sets-dir", "DIR", sets_dir, NULL, "serve each pattern file here under its name"),
    CHOICE("sets-case", CASE_CHOICES, sets_case, "exact", "case in those files"),
    CHOICE("sets-boundary", BOUNDARY_CHOICES, sets_boundary, "none", "boundary in those files"),
    SWITCH("sets-comments", sets_comments, "skip their lines that start with #"),
    SWITCH("sets-trim", sets_trim, "drop spaces around their patterns"),
    {"sets-max-shrink", 0, "PERCENT", "hold back a file that has lost more of its patterns",
     option_number, FIELD(sets_max_shrink), .preset = "100", .most = 100},
    SECONDS("reload-interval", reload_interval, "1", 10, "between looks for changed files"),
    {0}};

static const option_spec access_options[] = {
    TEXT("tls-cert", "FILE", tls_cert, NULL, "serve TLS with this PEM certificate chain"),
    TEXT("tls-key", "FILE", tls_key, NULL, "and this PEM private key"),
    TEXT("tls-client-ca", "FILE", tls_client_ca, NULL, "require client certificates from this CA"),
    TEXT("token-file", "FILE", token_file, NULL, "lines of 'scan TOKEN' or 'admin TOKEN'"),
    SWITCH("insecure", insecure, "listen beyond loopback without authentication"),
    TEXT("http-allow-host", "NAMES", http_allow_host, NULL,
         "more names that HTTP answers to, or *"),
    TEXT("http-allow-origin", "ORIGINS", http_allow_origin, NULL,
         "sites whose pages may call it, or *"),
    {0}};

static const option_spec monitoring_options[] = {
    TEXT("health-listen", "ADDR", health_listen, NULL, "a plaintext port for gRPC health alone"),
    TEXT("metrics-listen", "ADDR", metrics_listen, NULL, "serve Prometheus metrics at /metrics"),
    CHOICE("log-level", "debug|info|warning|error", log_level, "info", "debug logs each call"),
    CHOICE("log-format", "text|json", log_format, "text", "of the log, on standard error"),
    {0}};

static const option_spec limits_options[] = {
    SIZE("max-message-bytes", message_bytes, "64M", 1024, GIB, "one request message"),
    SIZE("max-reply-bytes", reply_bytes, "64M", 1024, GIB, "one response message"),
    SIZE("max-pattern-bytes", pattern_bytes, "1M", 1, TRAWL_MAX_PATTERN_BYTES,
         "a pattern's literal, label, tags or replacement"),
    COUNT("max-patterns", limits.patterns, "20000000", TRAWL_MAX_PATTERNS, "patterns in one set"),
    COUNT("max-documents", limits.documents, "100000", 100000000, "documents in one batch"),
    COUNT("max-sets", limits.sets, "10000", 1000000, "names, plus sets that have none"),
    SIZE("max-set-memory", set_memory, "4G", 1, MOST_MEMORY, "all compiled sets"),
    SIZE("max-compile-memory", compile_memory, "8G", 1 << 20, MOST_MEMORY,
         "all compiles while they run"),
    SIZE("max-scanner-memory", scanner_memory, "256M", 1 << 20, MOST_MEMORY,
         "the scanners that one worker keeps"),
    SIZE("max-buffer-memory", buffer_memory, "1G", 1 << 20, MOST_MEMORY,
         "all requests in transit; likewise all replies"),
    COUNT("max-compiles", limits.compiles, "64", MOST_CALLS, "lists arriving, queued or compiling"),
    COUNT("max-calls", limits.calls, "8192", MOST_CALLS, "calls in progress"),
    COUNT("max-streams", limits.streams, "2048", MOST_CALLS, "streaming calls among them"),
    COUNT("max-watchers", limits.watchers, "10000", 25000, "health watchers; the oldest gives way"),
    SECONDS("idle-timeout", limits.idle_time, "300", 100, "a call or connection that is silent"),
    SECONDS("max-connection-age", limits.connection_age, NULL, 1000,
            "then ask a client to reconnect; calls go on"),
    {0}};

static const option_spec about_options[] = {
    ROW("version", NULL, "show the version", option_flag, version, .is_action = true), {0}};

#define GROUPS(self)                                                                               \
    {                                                                                              \
        {"Serving", serving_options, self}, {"Sets", sets_options, self},                          \
            {"Access", access_options, self}, {"Monitoring", monitoring_options, self},            \
            {"Limits", limits_options, self}, {"About", about_options, self}, {                    \
            0                                                                                      \
        }                                                                                          \
    }

static command_syntax syntax_of(const option_group *groups) {
    return (command_syntax){
        .program = "trawld",
        .name = "",
        .operands = "[OPTION]...",
        .about =
            "Finds every occurrence of many literal patterns in any bytes, over gRPC and HTTP.\n",
        .groups = groups,
        .environment = "TRAWLD_",
        .notes =
            "A SIZE is in bytes, or ends in K, M or G (powers of 1024). Under a memory limit,\n"
            "as in a container, the default sizes shrink to fit it. Each option is also read\n"
            "from the environment: --data-dir from TRAWLD_DATA_DIR, --insecure from\n"
            "TRAWLD_INSECURE=1. SIGHUP reloads pattern files, certificates and tokens.\n"
            "SIGTERM lets calls finish, and exits.\n",
        .examples =
            "trawld --data-dir /var/lib/trawl --http-listen 127.0.0.1:7480\n"
            "trawld --sets-dir lists --listen unix:/run/trawl/trawld.sock\n"
            "trawld --listen :7411 --tls-cert cert.pem --tls-key key.pem --token-file tokens\n"};
}

void config_print_help(void) {
    const option_group groups[] = GROUPS(NULL);
    command_syntax syntax = syntax_of(groups);
    help_print(&syntax);
}

static bool has_flag(int argc, char **argv, const char *flag) {
    size_t length = strlen(flag);
    for (int index = 1; index < argc; index++)
        if (strcspn(argv[index], "=") == length && strncmp(argv[index], flag, length) == 0)
            return true;
    return false;
}

static bool check_combination(const config *self, int argc, char **argv, failure *why) {
    /* The image and the systemd unit set TRAWLD_DATA_DIR, so the variable yields to a database. */
    if (self->database && has_flag(argc, argv, "--data-dir"))
        return fail_argument(why,
                             "--database takes the place of --data-dir; move the folder's sets "
                             "there with --import-data-dir");
    if (self->import_data_dir && !self->database)
        return fail_argument(why, "--import-data-dir needs --database");
    if (!self->tls_cert != !self->tls_key)
        return fail_argument(why, "--tls-cert and --tls-key go together");
    if (self->tls_client_ca && !self->tls_cert)
        return fail_argument(why, "--tls-client-ca needs --tls-cert and --tls-key");
    return true;
}

/* A refusal quotes the bad value, and a database's URL in the wrong place holds a password. */
static void hide_url(failure *why) {
    char *url = strstr(why->message, "://");
    if (url)
        snprintf(url, sizeof why->message - (size_t)(url - why->message), "://...'");
}

bool config_parse(config *self, int argc, char **argv, failure *why) {
    *self = (config){0};
    const option_group groups[] = GROUPS(self);
    command_syntax syntax = syntax_of(groups);
    options_outcome outcome = options_read(&syntax, argc, argv, NULL, why);
    if (outcome == OPTIONS_REFUSED) {
        hide_url(why);
        return false;
    }
    self->help = outcome == OPTIONS_WANT_HELP;
    return self->help || check_combination(self, argc, argv, why);
}
