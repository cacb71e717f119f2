/* The automaton's states and rows. */
#include "automaton/automaton.h"

#include "base/memory.h"

#include <stdlib.h>

enum {
    STATE_CELLS = 3, /* the node, the output, and one that may be skipped to make the state odd */
    LINE_CELLS = 16,
    BARE_SLAB_CELLS = 1024
};

static size_t row_cells(const tw_keys *keys) {
    size_t cells = keys->class_count + STATE_CELLS;
    return keys->class_count > LINE_CELLS ? (cells + LINE_CELLS - 1) / LINE_CELLS * LINE_CELLS
                                          : cells;
}

static bool reserve_cells(tw_automaton *automaton, size_t needed) {
    if (needed <= automaton->cell_capacity)
        return true;
    size_t capacity =
        tw_automaton_grown(automaton, automaton->cell_capacity, needed, sizeof(uint32_t));
    capacity = tw_table_bytes(capacity * sizeof(uint32_t)) / sizeof(uint32_t);
    uint32_t *cells = needed < TW_UNKNOWN ? tw_table_new(capacity * sizeof *cells) : NULL;
    if (!cells) {
        automaton->failed = true;
        return false;
    }
    if (automaton->cells)
        memcpy(cells, automaton->cells, automaton->cell_count * sizeof *cells);
    free(automaton->cells);
    automaton->cells = cells;
    automaton->cell_capacity = capacity;
    return true;
}

static bool add_unknown_cells(tw_automaton *automaton, size_t count) {
    if (!reserve_cells(automaton, automaton->cell_count + count))
        return false;
    memset(automaton->cells + automaton->cell_count, 0xff, count * sizeof *automaton->cells);
    automaton->cell_count += count;
    return true;
}

static tw_state first_state_in(size_t cell, bool accepts) {
    return (tw_state)(cell + 1 + ((cell + 1 + accepts) & 1));
}

/* These two return 0 when out of memory. */
static tw_state place_with_row(tw_automaton *automaton, bool accepts) {
    size_t first = automaton->cell_count;
    /* A long row begins a cache line, which then holds the output and the commonest classes. */
    size_t skipped = automaton->keys->class_count > LINE_CELLS ? -first % LINE_CELLS : 0;
    tw_state state = first_state_in(first + skipped, accepts);
    size_t end = (size_t)state + 1 + automaton->keys->class_count;
    return add_unknown_cells(automaton, end - first) ? state : 0;
}

static tw_state place_bare(tw_automaton *automaton, bool accepts) {
    if (automaton->bare_end - automaton->next_bare < STATE_CELLS) {
        size_t first = automaton->cell_count;
        if (!add_unknown_cells(automaton, BARE_SLAB_CELLS + automaton->keys->class_count))
            return 0;
        automaton->next_bare = first;
        automaton->bare_end = first + BARE_SLAB_CELLS;
    }
    tw_state state = first_state_in(automaton->next_bare, accepts);
    automaton->next_bare = (size_t)state + 1;
    return state;
}

static tw_state state_of(tw_automaton *automaton, uint32_t number) {
    tw_node *node = &automaton->nodes[number];
    if (node->state)
        return node->state;
    bool accepts = node->output != TW_NO_OUTPUT;
    bool has_row = number == TW_ROOT_NODE || automaton->cell_count < automaton->row_budget;
    tw_state state = has_row ? place_with_row(automaton, accepts) : place_bare(automaton, accepts);
    if (!state)
        return TW_ROOT_STATE;
    automaton->cells[state - 1] = TW_UNKNOWN | number;
    automaton->cells[state] = TW_UNKNOWN | node->output;
    if (has_row && automaton->keys->has_unused_bytes)
        automaton->cells[state + 1] = TW_ROOT_STATE;
    node->has_row = has_row;
    return node->state = state;
}

bool tw_automaton_init(tw_automaton *automaton, const tw_keys *keys, unsigned variant,
                       size_t row_bytes) {
    *automaton = (tw_automaton){.keys = keys, .variant = variant};
    automaton->row_budget = TW_MIN(row_bytes / sizeof *automaton->cells, TW_UNKNOWN / 2);
    if (tw_trie_init(automaton))
        state_of(automaton, TW_ROOT_NODE);
    return !automaton->failed;
}

tw_state tw_automaton_miss(tw_automaton *automaton, tw_state state, uint8_t byte) {
    automaton->misses++;
    uint32_t node = tw_state_node(automaton, state);
    uint8_t label = tw_keys_spell(automaton->keys, byte);
    tw_state next = state_of(automaton, tw_trie_next(automaton, node, label));
    if (automaton->nodes[node].has_row)
        automaton->cells[(size_t)state + 1 + automaton->keys->classes[byte]] = next;
    return next;
}

/* A node's failure target is shallower, so it has a row if the node has, and that is filled. */
static void fill_row(tw_automaton *automaton, uint32_t number) {
    const tw_keys *keys = automaton->keys;
    const tw_node *node = &automaton->nodes[number];
    uint32_t *row = automaton->cells + node->state + 1;
    if (number == TW_ROOT_NODE)
        for (size_t column = 0; column < keys->class_count; column++)
            row[column] = TW_ROOT_STATE;
    else
        memcpy(row, automaton->cells + automaton->nodes[node->failure].state + 1,
               keys->class_count * sizeof *row);
    for (uint32_t child = node->children; child < node->children + node->child_count; child++)
        row[keys->classes[automaton->labels[child]]] = automaton->nodes[child].state;
}

/* Each slab of states without rows ends in a row's worth of unknown cells. */
static uint64_t bare_cells(const tw_keys *keys) {
    uint64_t slabs = keys->prefixes / (BARE_SLAB_CELLS / STATE_CELLS) + 1;
    return slabs * (BARE_SLAB_CELLS + keys->class_count);
}

static bool reserve_all(tw_automaton *automaton) {
    const tw_keys *keys = automaton->keys;
    uint64_t cells = tw_automaton_row_bytes(keys) / sizeof *automaton->cells;
    if (cells > automaton->row_budget)
        cells = automaton->row_budget + bare_cells(keys) + 2 * row_cells(keys);
    return reserve_cells(automaton, cells) &&
           tw_trie_reserve(automaton, keys->prefixes, keys->distinct + 1);
}

bool tw_automaton_complete_some(tw_automaton *automaton, size_t *next, size_t count) {
    if (*next == 0 && !reserve_all(automaton))
        return false;
    for (; count && *next < automaton->node_count && !automaton->failed; count--) {
        const uint32_t node = (uint32_t)(*next)++;
        uint32_t child = (uint32_t)automaton->node_count;
        tw_trie_expand(automaton, node);
        for (; child < automaton->node_count; child++) {
            tw_trie_link(automaton, node, child);
            state_of(automaton, child);
        }
        if (automaton->nodes[node].has_row)
            fill_row(automaton, node);
    }
    if (*next == automaton->node_count) {
        free(automaton->ranges);
        automaton->ranges = NULL;
    }
    return !automaton->failed;
}

bool tw_automaton_complete(tw_automaton *automaton) {
    size_t next = 0;
    return tw_automaton_complete_some(automaton, &next, SIZE_MAX);
}

void tw_automaton_free(tw_automaton *automaton) {
    free(automaton->cells);
    free(automaton->nodes);
    free(automaton->labels);
    free(automaton->ranges);
    free(automaton->outputs);
    free(automaton->bursts);
    *automaton = (tw_automaton){0};
}

uint64_t tw_automaton_compact_bytes(const tw_keys *keys) {
    return keys->prefixes * TW_NODE_BYTES + keys->distinct * TW_OUTPUT_BYTES +
           bare_cells(keys) * sizeof(uint32_t);
}

uint64_t tw_automaton_row_bytes(const tw_keys *keys) {
    return keys->prefixes * row_cells(keys) * sizeof(uint32_t);
}
