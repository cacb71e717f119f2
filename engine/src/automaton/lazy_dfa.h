/* The automata that one scanner uses for one set of keys, kept within a memory budget. */
#ifndef TRAWL_AUTOMATON_LAZY_DFA_H
#define TRAWL_AUTOMATON_LAZY_DFA_H

#include "automaton/automaton.h"

/* A number above 0 that no other call in the process returns. */
uint64_t tw_new_generation(void);

typedef struct tw_lazy_slot {
    tw_automaton automaton;
    uint64_t generation;   /* states mean nothing in another one; 0 if the slot is empty */
    uint64_t text_bytes;   /* read with this generation */
    uint64_t rows_ran_out; /* the count of misses when last there were rows to give */
    bool shared;           /* a copy of the set's complete automaton */
} tw_lazy_slot;

typedef struct tw_lazy_dfa {
    const tw_keys *keys;
    size_t budget;
    tw_lazy_slot slots[TW_VARIANTS];
} tw_lazy_dfa;

/* `complete` is the set's automaton of the plain variant, or NULL. */
void tw_lazy_dfa_init(tw_lazy_dfa *dfa, const tw_keys *keys, const tw_automaton *complete,
                      size_t budget);
void tw_lazy_dfa_free(tw_lazy_dfa *dfa);
size_t tw_lazy_dfa_bytes(const tw_lazy_dfa *dfa);

/* The automaton with which to read the next `size` bytes; NULL when out of memory. It may be a new
 * generation. */
tw_lazy_slot *tw_lazy_dfa_open(tw_lazy_dfa *dfa, unsigned variant, size_t size);

#endif
