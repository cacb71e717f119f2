#include "report/csv.h"

#include "common/text.h"

#define REPLACEMENT_CHARACTER "\uFFFD"

/* Spreadsheets skip spaces before the sign, and some take its full-width form too. An apostrophe
 * is here so that the one which is added can always be told from the text. */
static bool needs_apostrophe(const char *text, size_t size) {
    static const char *const starts[] = {"=",  "+", "-",      "@",      "\t",     "\r",
                                         "\n", "'", "\uFF1D", "\uFF0B", "\uFF0D", "\uFF20"};
    size_t at = 0;
    while (at < size && text[at] == ' ')
        at++;
    for (size_t i = 0; at < size && i < sizeof starts / sizeof starts[0]; i++)
        if (text[at] == starts[i][0] && size - at >= strlen(starts[i]) &&
            memcmp(text + at, starts[i], strlen(starts[i])) == 0)
            return true;
    return false;
}

static bool is_control(unsigned char byte) {
    return (byte < ' ' && byte != '\t' && byte != '\r' && byte != '\n') || byte == 0x7F;
}

/* In some countries a spreadsheet splits at semicolons. */
static bool needs_quotes(const char *text, size_t size) {
    for (size_t at = 0; at < size; at++)
        if (text[at] != '\0' && strchr(",;\"\t\r\n", text[at]) != NULL)
            return true;
    return false;
}

static bool append_cell(byte_buffer *out, const char *text, size_t size) {
    const char *quote = needs_quotes(text, size) ? "\"" : "";
    byte_buffer_append_string(out, quote);
    byte_buffer_append_string(out, needs_apostrophe(text, size) ? "'" : "");
    bool is_exact = true;
    size_t valid_end = 0;
    for (size_t at = 0; at < size; at++) {
        if (at >= valid_end)
            valid_end = at + text_utf8_prefix(text + at, size - at);
        if (at == valid_end || is_control((unsigned char)text[at])) {
            byte_buffer_append_string(out, REPLACEMENT_CHARACTER);
            is_exact = false;
        } else if (text[at] == '"') {
            byte_buffer_append_string(out, "\"\"");
        } else {
            byte_buffer_append_char(out, text[at]);
        }
    }
    byte_buffer_append_string(out, quote);
    return is_exact;
}

bool csv_append_text(byte_buffer *out, const void *data, size_t size, bool for_terminal) {
    if (!for_terminal)
        return append_cell(out, data, size);
    byte_buffer escaped = {0};
    text_append_escaped(&escaped, data, size);
    append_cell(out, escaped.data, escaped.size);
    out->failed |= escaped.failed;
    byte_buffer_free(&escaped);
    return true;
}

void csv_append_hex_cell(byte_buffer *out, const void *data, size_t size, bool is_exact) {
    byte_buffer_append_char(out, ',');
    if (!is_exact)
        byte_buffer_append_hex(out, data, size);
}
