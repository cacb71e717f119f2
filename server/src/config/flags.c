#include "config/flags.h"

#include "config/config.h"

#define GIB ((uint64_t)1 << 30)
#define MOST_MEMORY (GIB << 20)
#define MOST_CALLS 1000000
#define MOST_MILLISECONDS 2000000000 /* gRPC keeps them in an int */

#define AT(field) offsetof(config, field)
#define HEADING(title)                                                                             \
    { .kind = FLAG_HEADING, .name = "", .help = (title) }
#define SWITCH(name, field, help)                                                                  \
    { FLAG_SWITCH, name, NULL, AT(field), NULL, help, 0, 0 }
#define TEXT(name, value, field, preset, help)                                                     \
    { FLAG_TEXT, name, value, AT(field), preset, help, 0, 0 }
#define CHOICE(name, choices, field, preset, help)                                                 \
    { FLAG_CHOICE, name, choices, AT(field), preset, help, 0, 0 }
#define COUNT(name, field, preset, most, help)                                                     \
    { FLAG_COUNT, name, "N", AT(field), preset, help, 1, most }
#define SIZE(name, field, preset, least, most, help)                                               \
    { FLAG_SIZE, name, "SIZE", AT(field), preset, help, least, most }
#define SECONDS(name, field, preset, least, help)                                                  \
    { FLAG_SECONDS, name, "SECONDS", AT(field), preset, help, least, MOST_MILLISECONDS }

const flag flags[] = {
    HEADING("Serving"),
    TEXT("listen", "ADDR", listen, "127.0.0.1:7411", "HOST:PORT or unix:PATH; port 0 picks one"),
    TEXT("http-listen", "ADDR", http_listen, NULL, "also serve HTTP and JSON, and a page at /"),
    COUNT("workers", workers, NULL, 1024, "threads that scan; by default one for each usable CPU"),
    SWITCH("no-pin", no_pin, "do not pin workers to CPUs"),
    COUNT("compile-threads", compile_threads, "2", 1024, "threads that compile"),
    SECONDS("drain-delay", drain_delay, "0", 0, "after SIGTERM, serve on as NOT_SERVING"),
    SECONDS("drain-timeout", drain_timeout, "20", 0, "then wait for calls to finish"),

    HEADING("Sets"),
    TEXT("data-dir", "DIR", data_dir, NULL, "keep named sets here, across restarts"),
    TEXT("database", "URL", database, NULL, "or in PostgreSQL, shared by every replica"),
    TEXT("import-data-dir", "DIR", import_data_dir, NULL, "copy its sets to --database, and exit"),
    TEXT("sets-dir", "DIR", sets_dir, NULL, "serve each pattern file here under its name"),
    CHOICE("sets-case", "exact|ascii|unicode|loose", sets_case, "exact", "case in those files"),
    CHOICE("sets-boundary", "none|word|line|domain|address", sets_boundary, "none",
           "boundary in those files"),
    SWITCH("sets-comments", sets_comments, "skip their lines that start with #"),
    SWITCH("sets-trim", sets_trim, "drop spaces around their patterns"),
    {FLAG_COUNT, "sets-max-shrink", "PERCENT", AT(sets_max_shrink), "100",
     "hold back a file that lost more of its patterns", 0, 100},
    SECONDS("reload-interval", reload_interval, "1", 10, "between looks for changed files"),

    HEADING("Access"),
    TEXT("tls-cert", "FILE", tls_cert, NULL, "serve TLS with this PEM certificate chain"),
    TEXT("tls-key", "FILE", tls_key, NULL, "and this PEM private key"),
    TEXT("tls-client-ca", "FILE", tls_client_ca, NULL, "require client certificates from this CA"),
    TEXT("token-file", "FILE", token_file, NULL, "lines of 'scan TOKEN' or 'admin TOKEN'"),
    SWITCH("insecure", insecure, "listen beyond loopback without authentication"),

    HEADING("Monitoring"),
    TEXT("health-listen", "ADDR", health_listen, NULL, "a plaintext port for gRPC health alone"),
    TEXT("metrics-listen", "ADDR", metrics_listen, NULL, "serve Prometheus metrics at /metrics"),
    CHOICE("log-level", "debug|info|warning|error", log_level, "info", "debug logs each call"),
    CHOICE("log-format", "text|json", log_format, "text", "of the log, on standard error"),

    HEADING("Limits"),
    SIZE("max-message-bytes", limits.message_bytes, "64M", 1024, GIB, "one request message"),
    SIZE("max-reply-bytes", limits.reply_bytes, "64M", 1024, GIB, "one response message"),
    SIZE("max-pattern-bytes", limits.pattern_bytes, "1M", 1, TRAWL_MAX_PATTERN_BYTES,
         "a pattern's literal, label, tags or replacement"),
    COUNT("max-patterns", limits.patterns, "20000000", TRAWL_MAX_PATTERNS, "patterns in one set"),
    COUNT("max-documents", limits.documents, "100000", 100000000, "documents in one batch"),
    COUNT("max-sets", limits.sets, "10000", 1000000, "names, plus sets that have none"),
    SIZE("max-set-memory", limits.set_memory, "4G", 1, MOST_MEMORY, "all compiled sets"),
    SIZE("max-compile-memory", limits.compile_memory, "8G", 1 << 20, MOST_MEMORY,
         "all compiles while they run"),
    SIZE("max-scanner-memory", limits.scanner_memory, "256M", 1 << 20, MOST_MEMORY,
         "the scanners that one worker keeps"),
    SIZE("max-buffer-memory", limits.buffer_memory, "1G", 1 << 20, MOST_MEMORY,
         "all requests in transit; likewise all replies"),
    COUNT("max-compiles", limits.compiles, "64", MOST_CALLS, "lists arriving, queued or compiling"),
    COUNT("max-calls", limits.calls, "8192", MOST_CALLS, "calls in progress"),
    COUNT("max-streams", limits.streams, "2048", MOST_CALLS, "streaming calls among them"),
    SECONDS("idle-timeout", limits.idle_time, "300", 100, "a call or connection that is silent"),
    SECONDS("max-connection-age", limits.connection_age, NULL, 1000,
            "then ask a client to reconnect; calls go on"),

    HEADING("About"),
    {FLAG_ACTION, "help", NULL, AT(help), NULL, "show this text", 0, 0},
    {FLAG_ACTION, "version", NULL, AT(version), NULL, "show the version", 0, 0},
};

const size_t flag_count = sizeof flags / sizeof *flags;

void config_print_help(FILE *out) {
    enum {
        COLUMN = 29
    };
    fputs("Usage: trawld [OPTION]...\n\n"
          "Finds every occurrence of many literal patterns in any bytes, over gRPC.\n",
          out);
    for (const flag *each = flags; each < flags + flag_count; each++) {
        if (each->kind == FLAG_HEADING) {
            fprintf(out, "\n%s:\n", each->help);
            continue;
        }
        int width = fprintf(out, "  --%s", each->name);
        if (each->value)
            width += fprintf(out, " %s", each->value);
        if (width > COLUMN - 2) {
            fputc('\n', out);
            width = 0;
        }
        fprintf(out, "%*s%s", COLUMN - width, "", each->help);
        if (each->preset)
            fprintf(out, " (default %s)", each->preset);
        fputc('\n', out);
    }
    fputs("\nA SIZE is in bytes, or ends in K, M or G (powers of 1024). Each option is also read\n"
          "from the environment: --data-dir from TRAWLD_DATA_DIR, --insecure from\n"
          "TRAWLD_INSECURE=1. SIGHUP reloads pattern files, certificates and tokens. SIGTERM\n"
          "lets calls finish, and exits.\n\n"
          "Examples:\n"
          "  trawld --data-dir /var/lib/trawl\n"
          "  trawld --sets-dir lists --listen unix:/run/trawl/trawld.sock\n"
          "  trawld --listen 0.0.0.0:7411 --tls-cert cert.pem --tls-key key.pem \\\n"
          "         --token-file tokens --metrics-listen 0.0.0.0:7413\n",
          out);
}
