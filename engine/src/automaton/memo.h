/* The automata that one scanner uses for one set of keys, kept within a memory budget. */
#ifndef TRAWL_AUTOMATON_MEMO_H
#define TRAWL_AUTOMATON_MEMO_H

#include "automaton/automaton.h"

/* A number above 0 that no other call in the process returns. */
uint64_t tw_new_edition(void);

typedef struct tw_memo_slot {
    tw_automaton automaton;
    uint64_t edition;      /* states mean nothing in another one; 0 if the slot is empty */
    uint64_t text_bytes;   /* read with this edition */
    uint64_t rows_ran_out; /* the count of misses when last there were rows to give */
    bool shared;           /* a copy of the set's complete automaton */
} tw_memo_slot;

typedef struct tw_memo {
    const tw_keys *keys;
    size_t budget;
    tw_memo_slot slots[TW_FLAVORS];
} tw_memo;

/* `complete` is the set's automaton of the plain flavor, or NULL. */
void tw_memo_init(tw_memo *memo, const tw_keys *keys, const tw_automaton *complete, size_t budget);
void tw_memo_free(tw_memo *memo);
size_t tw_memo_bytes(const tw_memo *memo);

/* The automaton with which to read the next `size` bytes; NULL when out of memory. It may be a new
 * edition. */
tw_memo_slot *tw_memo_open(tw_memo *memo, unsigned flavor, size_t size);

#endif
