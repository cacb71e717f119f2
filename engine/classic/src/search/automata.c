/* Aho-Corasick, as three ways to walk the engine's automaton. */
#include "search/matchers.h"

static void report_chain(const classic_search *search, uint32_t output, size_t end) {
    const tw_output *outputs = search->automaton.outputs;
    for (; output != TW_NO_OUTPUT; output = outputs[output].shorter)
        classic_report(search, outputs[output].key, end);
}

static void rest_at(classic_search *search, uint32_t node) {
    search->node = node;
    search->matched = search->automaton.nodes[node].depth;
}

/* Follows failure links until there is a goto edge for the byte. */
void classic_ac_fail(classic_search *search, const uint8_t *text, size_t size) {
    const tw_node *nodes = search->automaton.nodes;
    uint32_t node = search->node;
    for (size_t at = 0; at < size;) {
        uint32_t child = tw_automaton_child(&search->automaton, node, text[at]);
        if (classic_note(search, nodes[node].depth, (ptrdiff_t)at, child != TW_ROOT_NODE)) {
            node = child;
            report_chain(search, nodes[node].output, ++at);
        } else if (node == TW_ROOT_NODE) {
            at++;
        } else {
            node = nodes[node].failure;
        }
    }
    rest_at(search, node);
}

static uint32_t depth_of(const tw_automaton *automaton, tw_state state) {
    return automaton->nodes[tw_state_node(automaton, state)].depth;
}

/* One look-up a byte. For ac-opt every cell of the table is known; for ac-memo none is at first,
 * and the step works a cell out by goto edges and failure links and keeps it. */
void classic_ac_delta(classic_search *search, const uint8_t *text, size_t size) {
    tw_automaton *automaton = &search->automaton;
    const bool is_watched = search->observer.on_step != NULL;
    tw_state state = automaton->nodes[search->node].state;
    for (size_t at = 0; at < size; at++) {
        tw_state next = tw_automaton_step(automaton, state, text[at]);
        if (is_watched) {
            uint32_t depth = depth_of(automaton, state);
            classic_note(search, depth, (ptrdiff_t)at, depth_of(automaton, next) > depth);
        }
        state = next;
        if (tw_state_accepts(state))
            report_chain(search, tw_state_output(automaton, state), at + 1);
    }
    search->effort.steps += is_watched ? 0 : size;
    search->effort.setup = automaton->misses;
    rest_at(search, tw_state_node(automaton, state));
}
