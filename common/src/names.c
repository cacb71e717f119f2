#include "common/names.h"

#include "common/text.h"

#include <stdio.h>
#include <strings.h>

#define TABLE(noun, names)                                                                         \
    { noun, names, sizeof(names) / sizeof *(names) }

static const char *const cases[] = {"exact", "ascii", "unicode", "loose"};
static const char *const boundaries[] = {"none", "word", "line", "domain", "address"};
static const char *const encodings[] = {"utf16le", "utf16be", "base64"};
static const char *const decodings[] = {"json", "url", "html", "ansi"};

const name_table case_names = TABLE("case", cases);
const name_table boundary_names = TABLE("boundary", boundaries);
const name_table encoding_names = TABLE("encoding", encodings);
const name_table decoding_names = TABLE("decoding", decodings);

/* A hyphen makes no difference, since UTF-16LE is how most programs spell it. */
static bool spells(const char *text, size_t size, const char *name) {
    for (size_t at = 0; at < size; at++) {
        if (text[at] == '-' && at > 0 && *name)
            continue;
        if (!*name || strncasecmp(text + at, name++, 1) != 0)
            return false;
    }
    return !*name;
}

bool name_parse(const name_table *table, const char *text, size_t size, unsigned *value,
                failure *why) {
    for (unsigned at = 0; at < table->count; at++) {
        if (spells(text, size, table->names[at])) {
            *value = at;
            return true;
        }
    }
    return fail_argument(why, "unknown %s '%s'; write %s", table->noun,
                         text_show_bytes(text, size).text, names_offer(table).text);
}

static bool is_separator(char byte) {
    return byte && strchr(",;| \t\r\n", byte);
}

bool names_parse(const name_table *table, const char *text, size_t size, uint32_t *bits,
                 failure *why) {
    for (size_t start = 0, end = 0; start < size; end++) {
        if (end < size && !is_separator(text[end]))
            continue;
        if (end > start) {
            unsigned value;
            if (!name_parse(table, text + start, end - start, &value, why))
                return false;
            *bits |= UINT32_C(1) << value;
        }
        start = end + 1;
    }
    return true;
}

const char *name_of_value(const name_table *table, unsigned value) {
    return value < table->count ? table->names[value] : "unknown";
}

const char *name_of_bit(const name_table *table, uint32_t bits) {
    return bits ? name_of_value(table, (unsigned)__builtin_ctz(bits)) : "plain";
}

static void append(joined_names *joined, const char *separator, const char *name) {
    size_t used = strlen(joined->text);
    snprintf(joined->text + used, sizeof joined->text - used, "%s%s", used ? separator : "", name);
}

joined_names names_join(const name_table *table, uint32_t bits) {
    joined_names joined = {""};
    for (; bits; bits &= bits - 1)
        append(&joined, ",", name_of_bit(table, bits));
    return joined;
}

joined_names names_offer(const name_table *table) {
    joined_names joined = {""};
    for (unsigned at = 0; at < table->count; at++)
        append(&joined, at + 1 < table->count ? ", " : " or ", table->names[at]);
    return joined;
}
