#include "reader/reading.h"

#include "reader/hex.h"

span reading_trim(file_reading *reading, span text) {
    const pattern_options *options = reading->report.options;
    span trimmed = span_trim(text);
    if (options->trim)
        return trimmed;
    if (trimmed.size != text.size)
        report_doubt(&reading->report, DOUBT_SPACES, text);
    return text;
}

bool reading_transform(file_reading *reading, span *text, byte_buffer *storage) {
    file_report *report = &reading->report;
    storage->size = 0;
    if (report->options->hex) {
        if (!hex_decode(report, span_trim(*text), storage))
            return false;
        if (!storage->size)
            return report_error(report, "--hex needs pairs of hex digits, but there are none%s",
                                report_quote(report, *text).text);
    } else if (report->options->normalize) {
        spelling_append_normalized(storage, *text, report->options->normalize);
    } else {
        return true;
    }
    *text = span_of_buffer(storage);
    return !storage->failed || report_no_memory(report);
}

bool reading_add(file_reading *reading, const trawl_pattern *pattern) {
    unique_list *patterns = reading->patterns;
    if (!unique_list_reserve(patterns, 1))
        return report_no_memory(&reading->report);
    trawl_error cause;
    if (unique_list_add(patterns, pattern, unique_list_hash(patterns, pattern), &cause) != TRAWL_OK)
        return report_error(&reading->report, "%s", cause.message);
    reading->found_pattern = true;
    return true;
}
