#include "reader/signature.h"

#include "common/compression.h"

#define BYTES(literal)                                                                             \
    { literal, sizeof(literal) - 1 }
#define COUNT(array) (sizeof(array) / sizeof *(array))

enum {
    SAMPLE_BYTES = 512
};

/* UTF-32LE comes first, since its mark begins with that of UTF-16LE. */
static const byte_order_mark marks[] = {
    {BYTES("\xFF\xFE\0\0"), "UTF-32LE"}, {BYTES("\0\0\xFE\xFF"), "UTF-32BE"},
    {BYTES("\xFF\xFE"), "UTF-16LE"},     {BYTES("\xFE\xFF"), "UTF-16BE"},
    {BYTES("\xEF\xBB\xBF"), NULL},
};

static const struct {
    span bytes;
    const char *problem;
} foreign_files[] = {
    {BYTES("PK\x03\x04"), "a workbook or a zip archive; save the sheet as CSV"},
    {BYTES("\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1"), "an Office document; save the sheet as CSV"},
    {BYTES("{\\rtf1\\ansi"), "rich text; save it as plain text"},
    {BYTES("7z\xBC\xAF\x27\x1C"), "a 7z archive; unpack it first"},
};

static const struct {
    const char *name;
    size_t unit_bytes;
    size_t low_byte;
} wide_forms[] = {{"UTF-16LE", 2, 0}, {"UTF-16BE", 2, 1}, {"UTF-32LE", 4, 0}, {"UTF-32BE", 4, 3}};

static bool begins_with(span head, span bytes) {
    return head.size >= bytes.size && memcmp(head.data, bytes.data, bytes.size) == 0;
}

bool signature_is_compiled_set(span head) {
    return begins_with(head, span_first_line(span_of_string(TRAWL_FILE_MAGIC)));
}

bool signature_is_first_pattern(span head) {
    /* Only after a short signature is a line end all but impossible. bzip2's goes on with a sum. */
    enum {
        LONGEST_BYTES = 6
    };
    const compression *format;
    byte_range line = {(const uint8_t *)head.data, span_first_line(head).size};
    return line.size > 0 && line.size <= LONGEST_BYTES && line.size < head.size &&
           compression_recognise(line, &format) == VERDICT_YES &&
           compression_recognise((byte_range){line.data, line.size - 1}, &format) != VERDICT_YES;
}

const byte_order_mark *signature_find_mark(span head) {
    for (size_t at = 0; at < COUNT(marks); at++)
        if (begins_with(head, marks[at].bytes))
            return &marks[at];
    return NULL;
}

/* Whether over three quarters of the units are ASCII, given their size and their low byte. */
static bool looks_wide(span head, size_t unit_bytes, size_t low) {
    span sample = span_first(head, SAMPLE_BYTES);
    size_t ascii = 0;
    for (size_t at = 0; at + unit_bytes <= sample.size; at += unit_bytes) {
        size_t nuls = 0;
        for (size_t byte = 0; byte < unit_bytes; byte++)
            nuls += sample.data[at + byte] == 0;
        ascii += nuls == unit_bytes - 1 && sample.data[at + low] != 0;
    }
    return head.size >= 2 * unit_bytes && head.size % unit_bytes == 0 &&
           4 * ascii > 3 * (sample.size / unit_bytes);
}

bool signature_check_is_text(file_report *report, span head) {
    if (report->options->literal)
        return true;
    /* A list of magic numbers may well begin with one, but then the line ends there. */
    size_t line_size = span_first_line(head).size;
    for (size_t at = 0; at < COUNT(foreign_files); at++)
        if (begins_with(head, foreign_files[at].bytes) && line_size > foreign_files[at].bytes.size)
            return report_error(report, "this looks like %s, or use --literal if it is a list",
                                foreign_files[at].problem);
    for (size_t at = 0; at < COUNT(wide_forms) && !report->options->encoding; at++)
        if (looks_wide(head, wide_forms[at].unit_bytes, wide_forms[at].low_byte))
            return report_error(report,
                                "this looks like %s without a byte-order mark; use --encoding %s, "
                                "or --literal if its NUL bytes are meant",
                                wide_forms[at].name, wide_forms[at].name);
    return true;
}
