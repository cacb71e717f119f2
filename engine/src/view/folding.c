/* Making a set's table of the characters that must be folded. */
#include "view/folding.h"

#include "base/memory.h"
#include "unicode/case.h"
#include "unicode/classes.h"
#include "unicode/loose.h"
#include "view/buckets.h"

#include <stdlib.h>

/* What the keys hold. */
typedef struct alphabet {
    bool leads[256];
    bool before_space[256];
    /* For each character: 0 if no key holds it, or else the most bytes that fold to it. */
    uint8_t *widths;
} alphabet;

/* Beyond its key, a space may have any neighbours. */
static void note_space(tw_folding *folding, alphabet *letters, const uint8_t *key, size_t size,
                       size_t at) {
    const uint32_t after = at + 1 < size ? 1u << tw_letter_code(key[at + 1]) : UINT32_MAX;
    if (at)
        letters->before_space[key[at - 1]] = true;
    else
        memset(letters->before_space, true, sizeof letters->before_space);
    if (at >= 2) {
        folding->after_space[tw_letter_code(key[at - 2])][tw_letter_code(key[at - 1])] |= after;
        return;
    }
    for (unsigned far = 0; far < TW_LETTER_CODES; far++)
        for (unsigned near = 0; near < TW_LETTER_CODES; near++)
            if (!at || near == tw_letter_code(key[0]))
                folding->after_space[far][near] |= after;
}

static void collect_alphabet(tw_folding *folding, alphabet *letters, const tw_keys *keys) {
    for (size_t key = 0; key < keys->count; key++) {
        const uint8_t *text = tw_key_text(keys, key);
        for (size_t at = 0, size = tw_key_length(keys, key); at < size;) {
            uint32_t code;
            int length = tw_utf8_decode(text + at, size - at, &code);
            folding->has_stray_bytes |= length <= 0;
            if (length > 0)
                letters->widths[code] = (uint8_t)length;
            letters->leads[text[at]] = true;
            if (folding->is_loose && text[at] == ' ')
                note_space(folding, letters, text, size, at);
            at += (size_t)TW_MAX(length, 1);
        }
    }
}

/* Loose case also lets a gap follow each character. */
static void measure_sources(tw_folding *folding, const alphabet *letters, const tw_keys *keys) {
    const size_t gap = folding->is_loose ? TW_MAX_GAP_BYTES : 0;
    for (size_t key = 0; key < keys->count; key++) {
        const uint8_t *text = tw_key_text(keys, key);
        size_t sum = 0;
        for (size_t at = 0, size = tw_key_length(keys, key); at < size;) {
            uint32_t code;
            int length = tw_utf8_decode(text + at, size - at, &code);
            sum += (length > 0 ? letters->widths[code] : 1) + gap;
            at += (size_t)TW_MAX(length, 1);
        }
        folding->longest_source = TW_MAX(folding->longest_source, sum);
    }
}

static bool add_page(tw_folding *folding) {
    size_t count = folding->rule_count + TW_PAGE_CODES;
    tw_fold_rule *rules = tw_grow(folding->rules, &folding->rule_capacity, count, sizeof *rules);
    if (!rules)
        return false;
    memset(rules + folding->rule_count, 0, TW_PAGE_CODES * sizeof *rules);
    folding->rules = rules;
    folding->rule_count = count;
    return true;
}

/* Characters come in ascending order. */
static bool add_rule(tw_folding *folding, uint32_t code, tw_fold_kind kind, const uint8_t *folded,
                     size_t size) {
    size_t page = code / TW_PAGE_CODES, known = folding->page_count;
    bool ok = true;
    if (page >= known) {
        folding->pages = tw_resize(folding->pages, page + 1, sizeof *folding->pages, &ok);
        if (!ok || !add_page(folding))
            return false;
        memset(folding->pages + known, 0, (page - known) * sizeof *folding->pages);
        folding->pages[page] = (uint16_t)(folding->rule_count / TW_PAGE_CODES - 1);
        folding->page_count = page + 1;
    }
    uint8_t *bytes = tw_grow(folding->bytes, &folding->capacity, folding->size + size, 1);
    if (!bytes)
        return false;
    folding->bytes = bytes;
    memcpy(bytes + folding->size, folded, size);
    folding->rules[folding->rule_count - TW_PAGE_CODES + code % TW_PAGE_CODES] =
        (tw_fold_rule){.kind = kind, .size = (uint32_t)size, .position = (uint32_t)folding->size};
    folding->size += size;
    return true;
}

/* Chooses what to do with a character of `length` bytes, and notes its width. */
static tw_fold_kind choose_rule(const tw_folding *folding, alphabet *letters, uint32_t code,
                                size_t length, const uint8_t *folded, size_t size) {
    if (!size)
        return tw_is_accent(code) ? TW_FOLD_ACCENT : TW_FOLD_IGNORE;
    uint32_t piece = 0;
    size_t pieces = 0;
    for (size_t at = 0; at < size; pieces++) {
        at += (size_t)TW_MAX(tw_utf8_decode(folded + at, size - at, &piece), 1);
        if (!letters->widths[piece])
            return TW_FOLD_KEEP;
    }
    letters->widths[piece] = (uint8_t)TW_MAX(letters->widths[piece], length);
    if (pieces == 1 && piece == ' ')
        return TW_FOLD_SPACE;
    if (folding->is_loose &&
        (pieces > 1 || tw_is_word_character(piece) != tw_is_word_character(code) ||
         tw_is_spaceless(piece) != tw_is_spaceless(code) || piece == '-' || piece == '.' ||
         tw_is_hangul(piece)))
        return TW_FOLD_IRREGULAR;
    return size == length ? TW_FOLD_PATCH : TW_FOLD_REPLACE;
}

static bool add_rules(tw_folding *folding, alphabet *letters) {
    uint32_t (*next)(uint32_t) = folding->is_loose ? tw_next_loose : tw_next_to_fold;
    tw_buckets buckets = {0};
    for (uint32_t code = next(0x80); code < TW_CODE_END; code = next(code + 1)) {
        uint8_t source[TW_UTF8_MAX_BYTES], folded[TW_MAX_LOOSE_BYTES];
        size_t length = tw_utf8_encode(code, source);
        size_t size =
            folding->is_loose ? tw_loose_read(code, folded) : tw_utf8_encode(tw_fold(code), folded);
        tw_fold_kind kind = choose_rule(folding, letters, code, length, folded, size);
        if (kind == TW_FOLD_KEEP)
            continue;
        if (!add_rule(folding, code, kind, folded, size))
            return false;
        tw_buckets_add(&buckets, source, length);
    }
    tw_buckets_fill(&buckets, letters->leads, &folding->triples);
    return true;
}

tw_folding *tw_folding_new(bool is_loose, const tw_keys *const *key_sets, size_t count) {
    tw_folding *folding = calloc(1, sizeof *folding);
    alphabet letters = {.widths = calloc(TW_CODE_END, 1)};
    bool ok = folding && letters.widths && add_page(folding);
    if (ok) {
        folding->is_loose = is_loose;
        for (size_t at = 0; at < count; at++)
            collect_alphabet(folding, &letters, key_sets[at]);
        folding->has_spaces = is_loose && letters.widths[' '];
        for (uint8_t byte = 0; byte < 0x80; byte++)
            if (tw_is_space(byte) || !letters.before_space[tw_lower(byte)])
                tw_byte_set_add(&folding->never_spaced, byte);
        ok = add_rules(folding, &letters);
    }
    for (size_t at = 0; ok && at < count; at++)
        measure_sources(folding, &letters, key_sets[at]);
    free(letters.widths);
    if (ok)
        return folding;
    tw_folding_free(folding);
    return NULL;
}

void tw_folding_free(tw_folding *folding) {
    if (!folding)
        return;
    free(folding->pages);
    free(folding->rules);
    free(folding->bytes);
    free(folding);
}

size_t tw_folding_bytes(const tw_folding *folding) {
    return sizeof *folding + folding->page_count * sizeof *folding->pages +
           folding->rule_capacity * sizeof *folding->rules + folding->capacity;
}
