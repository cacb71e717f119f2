/* Reading set files. The checksum finds accidents, but anyone can compute it, so every size and
 * count is checked against the bytes that are really there. */
#include "base/error.h"
#include "setfile/format.h"

#include <inttypes.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

enum {
    FRAME_BYTES = TRAWL_FILE_MAGIC_BYTES + TW_VERSION_WIDTH + TW_CHECKSUM_WIDTH,
    SHORTEST_TAG_BYTES = 2
};

/* Reading past the end gives zeros and NULLs and sets `overrun`, so one check serves many reads. */
typedef struct reader {
    const uint8_t *next;
    size_t left;
    bool overrun;
} reader;

static const uint8_t *take_bytes(reader *in, uint64_t size) {
    in->overrun |= size > in->left;
    if (in->overrun)
        return NULL;
    const uint8_t *bytes = in->next;
    in->next += size;
    in->left -= (size_t)size;
    return bytes;
}

static uint64_t take_number(reader *in, size_t width) {
    const uint8_t *bytes = take_bytes(in, width);
    uint64_t value = 0;
    for (size_t at = 0; bytes && at < width; at++)
        value |= (uint64_t)bytes[at] << (8 * at);
    return value;
}

static const uint8_t *take_field(reader *in, size_t *size) {
    *size = (size_t)take_number(in, TW_FIELD_SIZE_WIDTH);
    return take_bytes(in, *size);
}

static const char *take_text(reader *in) {
    const uint8_t *nul = in->overrun ? NULL : memchr(in->next, 0, in->left);
    return (const char *)take_bytes(in, nul ? (uint64_t)(nul - in->next) + 1 : UINT64_MAX);
}

/* Returns false when out of memory. The caller frees `*tags`. */
static bool take_tags(reader *in, const char ***tags, size_t *count) {
    uint64_t claimed = take_number(in, TW_TAG_COUNT_WIDTH);
    in->overrun |= claimed > in->left / SHORTEST_TAG_BYTES;
    if (in->overrun || !claimed)
        return true;
    *count = (size_t)claimed;
    *tags = calloc(*count, sizeof **tags);
    for (size_t tag = 0; *tags && tag < *count; tag++)
        (*tags)[tag] = take_text(in);
    return *tags != NULL;
}

static trawl_status add_pattern(trawl_list *list, const trawl_pattern *pattern,
                                trawl_error *error) {
    trawl_error cause;
    trawl_status status = trawl_list_add(list, pattern, &cause);
    if (status == TRAWL_ERROR_MEMORY)
        return tw_fail_memory(error, "loading a set file");
    if (status != TRAWL_OK)
        return tw_fail(error, TRAWL_ERROR_DAMAGED, "the set file is damaged: %s", cause.message);
    return TRAWL_OK;
}

/* Returns false if the flags are not those of a record of this version. */
static bool take_options(reader *in, uint64_t version, unsigned flags, trawl_pattern *pattern) {
    pattern->case_mode = flags & TW_RECORD_CASE_MASK;
    pattern->boundary = (flags & TW_RECORD_BOUNDARY_MASK) >> TW_RECORD_BOUNDARY_SHIFT;
    if (!(flags & TW_RECORD_HAS_OPTIONS))
        return !tw_record_needs_options(pattern);
    if (version < TW_FILE_OPTIONS_VERSION || pattern->case_mode || pattern->boundary)
        return false;
    pattern->case_mode = (trawl_case)take_number(in, TW_OPTION_WIDTH);
    pattern->boundary = (trawl_boundary)take_number(in, TW_OPTION_WIDTH);
    pattern->encodings = (uint32_t)take_number(in, TW_OPTION_WIDTH);
    pattern->exception = (uint32_t)take_number(in, TW_OPTION_WIDTH);
    return true;
}

static trawl_status read_record(reader *in, uint64_t version, trawl_list *list,
                                trawl_error *error) {
    unsigned flags = (unsigned)take_number(in, TW_RECORD_FLAGS_WIDTH);
    trawl_pattern pattern = TRAWL_PATTERN_INIT;
    const char **tags = NULL;
    bool flags_are_valid = take_options(in, version, flags, &pattern);
    pattern.literal = take_field(in, &pattern.literal_size);
    if (flags & TW_RECORD_HAS_LABEL)
        pattern.label = take_text(in);
    if ((flags & TW_RECORD_HAS_TAGS) && !take_tags(in, &tags, &pattern.tag_count))
        return tw_fail_memory(error, "loading a set file");
    pattern.tags = tags;
    if (flags & TW_RECORD_HAS_REPLACEMENT)
        pattern.replacement = take_field(in, &pattern.replacement_size);

    trawl_status status;
    if (in->overrun || !flags_are_valid)
        status =
            tw_fail(error, TRAWL_ERROR_DAMAGED, "the set file is damaged: pattern %zu %s",
                    trawl_list_count(list),
                    flags_are_valid ? "runs past the end of its section" : "sets a reserved flag");
    else
        status = add_pattern(list, &pattern, error);
    free(tags);
    return status;
}

static trawl_status read_patterns(reader *in, uint64_t version, trawl_list *list,
                                  trawl_error *error) {
    uint64_t count = take_number(in, TW_PATTERN_COUNT_WIDTH);
    if (in->overrun)
        return tw_fail(error, TRAWL_ERROR_DAMAGED, "the set file is damaged: no pattern count");
    for (uint64_t index = 0; index < count; index++) {
        trawl_status status = read_record(in, version, list, error);
        if (status != TRAWL_OK)
            return status;
    }
    if (in->left)
        return tw_fail(error, TRAWL_ERROR_DAMAGED,
                       "the set file is damaged: %zu bytes follow its %" PRIu64 " patterns",
                       in->left, count);
    return TRAWL_OK;
}

/* Checks what every version has in common, and finds the sections. The checksum comes before the
 * version, so that damage is never mistaken for the work of a later release. */
static trawl_status open_frame(const uint8_t *data, size_t size, uint64_t *version,
                               reader *sections, trawl_error *error) {
    if (size < TRAWL_FILE_MAGIC_BYTES ||
        memcmp(data, TRAWL_FILE_MAGIC, TRAWL_FILE_MAGIC_BYTES) != 0)
        return tw_fail(error, TRAWL_ERROR_DAMAGED,
                       "not a set file: its %zu bytes do not begin with the signature", size);
    if (size < FRAME_BYTES)
        return tw_fail(error, TRAWL_ERROR_DAMAGED,
                       "the set file is cut short: it has %zu bytes, and needs at least %d", size,
                       FRAME_BYTES);
    size_t checked_size = size - TW_CHECKSUM_WIDTH;
    reader trailer = {.next = data + checked_size, .left = TW_CHECKSUM_WIDTH};
    uint64_t stored = take_number(&trailer, TW_CHECKSUM_WIDTH);
    uint64_t computed = XXH3_64bits(data, checked_size);
    if (stored != computed)
        return tw_fail(error, TRAWL_ERROR_DAMAGED,
                       "the set file is damaged or cut short: its %zu bytes have the checksum "
                       "%016" PRIx64 ", not %016" PRIx64,
                       size, computed, stored);

    *sections = (reader){.next = data, .left = checked_size};
    take_bytes(sections, TRAWL_FILE_MAGIC_BYTES);
    *version = take_number(sections, TW_VERSION_WIDTH);
    if (*version < TW_FILE_FIRST_VERSION || *version > TW_FILE_LATEST_VERSION)
        return tw_fail(error, *version ? TRAWL_ERROR_VERSION : TRAWL_ERROR_DAMAGED,
                       "the set file has format version %" PRIu64
                       ", but libtrawl %s reads only versions %d to %d",
                       *version, trawl_version(), TW_FILE_FIRST_VERSION, TW_FILE_LATEST_VERSION);
    return TRAWL_OK;
}

static trawl_status find_patterns(reader *sections, reader *patterns, trawl_error *error) {
    size_t found = 0;
    while (sections->left) {
        uint64_t kind = take_number(sections, TW_SECTION_KIND_WIDTH);
        uint64_t flags = take_number(sections, TW_SECTION_FLAGS_WIDTH);
        uint64_t size = take_number(sections, TW_SECTION_SIZE_WIDTH);
        const uint8_t *content = take_bytes(sections, size);
        if (sections->overrun)
            return tw_fail(error, TRAWL_ERROR_DAMAGED,
                           "the set file is damaged: a section runs past its end");
        if (kind == TW_SECTION_PATTERNS) {
            *patterns = (reader){.next = content, .left = (size_t)size};
            found++;
        } else if (flags & TW_SECTION_REQUIRED) {
            return tw_fail(error, TRAWL_ERROR_VERSION,
                           "the set file requires a section of kind %" PRIu64
                           ", which libtrawl %s does not know",
                           kind, trawl_version());
        }
    }
    if (found != 1)
        return tw_fail(error, TRAWL_ERROR_DAMAGED,
                       "the set file is damaged: it has %zu sections of patterns, not 1", found);
    return TRAWL_OK;
}

trawl_status trawl_list_load(const void *data, size_t size, trawl_list **list, trawl_error *error) {
    if (!list)
        return tw_fail_null(error, "list");
    *list = NULL;
    if (!data && size)
        return tw_fail_null(error, "data");
    reader sections = {0};
    reader patterns = {0};
    uint64_t version = 0;
    trawl_status status = open_frame(data, size, &version, &sections, error);
    if (status == TRAWL_OK)
        status = find_patterns(&sections, &patterns, error);
    if (status == TRAWL_OK)
        status = trawl_list_new(list, error);
    if (status == TRAWL_OK)
        status = read_patterns(&patterns, version, *list, error);
    if (status != TRAWL_OK) {
        trawl_list_free(*list);
        *list = NULL;
    }
    return status;
}

trawl_status trawl_set_load(const void *data, size_t size, const trawl_compile_options *options,
                            trawl_set **set, trawl_error *error) {
    if (!set)
        return tw_fail_null(error, "set");
    *set = NULL;
    trawl_list *list;
    trawl_status status = trawl_list_load(data, size, &list, error);
    if (status == TRAWL_OK)
        status = trawl_compile(list, options, set, error);
    trawl_list_free(list);
    return status;
}
