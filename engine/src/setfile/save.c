/* Writing set files. */
#include "base/error.h"
#include "base/sink.h"
#include "setfile/format.h"

#include <string.h>

/* Without a sink, a writer only measures. */
typedef struct writer {
    tw_sink *sink;
    uint64_t size;
    bool has_options; /* some record so far */
} writer;

/* Stands between the sink and the caller's callback, to hash what passes. */
typedef struct hashing_output {
    XXH3_state_t hash;
    trawl_on_output on_output;
    void *context;
} hashing_output;

static int hash_and_pass_on(void *context, const void *data, size_t size) {
    hashing_output *output = context;
    XXH3_64bits_update(&output->hash, data, size);
    return output->on_output(output->context, data, size);
}

static void put_bytes(writer *out, const void *data, size_t size) {
    out->size += size;
    if (out->sink)
        tw_sink_put(out->sink, data, size);
}

static void put_number(writer *out, uint64_t value, size_t width) {
    uint8_t bytes[sizeof value];
    for (size_t at = 0; at < sizeof bytes; at++)
        bytes[at] = (uint8_t)(value >> (8 * at));
    put_bytes(out, bytes, width);
}

static void put_field(writer *out, const void *data, size_t size) {
    put_number(out, size, TW_FIELD_SIZE_WIDTH);
    put_bytes(out, data, size);
}

static void put_text(writer *out, const char *text) {
    put_bytes(out, text, strlen(text) + 1);
}

static unsigned record_flags(const trawl_pattern *pattern) {
    unsigned options = tw_record_needs_options(pattern)
                           ? TW_RECORD_HAS_OPTIONS
                           : (unsigned)pattern->case_mode | (unsigned)pattern->boundary
                                                                << TW_RECORD_BOUNDARY_SHIFT;
    return options | (pattern->label ? TW_RECORD_HAS_LABEL : 0) |
           (pattern->tag_count ? TW_RECORD_HAS_TAGS : 0) |
           (pattern->replacement ? TW_RECORD_HAS_REPLACEMENT : 0);
}

static void put_record(writer *out, const trawl_pattern *pattern) {
    put_number(out, record_flags(pattern), TW_RECORD_FLAGS_WIDTH);
    if (tw_record_needs_options(pattern)) {
        out->has_options = true;
        put_number(out, pattern->case_mode, TW_OPTION_WIDTH);
        put_number(out, pattern->boundary, TW_OPTION_WIDTH);
        put_number(out, pattern->encodings, TW_OPTION_WIDTH);
        put_number(out, pattern->exception, TW_OPTION_WIDTH);
    }
    put_field(out, pattern->literal, pattern->literal_size);
    if (pattern->label)
        put_text(out, pattern->label);
    if (pattern->tag_count)
        put_number(out, pattern->tag_count, TW_TAG_COUNT_WIDTH);
    for (size_t tag = 0; tag < pattern->tag_count; tag++)
        put_text(out, pattern->tags[tag]);
    if (pattern->replacement)
        put_field(out, pattern->replacement, pattern->replacement_size);
}

static void put_patterns(writer *out, const trawl_list *list) {
    size_t count = trawl_list_count(list);
    put_number(out, count, TW_PATTERN_COUNT_WIDTH);
    for (size_t index = 0; index < count && !(out->sink && out->sink->stopped); index++) {
        trawl_pattern pattern = TRAWL_PATTERN_INIT;
        trawl_list_get(list, index, &pattern, NULL);
        put_record(out, &pattern);
    }
}

static void put_version_and_patterns(writer *out, const trawl_list *list) {
    writer measure = {0};
    put_patterns(&measure, list);
    put_number(out, measure.has_options ? TW_FILE_OPTIONS_VERSION : TW_FILE_FIRST_VERSION,
               TW_VERSION_WIDTH);
    put_number(out, TW_SECTION_PATTERNS, TW_SECTION_KIND_WIDTH);
    put_number(out, TW_SECTION_REQUIRED, TW_SECTION_FLAGS_WIDTH);
    put_number(out, measure.size, TW_SECTION_SIZE_WIDTH);
    put_patterns(out, list);
}

trawl_status trawl_list_save(const trawl_list *list, trawl_on_output on_output, void *context,
                             trawl_error *error) {
    if (!list || !on_output)
        return tw_fail_null(error, list ? "on_output" : "list");
    hashing_output output = {.on_output = on_output, .context = context};
    XXH3_64bits_reset(&output.hash);
    tw_sink sink;
    tw_sink_init(&sink, hash_and_pass_on, &output);
    writer out = {.sink = &sink};

    put_bytes(&out, TRAWL_FILE_MAGIC, TRAWL_FILE_MAGIC_BYTES);
    put_version_and_patterns(&out, list);
    tw_sink_flush(&sink);
    put_number(&out, XXH3_64bits_digest(&output.hash), TW_CHECKSUM_WIDTH);
    if (tw_sink_flush(&sink) != TRAWL_OK)
        return tw_fail(error, TRAWL_STOPPED, "the callback stopped the output of a set file");
    return TRAWL_OK;
}

trawl_status trawl_set_save(const trawl_set *set, trawl_on_output on_output, void *context,
                            trawl_error *error) {
    if (!set)
        return tw_fail_null(error, "set");
    return trawl_list_save(trawl_set_list(set), on_output, context, error);
}
