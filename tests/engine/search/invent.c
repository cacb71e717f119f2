#include "search/invent.h"

#include "base/bytes.h"

typedef enum key_style {
    PLAIN,
    PIVOTED,
    PREFIXED,
    SUFFIXED,
    WIDE,
    ZERO_ENDED,
    NESTED, /* each extends an earlier one at the front, which crowds the slots */
    STYLE_COUNT
} key_style;

static void put_byte(buffer *out, size_t byte) {
    buffer_put(out, &(uint8_t){(uint8_t)byte}, 1);
}

/* The empty alphabet stands for all bytes. */
static void put_letters(buffer *out, dice *chance, const char *alphabet, size_t count) {
    const size_t size = strlen(alphabet);
    while (count--)
        put_byte(out, size ? (uint8_t)alphabet[roll(chance, size)] : roll(chance, 256));
}

static const char *pick_alphabet(dice *chance) {
    static const char *const ALPHABETS[] = {"ab",
                                            "aAbB@`[{",
                                            "0123456789",
                                            "etaoinshrdluETAO ",
                                            "0123456789abcdef-",
                                            "\xd0\xd1\xb0\x90\x80\xff",
                                            ""};
    return PICK(chance, ALPHABETS);
}

static void invent_key(search_problem *made, dice *chance, key_style style, const char *alphabet,
                       size_t length) {
    buffer *key = &made->keys[made->key_count];
    if (style == PREFIXED)
        buffer_put_text(key, "id=");
    if (style == NESTED && made->key_count) {
        const buffer *earlier = &made->keys[roll(chance, made->key_count)];
        put_letters(key, chance, alphabet, roll(chance, 3));
        buffer_put(key, earlier->data, earlier->size);
        return;
    }
    for (; style == WIDE && length; length--) {
        put_letters(key, chance, alphabet, 1);
        put_byte(key, 0);
    }
    put_letters(key, chance, alphabet, length);
    if (style == PIVOTED) {
        put_byte(key, '.');
        put_letters(key, chance, alphabet, 1 + roll(chance, one_in(chance, 30) ? 300 : 4));
    }
    if (style == SUFFIXED)
        buffer_put_text(key, ".com");
    for (size_t zeros = style == ZERO_ENDED ? roll(chance, 90) : 0; zeros; zeros--)
        put_byte(key, 0);
}

static void invent_keys(search_problem *made, dice *chance, const char *alphabet) {
    static const size_t COUNTS[] = {1, 2, 9, 40, 120, MOST_KEYS};
    static const size_t SHORTEST[] = {1, 2, 3, 4, 5, 8, 11, 17, 24, 40};
    static const size_t SPREADS[] = {1, 3, 12, 60};
    const size_t count = 1 + roll(chance, PICK(chance, COUNTS));
    const size_t shortest = PICK(chance, SHORTEST), spread = PICK(chance, SPREADS);
    const key_style style = (key_style)roll(chance, STYLE_COUNT);
    const size_t caseless_share = roll(chance, 3); /* in halves */
    const bool has_outliers = one_in(chance, 4);
    for (made->key_count = 0; made->key_count < count; made->key_count++) {
        if (has_outliers && one_in(chance, 20))
            invent_key(made, chance, PLAIN, pick_alphabet(chance), 1 + roll(chance, 30));
        else
            invent_key(made, chance, style, alphabet, shortest + roll(chance, spread));
        buffer *key = &made->keys[made->key_count];
        made->caseless[made->key_count] = roll(chance, 2) < caseless_share;
        for (size_t at = 0; made->caseless[made->key_count] && at < key->size; at++)
            key->data[at] = tw_lower(key->data[at]);
    }
}

/* A key, perhaps cut short at either end, in another case, or with one bit changed. */
static void put_copy(search_problem *made, dice *chance) {
    const buffer *key = &made->keys[roll(chance, made->key_count)];
    const size_t skipped = one_in(chance, 6) ? roll(chance, key->size) : 0;
    const size_t size =
        key->size - skipped - (one_in(chance, 6) ? roll(chance, key->size - skipped) : 0);
    buffer_put(&made->text, key->data + skipped, size);
    uint8_t *copy = made->text.data + made->text.size - size;
    for (size_t flips = roll(chance, 3); flips; flips--)
        copy[roll(chance, size)] ^= one_in(chance, 3) ? 1u << roll(chance, 8) : TW_CASE_BIT;
}

void invent_search_problem(search_problem *made, dice *chance, size_t text_size) {
    *made = (search_problem){0};
    const char *alphabet = pick_alphabet(chance);
    invent_keys(made, chance, alphabet);
    while (made->text.size < text_size) {
        const size_t stretch_end = made->text.size + 1 + roll(chance, text_size / 3 + 1);
        const char *filling = one_in(chance, 2) ? alphabet : pick_alphabet(chance);
        const size_t longest_gap = (size_t)1 << roll(chance, 12);
        const bool is_flood = one_in(chance, 5);
        const uint8_t flood = one_in(chance, 2) ? 0 : (uint8_t)filling[0];
        while (made->text.size < stretch_end) {
            if (!one_in(chance, 4))
                put_copy(made, chance);
            size_t gap = roll(chance, longest_gap + 1);
            for (; is_flood && gap; gap--)
                put_byte(&made->text, flood);
            put_letters(&made->text, chance, filling, gap);
        }
    }
    if (one_in(chance, 2))
        put_copy(made, chance);
}

void search_problem_free(search_problem *problem) {
    for (size_t at = 0; at < problem->key_count; at++)
        buffer_free(&problem->keys[at]);
    buffer_free(&problem->text);
}
