/* trawl scan --algorithm */
#include <stdlib.h>

#include "classic/stream.h"
#include "explain/explain.h"

static bool set_algorithm(const option_spec *option, const char *value, void *field, failure *why) {
    algorithm_choice *choice = field;
    choice->is_given = true;
    return option_choice(option, value, &choice->algorithm, why);
}

static const option_spec specs[] = {
    {"algorithm", 0, "naive|mp|kmp|staged|ac-fail|ac-opt|ac-memo",
     "use a classic matcher, in this process; the first four take one pattern only", set_algorithm,
     .offset = 0},
    {0}};

option_group algorithm_option_group(algorithm_choice *choice) {
    return (option_group){"Matching", specs, choice};
}

static void *open_classic_set(const set_request *request, failure *why) {
    const algorithm_choice *choice = request->settings;
    trawl_error error;
    classic_set *set = classic_set_new(request->list, choice->algorithm, &error);
    if (set == NULL)
        fail_because(why, "%s", error.message);
    return set;
}

static void close_classic_set(void *set) {
    classic_set_free(set);
}

static bool had_memory(bool ok, failure *why) {
    return ok || fail_because(why, "out of memory");
}

static int forward(void *context, const trawl_match *matches, size_t count) {
    const stream_request *request = context;
    return request->on_matches(request->context,
                               &(match_batch){.matches = matches, .count = count});
}

static void *open_stream(void *set, const stream_request *request, failure *why) {
    classic_stream *stream = classic_stream_new(set, request->scan, forward, (void *)request);
    had_memory(stream != NULL, why);
    return stream;
}

static void close_stream(void *stream) {
    classic_stream_free(stream);
}

static bool begin_input(void *stream, failure *why) {
    (void)why;
    classic_stream_reset(stream);
    return true;
}

static bool write_input(void *stream, const void *data, size_t size, failure *why) {
    return had_memory(classic_stream_write(stream, data, size), why);
}

static bool end_input(void *stream, failure *why) {
    return had_memory(classic_stream_end(stream), why);
}

static uint64_t settled_offset(const void *stream) {
    return classic_stream_settled(stream);
}

const backend *algorithm_backend(const connection_options *connection, trawl_unit unit) {
    /* Only `scan` uses it, which neither describes a set nor rewrites. */
    static const backend classic = {.set_open = open_classic_set,
                                    .set_close = close_classic_set,
                                    .stream_open = open_stream,
                                    .stream_close = close_stream,
                                    .begin = begin_input,
                                    .write = write_input,
                                    .end = end_input,
                                    .settled = settled_offset};
    if (connection_is_remote(connection)) {
        complain("--algorithm works in this process only; leave out --server and TRAWL_SERVER");
        return NULL;
    }
    if (unit != TRAWL_UNIT_BYTES) {
        complain("--algorithm cannot be combined with --offset-unit");
        return NULL;
    }
    return &classic;
}
