#include "monitor/metrics.h"

#include "base/files.h"
#include "shims/accept.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <unistd.h>
#include <wire/buffers.h>

__attribute__((format(printf, 2, 3))) static void print(byte_buffer *page, const char *format,
                                                        ...) {
    char line[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    byte_buffer_append_string(page, line);
}

static void declare(byte_buffer *page, const char *name, const char *type, const char *help) {
    print(page, "# HELP %s %s\n# TYPE %s %s\n", name, help, name, type);
}

/* A counter if its name ends in _total, or else a gauge. */
static void single(byte_buffer *page, const char *name, double value, const char *help) {
    declare(page, name, strcmp(strrchr(name, '_'), "_total") == 0 ? "counter" : "gauge", help);
    print(page, "%s %.16g\n", name, value);
}

/* ---- For each method ---- */

typedef void method_writer(byte_buffer *page, const char *name, const char *method,
                           const rpc_stats *stats);

static void write_calls(byte_buffer *page, const char *name, const char *method,
                        const rpc_stats *stats) {
    for (int code = 0; code < RPC_STATUS_COUNT; code++)
        if (code == FAILURE_NONE || counter_read(&stats->calls[code]) > 0)
            print(page, "%s{method=\"%s\",code=\"%s\"} %" PRIu64 "\n", name, method,
                  wire_status_name(code), counter_read(&stats->calls[code]));
}

static void write_durations(byte_buffer *page, const char *name, const char *method,
                            const rpc_stats *stats) {
    uint64_t count = 0;
    for (size_t bucket = 0; bucket < RPC_BUCKET_COUNT; bucket++) {
        char end[32] = "+Inf";
        if (bucket < RPC_BUCKET_COUNT - 1)
            snprintf(end, sizeof end, "%g", clock_seconds(rpc_bucket_ends[bucket]));
        count += counter_read(&stats->durations[bucket]);
        print(page, "%s_bucket{method=\"%s\",le=\"%s\"} %" PRIu64 "\n", name, method, end, count);
    }
    print(page, "%s_sum{method=\"%s\"} %.9f\n", name, method,
          (double)counter_read(&stats->total_duration) / SECOND);
    print(page, "%s_count{method=\"%s\"} %" PRIu64 "\n", name, method, count);
}

static void write_received(byte_buffer *page, const char *name, const char *method,
                           const rpc_stats *stats) {
    print(page, "%s{method=\"%s\"} %" PRIu64 "\n", name, method,
          counter_read(&stats->received_bytes));
}

static void write_sent(byte_buffer *page, const char *name, const char *method,
                       const rpc_stats *stats) {
    print(page, "%s{method=\"%s\"} %" PRIu64 "\n", name, method, counter_read(&stats->sent_bytes));
}

static void write_methods(const metrics *self, byte_buffer *page) {
    static const struct {
        const char *name, *type, *help;
        method_writer *write;
    } families[] = {
        {"trawl_calls_total", "counter", "Calls that have ended, by status.", write_calls},
        {"trawl_call_duration_seconds", "histogram", "From a call's arrival to its last byte.",
         write_durations},
        {"trawl_received_bytes_total", "counter", "Bytes of request messages.", write_received},
        {"trawl_sent_bytes_total", "counter", "Bytes of response messages.", write_sent}};
    for (size_t family = 0; family < sizeof families / sizeof *families; family++) {
        declare(page, families[family].name, families[family].type, families[family].help);
        rpc_stats stats;
        const char *path;
        for (size_t index = 0; (path = rpc_server_stats(self->server, index, &stats)); index++)
            families[family].write(page, families[family].name, path + (*path == '/'), &stats);
        for (size_t index = 0; (path = http_door_stats(self->http_door, index, &stats)); index++)
            families[family].write(page, families[family].name, path, &stats);
    }
}

/* ---- For the whole server ---- */

static void write_work(const metrics *self, byte_buffer *page) {
    matcher *service = self->service;
    uint64_t scanned = 0, matches = 0, scanner_bytes = 0;
    for (size_t index = 0; index < service->worker_count; index++) {
        scanned += counter_read(&service->workers[index].scanned_bytes);
        matches += counter_read(&service->workers[index].matches);
        scanner_bytes += counter_read(&service->workers[index].scanner_bytes);
    }
    rpc_load load = rpc_server_load(self->server);
    single(page, "trawl_scanned_bytes_total", scanned, "Bytes given to the engine.");
    single(page, "trawl_matches_total", matches, "Matches found or replaced.");
    single(page, "trawl_workers", service->worker_count, "Threads that scan.");
    single(page, "trawl_active_calls", load.calls, "Calls in progress, health aside.");
    single(page, "trawl_active_streams", load.streams, "Streaming calls among them.");
    single(page, "trawl_active_compiles", service->compiles,
           "Lists arriving, queued or compiling.");
    single(page, "trawl_refused_connections_total", accept_refusals(),
           "Connections closed for lack of descriptors.");
    if (self->http_door)
        single(page, "trawl_http_connections", http_door_connections(self->http_door),
               "Open connections to --http-listen.");
    single(page, "trawl_buffer_bytes", load.buffer_bytes, "Large replies and inflated requests.");
    single(page, "trawl_scanner_bytes", scanner_bytes, "Memory of the scanners that workers keep.");
}

static void write_sets(const metrics *self, byte_buffer *page) {
    catalog_stats sets = catalog_statistics(self->service->sets);
    single(page, "trawl_sets", sets.sets, "Distinct sets that are held.");
    single(page, "trawl_set_names", sets.names, "Names of sets.");
    single(page, "trawl_set_bytes", sets.bytes, "Memory of the sets.");
    single(page, "trawl_set_limit_bytes", self->service->bounds->set_memory, "Its limit.");
    single(page, "trawl_retired_set_bytes", sets.retired_bytes,
           "Dropped sets that calls still use.");
    single(page, "trawl_set_evictions_total", sets.evictions, "Unnamed sets dropped for room.");
    single(page, "trawl_compiles_total", sets.compiles, "Lists compiled.");
    single(page, "trawl_compile_seconds_total", clock_seconds(sets.compile_time), "Time for that.");
    single(page, "trawl_reload_failures_total", self->reload_failures,
           "Changes to certificates or tokens that were refused.");
}

static void write_sources(const metrics *self, byte_buffer *page) {
    source_stats sources = sources_statistics(self->sources);
    single(page, "trawl_ready", sources_ready(self->sources), "1 once every set has been loaded.");
    single(page, "trawl_damaged_set_files", sources.damaged_sets,
           "Stored sets that are missing because of damage.");
    single(page, "trawl_bad_pattern_files", sources.bad_files,
           "Files in the sets folder that are not served as they stand.");
    if (!sources.has_database)
        return;
    single(page, "trawl_database_up", sources.database_up,
           "1 if the last look at the database went well.");
    single(page, "trawl_database_stale_seconds", sources.stale_seconds,
           "Time since this replica last knew that it served every set as the database has it.");
}

static double resident_bytes(void) {
    byte_buffer pages = {0}; /* "SIZE RESIDENT ..." */
    failure ignored = {0};
    file_read("/proc/self/statm", 4096, &pages, &ignored);
    const char *text = byte_buffer_string(&pages);
    double resident = strtod(text + strcspn(text, " "), NULL);
    byte_buffer_free(&pages);
    return resident * (double)sysconf(_SC_PAGESIZE);
}

static void write_process(const metrics *self, byte_buffer *page) {
    single(page, "process_cpu_seconds_total", (double)clock() / CLOCKS_PER_SEC, "CPU time used.");
    single(page, "process_resident_memory_bytes", resident_bytes(), "Memory in use.");
    single(page, "process_start_time_seconds", (double)self->start_time, "Since the Unix epoch.");
    declare(page, "trawl_build_info", "gauge", "Always 1; the labels tell the versions.");
    print(page, "trawl_build_info{version=\"%s\",grpc_core=\"%s\"} 1\n", trawl_version(),
          grpc_version_string());
}

void metrics_write(void *context, byte_buffer *page) {
    write_methods(context, page);
    write_work(context, page);
    write_sets(context, page);
    write_sources(context, page);
    write_process(context, page);
}
