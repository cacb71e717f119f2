#include "reader/hex.h"

/* One more than each digit's value, so that 0 means no digit. */
static const uint8_t digits[256] = {
    ['0'] = 1,  ['1'] = 2,  ['2'] = 3,  ['3'] = 4,  ['4'] = 5,  ['5'] = 6,  ['6'] = 7,  ['7'] = 8,
    ['8'] = 9,  ['9'] = 10, ['a'] = 11, ['b'] = 12, ['c'] = 13, ['d'] = 14, ['e'] = 15, ['f'] = 16,
    ['A'] = 11, ['B'] = 12, ['C'] = 13, ['D'] = 14, ['E'] = 15, ['F'] = 16,
};

static uint8_t digit_at(span text, size_t at) {
    return at < text.size ? digits[(uint8_t)text.data[at]] : 0;
}

static bool is_separator(char byte) {
    return byte == ' ' || byte == '\t' || byte == ',' || byte == ':' || is_line_end(byte);
}

static bool is_prefix_at(span text, size_t at) {
    return (text.data[at] == '0' || text.data[at] == '\\') && digit_at(text, at + 2) &&
           ascii_lower(text.data[at + 1]) == 'x';
}

static bool fail_at(file_report *report, span text, size_t at) {
    quotation quoted = report_quote(report, text);
    if (text.data[0] == '#' && report->line)
        return report_error(
            report, "this looks like a comment%s; use --comments to skip such lines", quoted.text);
    if (digit_at(text, at) && (at + 1 == text.size || is_separator(text.data[at + 1])))
        return report_error(report,
                            "--hex needs two digits for each byte, but the one at position %zu "
                            "stands alone%s",
                            at + 1, quoted.text);
    return report_error(report, "--hex needs pairs of hex digits, but position %zu has none%s",
                        at + (digit_at(text, at) ? 2 : 1), quoted.text);
}

bool hex_decode(file_report *report, span text, byte_buffer *out) {
    if (!byte_buffer_reserve(out, text.size / 2))
        return report_no_memory(report);
    char *next = out->data + out->size;
    for (size_t at = 0; at < text.size;) {
        uint8_t high = digit_at(text, at);
        uint8_t low = digit_at(text, at + 1);
        if (high && low) {
            *next++ = (char)((high - 1) << 4 | (low - 1));
            at += 2;
        } else if (is_prefix_at(text, at)) {
            at += 2;
        } else if (is_separator(text.data[at])) {
            at++;
        } else {
            return fail_at(report, text, at);
        }
    }
    out->size = (size_t)(next - out->data);
    return true;
}
