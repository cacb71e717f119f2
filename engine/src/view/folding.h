/* The views of Unicode case and loose case.
 *
 * Folding every character of a text would cost more than searching it. But a character matters only
 * if it is ignored, or if some key holds all that it folds to: any other is in no match, folded or
 * not. So each set has its own table of the characters that matter, and a vector test finds them.
 * For a list of English words, Russian and Chinese text then passes untouched. A-Z are left to the
 * search, whose keys are caseless.
 *
 * White space is treated the same way. Loose case reads each line end as a space, but that matters
 * only where some key has a space between the same letters. Elsewhere it is left as it is. */
#ifndef TRAWL_VIEW_FOLDING_H
#define TRAWL_VIEW_FOLDING_H

#include "base/utf8.h"
#include "keys/keys.h"
#include "simd/byte_set.h"

enum {
    TW_PAGE_CODES = 64, /* the characters whose UTF-8 differs in the last byte only */
    /* Loose case drops at most this many characters in a row. Each further one ends any match. */
    TW_MAX_GAP_CHARACTERS = 256,
    TW_MAX_GAP_BYTES = TW_MAX_GAP_CHARACTERS * TW_UTF8_MAX_BYTES,
    TW_LETTER_CODES = 32
};

typedef enum tw_fold_kind {
    TW_FOLD_KEEP,
    TW_FOLD_PATCH,     /* to one character of the same length */
    TW_FOLD_REPLACE,   /* to one of another length */
    TW_FOLD_IRREGULAR, /* to several, or to one that boundaries treat differently */
    TW_FOLD_SPACE,
    TW_FOLD_ACCENT,
    TW_FOLD_IGNORE
} tw_fold_kind;

typedef struct tw_fold_rule {
    uint32_t kind : 3;
    uint32_t size : 7;
    uint32_t position : 22; /* of what it folds to, in the table's `bytes` */
} tw_fold_rule;

typedef struct tw_folding {
    bool is_loose;
    bool has_spaces;      /* loose case, and a key holds a space */
    bool has_stray_bytes; /* a key is not UTF-8, so it could match part of a character */
    tw_triples triples;   /* passes the start of every character that has a rule */

    /* Around the spaces of the keys: the ASCII that precedes none, and for each two bytes that
     * precede one, a bit for each byte that follows it. Those go by tw_letter_code. */
    tw_byte_set never_spaced;
    uint32_t after_space[TW_LETTER_CODES][TW_LETTER_CODES];

    uint16_t *pages; /* where in `rules` each page is, in pages; page 0 has no rules */
    size_t page_count;
    tw_fold_rule *rules;
    size_t rule_count, rule_capacity;
    uint8_t *bytes;
    size_t size, capacity;

    size_t longest_source; /* the most bytes of text that fold to one key */
} tw_folding;

/* The table for these sets of folded keys. NULL when out of memory. */
tw_folding *tw_folding_new(bool is_loose, const tw_keys *const *key_sets, size_t count);

void tw_folding_free(tw_folding *folding);
size_t tw_folding_bytes(const tw_folding *folding);

/* Tells the letters apart, but not their cases. */
static inline unsigned tw_letter_code(uint8_t byte) {
    return byte % TW_LETTER_CODES;
}

static inline tw_fold_rule tw_folding_rule(const tw_folding *folding, uint32_t code) {
    size_t page = code / TW_PAGE_CODES;
    page = page < folding->page_count ? folding->pages[page] : 0;
    return folding->rules[page * TW_PAGE_CODES + code % TW_PAGE_CODES];
}

#endif
