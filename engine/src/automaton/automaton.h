/* Building the automaton of automaton/tables.h, and stepping through it. */
#ifndef TRAWL_AUTOMATON_AUTOMATON_H
#define TRAWL_AUTOMATON_AUTOMATON_H

#include "automaton/trie.h"

/* Makes the root. Rows may take `row_bytes`; the root gets one in any case. This and completing
 * return false when out of memory, and the automaton must be freed all the same. */
bool tw_automaton_init(tw_automaton *automaton, const tw_keys *keys, unsigned variant,
                       size_t row_bytes);

/* Makes every node and state and fills every row. Nodes are numbered breadth first. */
bool tw_automaton_complete(tw_automaton *automaton);

/* The same in steps, so that a compile can be cancelled between them. Each step takes up to `count`
 * nodes from `*next` on, which starts at 0. The work is done when that reaches `node_count`. */
bool tw_automaton_complete_some(tw_automaton *automaton, size_t *next, size_t count);

void tw_automaton_free(tw_automaton *automaton);

/* What a complete automaton takes without rows, and what rows for all its states add. */
uint64_t tw_automaton_compact_bytes(const tw_keys *keys);
uint64_t tw_automaton_row_bytes(const tw_keys *keys);

/* The step by goto edges and failure links. It may move `cells`. */
tw_state tw_automaton_miss(tw_automaton *automaton, tw_state state, uint8_t byte);

static inline tw_state tw_automaton_step(tw_automaton *automaton, tw_state state, uint8_t byte) {
    tw_state next = automaton->cells[(size_t)state + 1 + automaton->keys->classes[byte]];
    return TW_UNLIKELY(next & TW_UNKNOWN) ? tw_automaton_miss(automaton, state, byte) : next;
}

#endif
