#include "reader/reading.h"

#include "reader/hex.h"
#include "reader/normal_form.h"
#include "reader/refang.h"

#include <inttypes.h>

enum {
    PATTERNS_BETWEEN_CANCEL_CHECKS = 4096
};

trawl_pattern reading_default_pattern(const file_reading *reading) {
    const pattern_options *options = reading->report.options;
    trawl_pattern pattern = TRAWL_PATTERN_INIT;
    pattern.case_mode = options->case_mode;
    if (options->indicators && options->case_mode == TRAWL_CASE_EXACT)
        pattern.case_mode = TRAWL_CASE_ASCII;
    pattern.boundary = options->boundary;
    pattern.encodings = options->encodings;
    pattern.exception = reading->report.is_of_exceptions;
    return pattern;
}

span reading_trim(file_reading *reading, span text) {
    const pattern_options *options = reading->report.options;
    span trimmed = span_trim(text);
    if (options->trim)
        return trimmed;
    if (trimmed.size != text.size)
        report_doubt(&reading->report, DOUBT_SPACES, text);
    return text;
}

static bool decode_hex(file_report *report, span *text, byte_buffer *storage) {
    if (!hex_decode(report, span_trim(*text), storage))
        return false;
    if (storage->failed)
        return report_no_memory(report);
    if (!storage->size)
        return report_error(report, "--hex needs pairs of hex digits, but there are none%s",
                            report_quote(report, *text).text);
    *text = span_of_buffer(storage);
    return true;
}

/* Applies `refang` and `normalize`. */
static bool respell(file_reading *reading, span *text, byte_buffer *storage) {
    const pattern_options *options = reading->report.options;
    if (!options->refang && !options->normalize)
        return true;
    if (options->refang) {
        reading->refanged.size = 0;
        refang_append(&reading->refanged, *text);
        *text = span_of_buffer(&reading->refanged);
    }
    normal_form_append(storage, *text, options->normalize);
    *text = span_of_buffer(storage);
    return !(storage->failed || reading->refanged.failed) || report_no_memory(&reading->report);
}

/* Such as 10.0.0.0/33, 10.0.0.1-10.0.0.9 or 10.0.0.*. */
static bool resembles_range(span text) {
    size_t dots = 0;
    bool has_sign = false;
    for (size_t at = 0; at < text.size; at++) {
        char byte = text.data[at];
        bool is_sign = byte == '/' || byte == '-' || byte == '*';
        if (!is_sign && byte != '.' && byte != ' ' && (byte < '0' || byte > '9'))
            return false;
        dots += byte == '.';
        has_sign |= is_sign;
    }
    return dots >= 3 && has_sign;
}

/* Looks for what stands for other text than its own, and so would never match. */
static void doubt_meaning(file_report *report, span text, trawl_boundary boundary) {
    if (boundary_is_of_network(boundary))
        return;
    if (!report->options->refang && refang_may_be_needed(text) && refang_seems_needed(text))
        report_doubt(report, DOUBT_DEFANGED, text);
    else if (span_has(text, '/') && indicator_kind(text) == TRAWL_BOUNDARY_ADDRESS)
        report_doubt(report, DOUBT_RANGE_AS_TEXT, text);
    else if (report->options->indicators && resembles_range(text))
        report_doubt(report, DOUBT_BROKEN_RANGE, text);
    else if (span_starts_with(text, "*.") && span_has(span_after(text, 2), '.') &&
             indicator_kind(text) == TRAWL_BOUNDARY_DOMAIN)
        report_doubt(report, DOUBT_WILDCARD, text);
}

/* One short word must not keep a whole list from being sought in base64. */
static void keep_possible_encodings(file_report *report, trawl_pattern *pattern) {
    uint32_t lost = pattern->encodings & ~trawl_pattern_encodings(pattern, NULL);
    span text = {pattern->literal, pattern->literal_size};
    if (lost & TRAWL_ENCODING_BASE64)
        report_doubt(report, DOUBT_NO_BASE64, text);
    if (lost & (TRAWL_ENCODING_UTF16LE | TRAWL_ENCODING_UTF16BE))
        report_doubt(report, DOUBT_NO_UTF16, text);
    pattern->encodings &= ~lost;
}

/* The flag -x or -w still holds for what is neither an address nor a host name. */
static trawl_boundary infer_boundary(span text, trawl_boundary flagged) {
    trawl_boundary kind = indicator_kind(text);
    return kind == TRAWL_BOUNDARY_WORD && flagged == TRAWL_BOUNDARY_LINE ? flagged : kind;
}

bool reading_set_literal(file_reading *reading, trawl_pattern *pattern, list_entry entry,
                         byte_buffer *storage) {
    file_report *report = &reading->report;
    const pattern_options *options = report->options;
    bool infers_boundary = options->indicators && !entry.has_boundary;
    bool may_be_doubted = !options->hex && !entry.is_argument;
    span text = entry.text;
    if ((infers_boundary || boundary_is_of_network(pattern->boundary)) && span_trim(text).size)
        text = span_trim(text);
    else if (entry.is_bare && !options->hex)
        text = reading_trim(reading, text);
    if (may_be_doubted) {
        spelling_check_characters(report, &reading->harmless, text, pattern->case_mode);
        spelling_check_leftovers(report, span_trim(text));
    }

    storage->size = 0;
    if (!(options->hex ? decode_hex(report, &text, storage) : respell(reading, &text, storage)))
        return false;
    pattern->literal = text.data;
    pattern->literal_size = text.size;

    if (infers_boundary)
        pattern->boundary = infer_boundary(text, pattern->boundary);
    if (may_be_doubted)
        doubt_meaning(report, text, pattern->boundary);
    if (pattern->encodings)
        keep_possible_encodings(report, pattern);
    return true;
}

/* NULL if no flag comes to mind. */
static const char *advice_on_refusal(const file_report *report, const trawl_pattern *pattern) {
    span text = {pattern->literal, pattern->literal_size};
    doubt of_format = report_doubt_of_format(report);
    if (of_format != DOUBT_KINDS)
        return report_advice(report, of_format);
    if (!boundary_is_of_network(pattern->boundary))
        return NULL;
    if (refang_seems_needed(text))
        return report_advice(report, DOUBT_DEFANGED);
    if (span_starts_with(text, "#"))
        return report_advice(report, DOUBT_COMMENT);
    return resembles_range(text) && pattern->boundary == TRAWL_BOUNDARY_ADDRESS
               ? NULL
               : "use --indicators for a mixed list";
}

static bool refuse(file_report *report, const trawl_pattern *pattern, const trawl_error *cause) {
    if (cause->status != TRAWL_ERROR_PATTERN) {
        report_error(report, "%s", cause->message);
        return report_code(report, failure_code_of_status(cause->status));
    }
    /* The library begins with the pattern's index, and the line says more than that. */
    const char *colon = strstr(cause->message, ": ");
    const char *advice = advice_on_refusal(report, pattern);
    return report_error(report, "the pattern%s is refused: %s%s%s",
                        report_quote(report, (span){pattern->literal, pattern->literal_size}).text,
                        colon ? colon + 2 : cause->message, advice ? "; " : "",
                        advice ? advice : "");
}

bool reading_check_count(file_reading *reading) {
    uint64_t limit = reading->report.options->max_patterns;
    if (!limit || trawl_list_count(reading->patterns->list) <= limit)
        return true;
    report_error(&reading->report, "the list has more than the limit of %" PRIu64 " patterns",
                 limit);
    return report_code(&reading->report, FAILURE_RESOURCE_EXHAUSTED);
}

bool reading_add_hashed(file_reading *reading, const trawl_pattern *pattern, uint64_t hash) {
    trawl_error cause;
    if (unique_list_add(reading->patterns, pattern, hash, &cause) != TRAWL_OK)
        return refuse(&reading->report, pattern, &cause);
    reading->found_pattern = true;
    return reading_check_count(reading);
}

bool reading_add(file_reading *reading, const trawl_pattern *pattern) {
    if (++reading->added % PATTERNS_BETWEEN_CANCEL_CHECKS == 0 &&
        !report_check_cancel(&reading->report))
        return false;
    if (!unique_list_reserve(reading->patterns, 1))
        return report_no_memory(&reading->report);
    return reading_add_hashed(reading, pattern, unique_list_hash(reading->patterns, pattern));
}
