/* Growing the automaton's nodes: goto edges, failure links and outputs. Running out of memory sets
 * the automaton's `failed`. */
#ifndef TRAWL_AUTOMATON_TRIE_H
#define TRAWL_AUTOMATON_TRIE_H

#include "automaton/tables.h"

bool tw_trie_init(tw_automaton *automaton);
bool tw_trie_reserve(tw_automaton *automaton, size_t nodes, size_t outputs);

/* The goto edge for a label; TW_ROOT_NODE if there is none. */
uint32_t tw_automaton_child(tw_automaton *automaton, uint32_t node, uint8_t label);

/* Makes a node's children, not yet linked. */
void tw_trie_expand(tw_automaton *automaton, uint32_t node);

/* Finds the failure link and the output of a child of a linked node. */
void tw_trie_link(tw_automaton *automaton, uint32_t parent, uint32_t child);

/* The node that follows a linked node on a label. It is linked too. */
uint32_t tw_trie_next(tw_automaton *automaton, uint32_t node, uint8_t label);

#endif
