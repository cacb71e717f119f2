#include "list/literal.h"

#include "base/error.h"
#include "base/utf8.h"
#include "list/list.h"
#include "network/address.h"
#include "network/host.h"
#include "unicode/loose.h"

enum {
    /* Four bytes determine at least four characters of base64, or 24 bits. With three it is 18
     * bits, which any megabyte of base64 holds by chance. */
    MIN_BASE64_BYTES = 4,
    UTF16_ENCODINGS = TRAWL_ENCODING_UTF16LE | TRAWL_ENCODING_UTF16BE
};

/* No top-level domain is a number, so "3.14" and "10.0.0.256" are not taken for host names. */
static bool ends_in_a_number(const uint8_t *name, size_t size) {
    while (size && tw_is_digit(name[size - 1]))
        size--;
    return !size || name[size - 1] == '.';
}

trawl_boundary trawl_indicator_boundary(const void *literal, size_t size) {
    tw_range range;
    if (!literal || !size)
        return TRAWL_BOUNDARY_WORD;
    if (!tw_read_range(literal, size, &range))
        return TRAWL_BOUNDARY_ADDRESS;
    bool has_dot = memchr(literal, '.', size - 1) != NULL;
    const uint8_t *name = tw_host_trim(literal, &size);
    bool is_host = tw_host_fault(name, size) == SIZE_MAX && !ends_in_a_number(name, size);
    return has_dot && is_host ? TRAWL_BOUNDARY_DOMAIN : TRAWL_BOUNDARY_WORD;
}

static uint32_t possible_encodings(const trawl_pattern *pattern, trawl_error *reason) {
    uint32_t encodings = pattern->encodings & TW_ALL_ENCODINGS;
    const uint8_t *literal = pattern->literal;
    size_t size = pattern->literal_size;
    if (pattern->boundary == TRAWL_BOUNDARY_DOMAIN)
        literal = tw_host_trim(literal, &size);
    size_t valid = encodings & UTF16_ENCODINGS ? tw_utf8_valid_prefix(literal, size) : size;
    if (valid < size) {
        encodings &= ~(uint32_t)UTF16_ENCODINGS;
        tw_fail(reason, TRAWL_ERROR_PATTERN,
                "it has no UTF-16 form, since it is not UTF-8 (byte %zu is 0x%02x)", valid,
                literal[valid]);
    }
    if (!(encodings & TRAWL_ENCODING_BASE64))
        return encodings;
    if (pattern->boundary == TRAWL_BOUNDARY_ADDRESS && memchr(literal, '/', size))
        tw_fail(reason, TRAWL_ERROR_PATTERN, "a range of addresses has no base64 form");
    else if (size < MIN_BASE64_BYTES)
        tw_fail(reason, TRAWL_ERROR_PATTERN,
                "it is too short to be told apart in base64: it has %zu of the %d bytes needed",
                size, MIN_BASE64_BYTES);
    else
        return encodings;
    return encodings & ~(uint32_t)TRAWL_ENCODING_BASE64;
}

uint32_t trawl_pattern_encodings(const trawl_pattern *pattern, trawl_error *reason) {
    trawl_pattern known;
    if (tw_read_struct(&known, sizeof known, pattern, "trawl_pattern", reason) != TRAWL_OK)
        return 0;
    if (!known.literal) {
        tw_fail_null(reason, pattern ? "literal" : "pattern");
        return 0;
    }
    return possible_encodings(&known, reason);
}

static trawl_status check_host(const uint8_t *literal, size_t size, trawl_error *error) {
    const uint8_t *name = tw_host_trim(literal, &size);
    size_t fault = tw_host_fault(name, size);
    if (fault == SIZE_MAX)
        return TRAWL_OK;
    if (fault == size || name[fault] == '.')
        return tw_fail(error, TRAWL_ERROR_PATTERN, "it is no host name: it has an empty label");
    return tw_fail(error, TRAWL_ERROR_PATTERN,
                   "it is no host name: byte %zu is 0x%02x, not a letter, digit, -, _ or dot",
                   (size_t)(name - literal) + fault, name[fault]);
}

static bool is_read_as_nothing(const trawl_pattern *pattern) {
    const uint8_t *literal = pattern->literal;
    size_t size = pattern->literal_size;
    if (pattern->boundary == TRAWL_BOUNDARY_DOMAIN)
        literal = tw_host_trim(literal, &size);
    return literal[0] >= 0x80 && !tw_loose_read_text(literal, size, NULL);
}

trawl_status tw_check_literal(const trawl_pattern *pattern, trawl_error *error) {
    if (pattern->boundary == TRAWL_BOUNDARY_ADDRESS) {
        tw_range range;
        const char *fault = tw_read_range(pattern->literal, pattern->literal_size, &range);
        if (fault)
            return tw_fail(error, TRAWL_ERROR_PATTERN, "%s", fault);
    }
    if (pattern->boundary == TRAWL_BOUNDARY_DOMAIN &&
        check_host(pattern->literal, pattern->literal_size, error) != TRAWL_OK)
        return TRAWL_ERROR_PATTERN;
    if (pattern->case_mode == TRAWL_CASE_LOOSE && is_read_as_nothing(pattern))
        return tw_fail(
            error, TRAWL_ERROR_PATTERN,
            "loose case reads it as nothing: it has only accents or invisible characters");
    return possible_encodings(pattern, error) == pattern->encodings ? TRAWL_OK
                                                                    : TRAWL_ERROR_PATTERN;
}
