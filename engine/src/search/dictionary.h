/* A dictionary is all that it takes to find some byte strings in a text: their keys, an automaton,
 * and plans of prefilters. It knows nothing of patterns, Unicode, tags or streams. It is immutable,
 * and each thread reads it through a searcher of its own. */
#ifndef TRAWL_SEARCH_DICTIONARY_H
#define TRAWL_SEARCH_DICTIONARY_H

#include "prefilter/plan.h"

typedef enum tw_form {
    TW_FORM_KMP,
    TW_FORM_FULL,
    TW_FORM_MIXED, /* compact, with rows for the shallow states */
    TW_FORM_COMPACT,
    TW_FORM_LAZY
} tw_form;

/* Keys that one automaton can find: all exact, or all caseless. */
typedef struct tw_key_set {
    tw_keys keys;
    tw_form form;
    tw_automaton automaton; /* of the full, mixed and compact forms */
    int32_t *kmp_table;
} tw_key_set;

typedef struct tw_dictionary {
    const tw_tier *tier;
    size_t key_set_count;
    uint32_t longest;   /* of all keys */
    uint64_t states;    /* of the automata, whether built or not */
    size_t lazy_budget; /* for each key set */
    tw_key_set key_sets[TW_MAX_KEY_SETS];

    const tw_costs *costs;
    int64_t automaton_cost; /* for each byte, until a searcher knows better */
    tw_key_pool pool;
    tw_neighbours neighbours;
    tw_plan *general_plan; /* NULL if the options forbid prefilters */
    tw_plan *hopeful_plan; /* faster on text that is unlike the keys; may be NULL */
    bool may_learn;
} tw_dictionary;

/* Takes over one or two sets of keys, even if it fails; the dictionary must be freed either way.
 * The options have their budgets filled in, with this dictionary's share. `neighbours` may be
 * NULL. The dictionary must not be moved afterwards. */
trawl_status tw_dictionary_build(tw_dictionary *dictionary, tw_keys *keys, size_t key_set_count,
                                 const tw_neighbours *neighbours, const tw_tier *tier,
                                 const trawl_compile_options *options, trawl_error *error);

/* Accepts a zeroed dictionary. */
void tw_dictionary_free(tw_dictionary *dictionary);

size_t tw_dictionary_bytes(const tw_dictionary *dictionary);

#endif
