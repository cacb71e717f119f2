/* UTF-16 and UTF-32. iconv could convert them, but at a tenth of the speed. */
#include <stdlib.h>
#include <utf8proc.h>

#include "common/text.h"
#include "input/charsets.h"

enum {
    HIGH_SURROGATES = 0xD800,
    LOW_SURROGATES = 0xDC00,
    SURROGATE_MASK = 0xFC00,
    REPLACEMENT_CHARACTER = 0xFFFD,
    NO_CHARACTER = -1,
    LAST_PLANE = 0x10,
    MAX_UTF8_BYTES = 4,
    SAMPLE_BYTES = 1024
};

/* UTF-32LE comes first, since its mark begins with that of UTF-16LE. */
static const wide_form forms[] = {{"UTF-32LE", MAGIC("\xff\xfe\0\0"), 4, true},
                                  {"UTF-32BE", MAGIC("\0\0\xfe\xff"), 4, false},
                                  {"UTF-16LE", MAGIC("\xff\xfe"), 2, true},
                                  {"UTF-16BE", MAGIC("\xfe\xff"), 2, false},
                                  {0}};

verdict wide_form_of_mark(byte_range head, bool is_all, const wide_form **form) {
    for (*form = forms; (*form)->name != NULL; ++*form) {
        verdict found = magic_test((*form)->mark, head);
        if (found == VERDICT_YES || (found == VERDICT_MAYBE && !is_all))
            return found;
    }
    return VERDICT_NO;
}

static int32_t half_at(bool is_little_endian, const uint8_t *bytes) {
    return bytes[is_little_endian] << 8 | bytes[!is_little_endian];
}

/* Returns the number of bytes that the character takes, or 0 if more are needed. */
static size_t next_character(const wide_form *form, byte_range rest, int32_t *character) {
    bool is_little = form->is_little_endian;
    *character = NO_CHARACTER;
    if (rest.size < form->unit_bytes)
        return 0;
    if (form->unit_bytes == 4) {
        int32_t plane = half_at(is_little, rest.data + (is_little ? 2 : 0));
        int32_t low = half_at(is_little, rest.data + (is_little ? 0 : 2));
        if (plane <= LAST_PLANE && utf8proc_codepoint_valid(plane << 16 | low))
            *character = plane << 16 | low;
        return 4;
    }
    int32_t unit = half_at(is_little, rest.data);
    if ((unit & SURROGATE_MASK) != HIGH_SURROGATES) {
        *character = (unit & SURROGATE_MASK) == LOW_SURROGATES ? NO_CHARACTER : unit;
        return 2;
    }
    if (rest.size < 4)
        return 0;
    int32_t low = half_at(is_little, rest.data + 2);
    if ((low & SURROGATE_MASK) != LOW_SURROGATES)
        return 2;
    *character = 0x10000 + ((unit - HIGH_SURROGATES) << 10) + (low - LOW_SURROGATES);
    return 4;
}

static bool is_ascii_text(int32_t code) {
    return (code >= ' ' && code <= '~') || (code >= '\t' && code <= '\r') || code == '\033';
}

/* What the first bytes would be, if they were read in one form. */
typedef struct census {
    size_t characters;
    size_t ascii;
    size_t spaces; /* and line ends */
    size_t odd;    /* no character, or one that text does not have */
} census;

static census take_census(const wide_form *form, byte_range rest) {
    census seen = {0};
    int32_t code;
    for (size_t size; (size = next_character(form, rest, &code)) > 0; seen.characters++) {
        rest = (byte_range){rest.data + size, rest.size - size};
        if (is_ascii_text(code)) {
            seen.ascii++;
            seen.spaces += code == ' ' || code == '\n';
            continue;
        }
        utf8proc_category_t category = code < 0 ? UTF8PROC_CATEGORY_CS : utf8proc_category(code);
        seen.odd += category == UTF8PROC_CATEGORY_CS || category == UTF8PROC_CATEGORY_CN ||
                    category == UTF8PROC_CATEGORY_CO || category == UTF8PROC_CATEGORY_CC;
    }
    return seen;
}

static byte_range sample_of(byte_range head) {
    return (byte_range){head.data, head.size < SAMPLE_BYTES ? head.size : SAMPLE_BYTES};
}

/* Any two ASCII letters are also a Chinese character in UTF-16, but real Chinese has other bytes in
 * most of its characters. Kana and Indic letters can pass for ASCII too, but share one high byte.
 */
static bool is_ascii_in_disguise(const wide_form *form, byte_range text) {
    size_t printable = 0;
    size_t same_block = 0;
    for (size_t i = 0; i < text.size; i++)
        printable += is_ascii_text(text.data[i]);
    for (size_t i = 2 + form->is_little_endian; i < text.size; i += 2)
        same_block += text.data[i] == text.data[i - 2];
    return text.size >= 12 && 10 * printable >= 9 * text.size && 10 * same_block < text.size;
}

bool wide_form_is_plausible(const wide_form *form, byte_range head) {
    byte_range text =
        sample_of((byte_range){head.data + form->mark.size, head.size - form->mark.size});
    census seen = take_census(form, text);
    /* One in six random units is odd. Text with a few faults in it is still text. */
    bool is_binary = seen.odd >= 3 && 20 * seen.odd > seen.characters && seen.odd > seen.ascii;
    return !is_binary && !is_ascii_in_disguise(form, text);
}

/* Whether the bytes could as well be lines or names in UTF-8 that a NUL ends. */
static bool is_utf8_with_nuls(byte_range text) {
    size_t controls = 0;
    for (size_t i = 0; i < text.size; i++)
        controls += text.data[i] < ' ' && text.data[i] != '\0' && !is_ascii_text(text.data[i]);
    return 8 * controls < text.size && text_utf8_prefix(text.data, text.size) + 3 >= text.size;
}

const wide_form *wide_form_guess(byte_range head) {
    byte_range text = sample_of(head);
    if (memchr(text.data, '\0', text.size) == NULL)
        return NULL;
    const wide_form *best = NULL;
    size_t most_ascii = 0;
    for (const wide_form *form = forms; form->name != NULL; form++) {
        census seen = take_census(form, text);
        bool is_latin = 4 * seen.ascii > 3 * seen.characters;
        if (seen.characters >= 3 && 50 * seen.odd <= seen.characters && seen.ascii > most_ascii &&
            (is_latin || (seen.spaces > 0 && !is_utf8_with_nuls(text)))) {
            best = form;
            most_ascii = seen.ascii;
        }
    }
    return best;
}

typedef struct wide_state {
    const wide_form *form;
    uint64_t *replaced;
} wide_state;

static void copy_ascii(bool is_little_endian, transfer *work) {
    const uint8_t *from = work->from;
    uint8_t *to = work->to;
    size_t limit = work->from_size / 2 < work->to_size ? work->from_size / 2 : work->to_size;
    size_t count = 0;
    for (int32_t unit; count < limit && (unit = half_at(is_little_endian, from + 2 * count)) < 0x80;
         count++)
        to[count] = (uint8_t)unit;
    transfer_advance(work, 2 * count, count);
}

static bool decode(void *handle, transfer *work, bool is_last, failure *why) {
    (void)why;
    const wide_state *state = handle;
    /* Copies, which no store to the output can change, stay in registers. */
    const wide_form form = *state->form;
    transfer left = *work;
    for (;;) {
        if (form.unit_bytes == 2)
            copy_ascii(form.is_little_endian, &left);
        int32_t character;
        size_t taken = next_character(&form, (byte_range){left.from, left.from_size}, &character);
        if (taken == 0 && is_last)
            taken = left.from_size;
        if (taken == 0 || left.to_size < MAX_UTF8_BYTES)
            break;
        if (character == NO_CHARACTER) {
            character = REPLACEMENT_CHARACTER;
            ++*state->replaced;
        }
        transfer_advance(&left, taken, (size_t)utf8proc_encode_char(character, left.to));
    }
    *work = left;
    return true;
}

byte_source *wide_source_new(byte_source *below, const wide_form *form, uint64_t *replaced,
                             failure *why) {
    static const decoder method = {decode, free};
    wide_state *state = malloc(sizeof *state);
    if (state != NULL)
        *state = (wide_state){form, replaced};
    below->taken += form->mark.size;
    return decoded_source_new(below, &method, state, why);
}
