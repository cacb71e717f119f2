/* Adding patterns to a list, and reading them back. */
#include "list/list.h"

#include "base/error.h"
#include "list/check.h"
#include "list/storage.h"

/* Completes the next row. */
static void put_literal(trawl_list *list, const void *literal, size_t size) {
    uint32_t start = list->offsets[list->count];
    list->offsets[++list->count] = start + (uint32_t)size;
    /* NOLINTNEXTLINE(clang-analyzer-core.NonNullParamChecker): tw_list_check refuses NULL */
    memcpy(list->bytes + start, literal, size);
    memset(list->bytes + start + size, 0, TW_LIST_PADDING);
}

static size_t put_replacement(trawl_list *list, const trawl_pattern *pattern) {
    uint32_t size = (uint32_t)pattern->replacement_size;
    size_t position = tw_list_put_note(list, &size, sizeof size);
    tw_list_put_note(list, pattern->replacement, size);
    return position;
}

static tw_kind kind_of(const trawl_pattern *pattern) {
    return (tw_kind)(pattern->case_mode | pattern->boundary << TW_KIND_BOUNDARY_SHIFT |
                     pattern->encodings << TW_KIND_ENCODINGS_SHIFT |
                     (pattern->exception ? TW_KIND_EXCEPTION : 0));
}

static bool append(trawl_list *list, const trawl_pattern *pattern) {
    tw_kind kind = kind_of(pattern);
    if (!tw_list_reserve(list, pattern, kind))
        return false;
    size_t index = list->count;
    const char *label = pattern->label;
    if (!index)
        list->common_kind = kind;
    if (list->kinds)
        list->kinds[index] = kind;
    if (list->labels)
        list->labels[index] = label ? tw_list_put_note(list, label, strlen(label) + 1) + 1 : 0;
    if (list->replacements)
        list->replacements[index] = pattern->replacement ? put_replacement(list, pattern) + 1 : 0;
    for (size_t tag = 0; tag < pattern->tag_count; tag++)
        tw_list_put_tag(list, pattern->tags[tag]);
    if (list->tag_starts)
        list->tag_starts[index + 1] = (uint32_t)list->tags.use_count;
    put_literal(list, pattern->literal, pattern->literal_size);
    return true;
}

static trawl_pattern pattern_at(const trawl_list *list, size_t index) {
    trawl_pattern pattern = TRAWL_PATTERN_INIT;
    pattern.literal = tw_list_literal(list, index, &pattern.literal_size);
    pattern.case_mode = tw_list_case(list, index);
    pattern.boundary = tw_list_boundary(list, index);
    pattern.encodings = tw_list_encodings(list, index);
    pattern.exception = tw_list_is_exception(list, index);
    pattern.label = trawl_list_label(list, index);
    pattern.replacement = tw_list_replacement(list, index, &pattern.replacement_size);
    if (list->tag_starts)
        pattern.tag_count = list->tag_starts[index + 1] - list->tag_starts[index];
    if (pattern.tag_count)
        pattern.tags = list->tags.use_texts + list->tag_starts[index];
    return pattern;
}

static bool holds(const trawl_list *list, const void *pointer) {
    return (uintptr_t)pointer - (uintptr_t)list->bytes < list->bytes_capacity ||
           (uintptr_t)pointer - (uintptr_t)list->notes < list->notes_capacity;
}

static bool points_into(const trawl_list *list, const trawl_pattern *pattern) {
    bool found = holds(list, pattern->literal) || holds(list, pattern->label) ||
                 holds(list, pattern->replacement);
    for (size_t tag = 0; tag < pattern->tag_count && !found; tag++)
        found = holds(list, pattern->tags[tag]);
    return found;
}

/* A pattern that came from trawl_list_get on the same list would move while the list grows. */
static bool append_by_copy(trawl_list *list, const trawl_pattern *pattern) {
    trawl_list *holder;
    bool ok = trawl_list_new(&holder, NULL) == TRAWL_OK && append(holder, pattern);
    if (ok) {
        trawl_pattern copy = pattern_at(holder, 0);
        ok = append(list, &copy);
    }
    trawl_list_free(holder);
    return ok;
}

static trawl_status check_and_append(trawl_list *list, const trawl_pattern *pattern,
                                     trawl_error *error) {
    trawl_status status = tw_list_check(list, pattern, error);
    if (status != TRAWL_OK)
        return status;
    bool ok = points_into(list, pattern) ? append_by_copy(list, pattern) : append(list, pattern);
    return ok ? TRAWL_OK : tw_fail_memory(error, "adding a pattern");
}

/* The common case: a literal for which there is room, with the options of all before it, and those
 * of a kind that takes any bytes. */
static inline bool append_quickly(trawl_list *list, const void *literal, size_t size,
                                  trawl_case case_mode, trawl_boundary boundary) {
    size_t end = list->offsets[list->count] + size;
    bool quick = !list->kinds && !list->labels && !list->replacements && !list->tag_starts &&
                 list->count && list->count < list->capacity && list->count < TRAWL_MAX_PATTERNS &&
                 (unsigned)case_mode <= TRAWL_CASE_UNICODE &&
                 (unsigned)boundary <= TRAWL_BOUNDARY_LINE &&
                 list->common_kind == (case_mode | boundary << TW_KIND_BOUNDARY_SHIFT) && literal &&
                 size && size <= TRAWL_MAX_PATTERN_BYTES && end <= TRAWL_MAX_LIST_BYTES &&
                 end + TW_LIST_PADDING <= list->bytes_capacity;
    if (quick)
        put_literal(list, literal, size);
    return quick;
}

trawl_status trawl_list_add(trawl_list *list, const trawl_pattern *pattern, trawl_error *error) {
    if (!list || !pattern)
        return tw_fail_null(error, list ? "pattern" : "list");
    trawl_pattern known;
    if (pattern->struct_size == sizeof known) {
        known = *pattern;
    } else {
        trawl_status status = tw_read_struct(&known, sizeof known, pattern, "trawl_pattern", error);
        if (status != TRAWL_OK)
            return status;
    }
    if (known.label && !*known.label)
        known.label = NULL;
    if (!known.label && !known.tag_count && !known.replacement && !known.replacement_size &&
        !known.encodings && !known.exception &&
        append_quickly(list, known.literal, known.literal_size, known.case_mode, known.boundary))
        return TRAWL_OK;
    return check_and_append(list, &known, error);
}

trawl_status trawl_list_add_literal(trawl_list *list, const void *literal, size_t size,
                                    trawl_error *error) {
    if (!list)
        return tw_fail_null(error, "list");
    if (append_quickly(list, literal, size, TRAWL_CASE_EXACT, TRAWL_BOUNDARY_NONE))
        return TRAWL_OK;
    return check_and_append(list, &(trawl_pattern){.literal = literal, .literal_size = size},
                            error);
}

size_t trawl_list_count(const trawl_list *list) {
    return list ? list->count : 0;
}

trawl_status trawl_list_get(const trawl_list *list, size_t index, trawl_pattern *pattern,
                            trawl_error *error) {
    if (!list || !pattern)
        return tw_fail_null(error, list ? "pattern" : "list");
    if (index >= list->count)
        return tw_fail(error, TRAWL_ERROR_ARGUMENT, "index is %zu, but the list has %zu patterns",
                       index, list->count);
    trawl_pattern known = pattern_at(list, index);
    return tw_write_struct(pattern, &known, sizeof known, "trawl_pattern", error);
}

const char *trawl_list_label(const trawl_list *list, size_t index) {
    if (index >= trawl_list_count(list) || !list->labels || !list->labels[index])
        return NULL;
    return list->notes + list->labels[index] - 1;
}
