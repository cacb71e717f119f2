/* Character references, as the HTML standard reads them in text. The semicolon may be missing after
 * a number, and after about a hundred old names such as "amp". */
#include "view/escapes.h"

#include "base/utf8.h"

enum {
    MAX_DIGITS = 32,
    MAX_NAME_BYTES = 32,
    MAX_OLD_NAME_BYTES = 6,
    FIRST_C1_CONTROL = 0x80,
    C1_CONTROLS = 32
};

typedef struct entity {
    uint16_t name; /* its position in ENTITY_NAMES; it has its semicolon, if it needs one */
    uint8_t name_size;
    uint8_t size;
    uint8_t bytes[6];
} entity;

/* ENTITY_NAMES, ENTITIES in the order of their names, and WINDOWS_1252. */
#include "entities.inc"

static bool find_entity(const uint8_t *name, size_t size, tw_unescaped *out) {
    for (size_t low = 0, high = sizeof ENTITIES / sizeof *ENTITIES; low < high;) {
        size_t middle = low + (high - low) / 2;
        const entity *known = &ENTITIES[middle];
        int order = name[0] - ENTITY_NAMES[known->name];
        if (!order)
            order = memcmp(name, ENTITY_NAMES + known->name, TW_MIN(size, known->name_size));
        if (!order && size == known->name_size) {
            out->size = known->size;
            memcpy(out->bytes, known->bytes, sizeof known->bytes);
            return true;
        }
        if (order ? order < 0 : size < known->name_size)
            high = middle;
        else
            low = middle + 1;
    }
    return false;
}

static int read_name(const uint8_t *text, size_t size, bool last, tw_unescaped *out) {
    size_t end = 1;
    while (end < size && end <= MAX_NAME_BYTES && tw_is_alphanumeric(text[end]))
        end++;
    if (end == size && !last)
        return TW_ESCAPE_CUT_SHORT;
    if (end < size && text[end] == ';' && find_entity(text + 1, end, out))
        return (int)end + 1;
    for (size_t length = TW_MIN(end - 1, MAX_OLD_NAME_BYTES); length >= 2; length--)
        if (find_entity(text + 1, length, out))
            return (int)length + 1;
    return TW_NO_ESCAPE;
}

static int read_number(const uint8_t *text, size_t size, bool last, tw_unescaped *out) {
    bool is_hex = size > 2 && tw_lower(text[2]) == 'x';
    size_t start = is_hex ? 3 : 2, end = start;
    uint32_t code = 0;
    for (; end < size && (is_hex ? tw_is_hex(text[end]) : tw_is_digit(text[end])); end++) {
        if (end - start == MAX_DIGITS)
            return TW_NO_ESCAPE;
        code = code * (is_hex ? 16 : 10) + tw_hex_value(text[end]);
        code = TW_MIN(code, TW_CODE_END);
    }
    if (end == size && !last)
        return TW_ESCAPE_CUT_SHORT;
    if (!code || code == TW_CODE_END || tw_is_high_surrogate(code) || tw_is_low_surrogate(code))
        return TW_NO_ESCAPE;
    if (code - FIRST_C1_CONTROL < C1_CONTROLS)
        code = WINDOWS_1252[code - FIRST_C1_CONTROL];
    out->size = tw_utf8_encode(code, out->bytes);
    return (int)end + (end < size && text[end] == ';');
}

int tw_unescape_html(const uint8_t *text, size_t size, bool last, tw_unescaped *out) {
    return (size > 1 && text[1] == '#' ? read_number : read_name)(text, size, last, out);
}
