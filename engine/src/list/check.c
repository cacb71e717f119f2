#include "list/check.h"

#include "base/error.h"
#include "base/utf8.h"
#include "list/list.h"
#include "list/literal.h"

#define MAX_TAG_USES (UINT32_MAX - 1)

static trawl_status check_bytes(size_t index, const char *field, const void *data, size_t size,
                                trawl_error *error) {
    if (!data && size)
        return tw_fail(error, TRAWL_ERROR_ARGUMENT,
                       "pattern %zu: its %s is NULL, but has the size %zu", index, field, size);
    if (size > TRAWL_MAX_PATTERN_BYTES)
        return tw_fail(error, TRAWL_ERROR_LIMIT,
                       "pattern %zu: its %s has %zu bytes; the limit is %u", index, field, size,
                       TRAWL_MAX_PATTERN_BYTES);
    return TRAWL_OK;
}

static trawl_status check_text(size_t index, const char *field, const char *text,
                               trawl_error *error) {
    size_t size = strlen(text);
    trawl_status status = check_bytes(index, field, text, size, error);
    if (status != TRAWL_OK)
        return status;
    size_t valid = tw_utf8_valid_prefix((const uint8_t *)text, size);
    if (valid < size)
        return tw_fail(error, TRAWL_ERROR_PATTERN,
                       "pattern %zu: its %s is not UTF-8 (byte %zu is 0x%02x)", index, field, valid,
                       (uint8_t)text[valid]);
    return TRAWL_OK;
}

static trawl_status check_tags(const trawl_list *list, const trawl_pattern *pattern,
                               trawl_error *error) {
    size_t index = list->count;
    if (pattern->tag_count && !pattern->tags)
        return tw_fail(error, TRAWL_ERROR_ARGUMENT,
                       "pattern %zu: its tags are NULL, but tag_count is %zu", index,
                       pattern->tag_count);
    if (pattern->tag_count > MAX_TAG_USES - list->tags.use_count)
        return tw_fail(error, TRAWL_ERROR_LIMIT,
                       "pattern %zu: its %zu tags take the list past the limit of %u in all", index,
                       pattern->tag_count, MAX_TAG_USES);
    trawl_status status = TRAWL_OK;
    for (size_t at = 0; at < pattern->tag_count && status == TRAWL_OK; at++) {
        const char *tag = pattern->tags[at];
        if (!tag)
            return tw_fail(error, TRAWL_ERROR_ARGUMENT, "pattern %zu: tag %zu is NULL", index, at);
        if (!*tag)
            return tw_fail(error, TRAWL_ERROR_PATTERN, "pattern %zu: tag %zu is empty", index, at);
        status = check_text(index, "tag", tag, error);
    }
    return status;
}

static trawl_status check_room(const trawl_list *list, size_t literal_size, trawl_error *error) {
    if (list->count >= TRAWL_MAX_PATTERNS)
        return tw_fail(error, TRAWL_ERROR_LIMIT,
                       "pattern %zu: the limit is %u patterns in one list", list->count,
                       TRAWL_MAX_PATTERNS);
    size_t total = list->offsets[list->count] + literal_size;
    if (total > TRAWL_MAX_LIST_BYTES)
        return tw_fail(error, TRAWL_ERROR_LIMIT,
                       "pattern %zu: the list's literals would have %zu bytes; the limit is %u",
                       list->count, total, TRAWL_MAX_LIST_BYTES);
    return TRAWL_OK;
}

trawl_status tw_list_check(const trawl_list *list, const trawl_pattern *pattern,
                           trawl_error *error) {
    size_t index = list->count;
    if (!pattern->literal_size)
        return tw_fail(error, TRAWL_ERROR_PATTERN, "pattern %zu is empty", index);
    trawl_error cause;
    if (tw_check_enum((int)pattern->case_mode, TRAWL_CASE_LOOSE, "case_mode", &cause) ||
        tw_check_enum((int)pattern->boundary, TRAWL_BOUNDARY_ADDRESS, "boundary", &cause) ||
        tw_check_enum((int)pattern->encodings, TW_ALL_ENCODINGS, "encodings", &cause) ||
        tw_check_enum((int)pattern->exception, 1, "exception", &cause))
        return tw_fail(error, cause.status, "pattern %zu: %s", index, cause.message);
    trawl_status status =
        check_bytes(index, "literal", pattern->literal, pattern->literal_size, error);
    if (status == TRAWL_OK && tw_check_literal(pattern, &cause) != TRAWL_OK)
        return tw_fail(error, cause.status, "pattern %zu: %s", index, cause.message);
    if (status == TRAWL_OK)
        status = check_bytes(index, "replacement", pattern->replacement, pattern->replacement_size,
                             error);
    if (status == TRAWL_OK && pattern->label)
        status = check_text(index, "label", pattern->label, error);
    if (status == TRAWL_OK)
        status = check_tags(list, pattern, error);
    return status == TRAWL_OK ? check_room(list, pattern->literal_size, error) : status;
}
