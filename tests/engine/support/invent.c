#include "support/invent.h"

#include "support/unicode.h"

enum {
    KIND_COUNT = 3, /* of case modes, and of boundaries */
    GIANT_ODDS = 3,
    AFFIX_ODDS = 8
};

/* Read as characters and invalid bytes; a repeated letter is more frequent. The empty alphabet
 * stands for all bytes. */
static const view alphabets[] = {
    VIEW("ab"),
    VIEW("a"),
    VIEW("aaaaaaab"),
    VIEW("ACGT"),
    VIEW("aAbB zZ[{@`"),
    VIEW("aab _1.é\u0301٣²"),
    VIEW("aab\n\n\r"),
    VIEW("kK\u212asSſ σςΣ"),
    VIEW("ßẞsİiIıȺⱥ𐐀𐐨ǄǅǆᏸᏰ😀 "),
    VIEW("\xa9\x89\x84\xaa\x90\x80\xa0\xc3\xe2\xf0\xed\xff kéÉ\u212a"),
    VIEW("Ⱥⱥẞß\xa5\xb1\x9f\xe2\xc3 x"),
    VIEW("\0\0\x01\x7f\x80\xff"),
    VIEW("0123456789abcdef"),
    VIEW("eeettaaooiinnsshrdlcumwfgypbvkjxqzETAS    .,\n"),
    VIEW("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789/-_."),
    VIEW("ооеаинтсрвлкмдпуяыьгзбёОЕАРЁ\u1c80\u1c82   \n"),
    VIEW("的一是不了人我在有他這中 ａＡ"),
    VIEW(""),
};

static const char *const tag_names[] = {"red", "green", "blue", "grün", "unused"};

typedef struct inventor {
    dice *chance;
    shape form;
    draft work;
    uint32_t letters[UINT8_MAX + 1];
    size_t letter_count;
    size_t case_choice, boundary_choice; /* KIND_COUNT: each pattern chooses */
    bool annotated;
    size_t kinship;        /* one pattern in so many derives from an earlier one */
    buffer prefix, suffix; /* of every pattern */
} inventor;

shape tiny_shape(dice *chance) {
    return (shape){.pattern_count = 1 + roll(chance, 8),
                   .shortest = 1 + roll(chance, 3),
                   .longest = 3 + roll(chance, 8),
                   .text_bytes = roll(chance, 160),
                   .region_bytes = 24};
}

shape medium_shape(dice *chance) {
    static const size_t counts[] = {1, 2, 4, 8, 16, 32, 64, 128, 400};
    static const size_t lengths[] = {1, 2, 3, 4, 5, 6, 7, 8, 9, 12, 16, 24, 33};
    static const size_t spreads[] = {0, 1, 4, 12, 40};
    shape form = {.region_bytes = 600};
    size_t count = PICK(chance, counts);
    form.pattern_count = count + roll(chance, count);
    form.shortest = PICK(chance, lengths);
    form.longest = form.shortest + PICK(chance, spreads);
    form.giant = one_in(chance, 6) ? 600 : 0;
    form.text_bytes = roll(chance, 6000);
    return form;
}

shape large_shape(dice *chance) {
    shape form = medium_shape(chance);
    if (one_in(chance, 2))
        form.pattern_count = 500 + roll(chance, one_in(chance, 4) ? 20000 : 4000);
    form.giant = form.giant ? 80000 >> roll(chance, 5) : 0;
    form.text_bytes = 60000 + roll(chance, 340000);
    form.region_bytes = 100000 >> roll(chance, 6);
    return form;
}

void invent_tags(dice *chance, const char *const **tags, size_t *count) {
    size_t first = roll(chance, COUNT_OF(tag_names));
    *tags = tag_names + first;
    *count = 1 + roll(chance, COUNT_OF(tag_names) - first);
}

static void choose_alphabet(inventor *maker) {
    view alphabet = PICK(maker->chance, alphabets);
    for (size_t at = 0; at < alphabet.size;) {
        character letter = read_character((const uint8_t *)alphabet.data + at, alphabet.size - at);
        maker->letters[maker->letter_count++] = letter.code;
        at += letter.size;
    }
    for (uint32_t byte = 0; !alphabet.size && byte <= UINT8_MAX; byte++)
        maker->letters[maker->letter_count++] = CODE_SPACE + byte;
}

static void put_letters(inventor *maker, buffer *out, size_t count) {
    for (; count; count--)
        put_character(out, maker->letters[roll(maker->chance, maker->letter_count)]);
}

static void put_periodic(inventor *maker, buffer *out, size_t count) {
    buffer period = {0};
    size_t length = 1 + roll(maker->chance, 3);
    put_letters(maker, &period, length);
    for (size_t done = 0; done < count; done += length)
        buffer_put(out, period.data, period.size);
    buffer_free(&period);
}

static const trawl_pattern *some_pattern(inventor *maker) {
    problem task = draft_problem(&maker->work);
    /* The giants come first, and would seldom be picked from a long list. */
    size_t range = maker->form.giant && one_in(maker->chance, 50) ? 1 : task.count;
    return &task.patterns[roll(maker->chance, range)];
}

static void put_in_other_case(inventor *maker, buffer *out, const uint8_t *bytes, size_t size) {
    for (size_t at = 0; at < size;) {
        character letter = read_character(bytes + at, size - at);
        for (size_t turns = roll(maker->chance, 3); turns; turns--)
            letter.code = next_case_variant(letter.code);
        put_character(out, letter.code);
        at += letter.size;
    }
}

/* A pattern as it is, in another case, without its head or tail, or with one bit wrong. */
static void put_likeness(inventor *maker, buffer *out, const trawl_pattern *pattern) {
    const uint8_t *bytes = pattern->literal;
    size_t size = pattern->literal_size;
    size_t cut = roll(maker->chance, size);
    size_t change = roll(maker->chance, 8);
    if (change == 7) {
        put_in_other_case(maker, out, bytes, size);
    } else if (change == 6) {
        buffer_put(out, bytes + cut, size - cut);
    } else {
        buffer_put(out, bytes, change == 5 ? size - cut : size);
        if (change == 4)
            out->data[out->size - 1 - cut] ^= 1u << roll(maker->chance, 8);
    }
}

static trawl_pattern invent_options(inventor *maker) {
    static const view replacements[] = {{NULL, 0}, VIEW(""), VIEW("x"), VIEW("<\0a>")};
    static const char *const labels[] = {NULL, "one", "zwölf"};
    dice *chance = maker->chance;
    trawl_pattern pattern = {0};
    pattern.case_mode =
        maker->case_choice < KIND_COUNT ? maker->case_choice : roll(chance, KIND_COUNT);
    pattern.boundary =
        maker->boundary_choice < KIND_COUNT ? maker->boundary_choice : roll(chance, KIND_COUNT);
    if (maker->annotated) {
        view replacement = PICK(chance, replacements);
        pattern.replacement = replacement.data;
        pattern.replacement_size = replacement.size;
        pattern.label = PICK(chance, labels);
        pattern.tags = tag_names + roll(chance, 3);
        pattern.tag_count = roll(chance, 3);
    }
    return pattern;
}

static void invent_pattern(inventor *maker, size_t index) {
    dice *chance = maker->chance;
    const shape *form = &maker->form;
    size_t length = form->shortest + roll(chance, form->longest - form->shortest + 1);
    if (form->giant && (!index || (index < GIANT_ODDS && one_in(chance, GIANT_ODDS))))
        length += roll(chance, form->giant);
    buffer literal = {0};
    buffer_put(&literal, maker->prefix.data, maker->prefix.size);
    if (index && one_in(chance, maker->kinship)) {
        put_letters(maker, &literal, one_in(chance, 4));
        put_likeness(maker, &literal, some_pattern(maker));
        put_letters(maker, &literal, one_in(chance, 4));
        if (literal.size < form->shortest)
            put_letters(maker, &literal, form->shortest - literal.size);
    } else if (one_in(chance, 4 * maker->kinship)) {
        put_periodic(maker, &literal, length);
        put_letters(maker, &literal, roll(chance, 2));
    } else {
        put_letters(maker, &literal, length);
    }
    buffer_put(&literal, maker->suffix.data, maker->suffix.size);
    draft_add(&maker->work, invent_options(maker), &literal);
    buffer_free(&literal);
}

/* Likenesses of patterns with gaps between them: letters, or bytes that a filter skips. */
static void put_scattered(inventor *maker, size_t end, size_t widest_gap) {
    static const char *const separators[] = {"", "", " ", "\n", "\r\n"};
    static const char *const fillers[] = {NULL, NULL, "~", "=é"};
    buffer *text = &maker->work.text;
    const char *separator = PICK(maker->chance, separators);
    const char *filler = PICK(maker->chance, fillers);
    while (text->size < end) {
        put_likeness(maker, text, some_pattern(maker));
        buffer_put_text(text, separator);
        size_t gap = roll(maker->chance, widest_gap + 1);
        if (filler)
            buffer_repeat(text, filler, gap);
        else
            put_letters(maker, text, gap);
        if (gap)
            buffer_put_text(text, separator);
    }
}

/* The head of one pattern over and over, which is what makes a filter stop paying. */
static void put_stutter(inventor *maker, size_t end) {
    const trawl_pattern *pattern = some_pattern(maker);
    size_t size = pattern->literal_size;
    size -= roll(maker->chance, one_in(maker->chance, 2) ? size : smaller(size, 2));
    while (maker->work.text.size < end)
        buffer_put(&maker->work.text, pattern->literal, size);
}

static void invent_region(inventor *maker) {
    size_t size = 1 + roll(maker->chance, maker->form.region_bytes);
    size_t end = maker->work.text.size + size;
    size_t nature = roll(maker->chance, 8);
    if (nature == 0)
        put_letters(maker, &maker->work.text, size);
    else if (nature == 1)
        put_periodic(maker, &maker->work.text, size);
    else if (nature == 2)
        put_stutter(maker, end);
    else
        put_scattered(maker, end, nature < 5 ? nature - 3 : smaller(size, 1u << (2 * nature - 4)));
}

draft invent_problem(dice *chance, shape form) {
    static const size_t case_choices[] = {0, 0, 1, 2, 2, KIND_COUNT};
    static const size_t boundary_choices[] = {0, 0, 0, 0, 1, 2, KIND_COUNT, KIND_COUNT};
    static const size_t kinships[] = {2, 4, 50};
    inventor maker = {.chance = chance, .form = form};
    choose_alphabet(&maker);
    maker.case_choice = PICK(chance, case_choices);
    maker.boundary_choice = PICK(chance, boundary_choices);
    maker.annotated = one_in(chance, 3);
    maker.kinship = PICK(chance, kinships);
    put_letters(&maker, &maker.prefix, one_in(chance, AFFIX_ODDS) ? 1 + roll(chance, 6) : 0);
    put_letters(&maker, &maker.suffix, one_in(chance, AFFIX_ODDS) ? 1 + roll(chance, 6) : 0);
    for (size_t index = 0; index < form.pattern_count; index++)
        invent_pattern(&maker, index);
    buffer_free(&maker.prefix);
    buffer_free(&maker.suffix);
    while (maker.work.text.size < form.text_bytes)
        invent_region(&maker);
    maker.work.text.size = form.text_bytes;
    return maker.work;
}
