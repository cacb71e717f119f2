/* The Aho-Corasick automaton, in one structure for all its forms.
 *
 * Nodes are the trie with its goto edges and failure links. They are made from the sorted keys
 * when they are first needed. Cells are the delta table: a state has a row, or goes without once
 * the budget is spent, and a cell of a row is either the next state or still unknown.
 *
 *   full      tw_automaton_complete, with a budget that gives every state a row
 *   compact   tw_automaton_complete, with rows for the shallowest states only
 *   memoised  no completion: each step that finds an unknown cell works it out and keeps it
 *
 * A complete automaton's arrays are never written again, so scanners share them through copies of
 * the struct. */
#ifndef TRAWL_AUTOMATON_TABLES_H
#define TRAWL_AUTOMATON_TABLES_H

#include "keys/keys.h"

/* A state is an index into the cells, and is odd if some key ends there:
 *
 *   cells[state - 1]          TW_UNKNOWN | its node
 *   cells[state]              TW_UNKNOWN | its output
 *   cells[state + 1 + class]  the next state, or anything with TW_UNKNOWN set
 *
 * States without rows lie close together, so what would be their rows is all TW_UNKNOWN too. That
 * leaves a step one test to make, whatever the form. */
typedef uint32_t tw_state;

#define TW_UNKNOWN 0x80000000u

enum {
    TW_ROOT_NODE = 0,
    TW_ROOT_STATE = 2,
    TW_NO_OUTPUT = 0,
    TW_BURST_MATCHES = 4
};

/* Variations for the leftmost modes. They hold only if no match can be rejected afterwards. */
enum {
    /* Drops each key that has a prefix with a lower pattern index, since mode FIRST never reports
     * it. Among the rest, the longest at a start is also the first. */
    TW_VARIANT_PRUNED = 1,
    /* A node where a key ends fails to the root, which forgets every start inside that match. So a
     * state has one output, the leftmost-longest choice so far, and overlaps cost nothing. */
    TW_VARIANT_LEFTMOST = 2,
    TW_VARIANTS = 4
};

typedef struct tw_node {
    uint32_t depth;
    uint32_t children; /* the first one; they are consecutive, in the order of their labels */
    uint32_t failure;
    uint32_t output; /* of the longest key that is a suffix */
    tw_state state;  /* 0 until it has one */
    uint16_t child_count;
    bool linked : 1; /* `failure` and `output` are known */
    bool expanded : 1;
    bool has_row : 1;
} tw_node;

/* The keys under a node. Needed only while nodes are still being made. */
typedef struct tw_key_range {
    uint32_t first, end;
    uint32_t best_prefix; /* the lowest pattern index among the keys above the node */
} tw_key_range;

/* A key that ends at a state, in a chain from the longest such key to the shortest. */
typedef struct tw_output {
    uint32_t key;
    uint32_t length;
    uint32_t shorter;
    uint32_t leap; /* further along the chain, spaced so that a search takes logarithmic time */
    uint32_t rank; /* how many outputs the chain has from here */
} tw_output;

/* The same chain spelled out, so that dense matches are copied without a branch. */
typedef struct tw_burst {
    uint32_t patterns[TW_BURST_MATCHES];
    uint16_t lengths[TW_BURST_MATCHES];
    uint32_t count;  /* above TW_BURST_MATCHES if they do not fit */
    uint32_t length; /* of the first, in full */
} tw_burst;

typedef struct tw_automaton {
    const tw_keys *keys;
    unsigned variant;
    size_t byte_budget; /* no limit, but arrays grow in small steps near it and beyond */

    uint32_t *cells;
    size_t cell_count, cell_capacity;
    size_t row_budget;          /* rows are given out while there are fewer cells than this */
    size_t next_bare, bare_end; /* free cells for states without rows */

    tw_node *nodes;
    uint8_t *labels; /* of the edge into each node */
    tw_key_range *ranges;
    size_t node_count, node_capacity;

    tw_output *outputs;
    tw_burst *bursts;
    size_t output_count, output_capacity;

    uint64_t misses; /* steps that found an unknown cell */
    uint64_t work;   /* nodes made, and failure links followed to link them */
    bool failed;     /* memory ran out: steps are safe but wrong from then on */
} tw_automaton;

enum {
    TW_NODE_BYTES = sizeof(tw_node) + sizeof(uint8_t),
    TW_OUTPUT_BYTES = sizeof(tw_output) + sizeof(tw_burst)
};

/* What it has allocated, and how much of that is filled. */
size_t tw_automaton_bytes(const tw_automaton *automaton);
size_t tw_automaton_used_bytes(const tw_automaton *automaton);

/* The next capacity for one of its arrays: twice the last, but less near `byte_budget`. */
size_t tw_automaton_grown(const tw_automaton *automaton, size_t capacity, size_t needed,
                          size_t item_size);

static inline bool tw_state_accepts(tw_state state) {
    return state & 1;
}

static inline uint32_t tw_state_node(const tw_automaton *automaton, tw_state state) {
    return automaton->cells[state - 1] & ~TW_UNKNOWN;
}

static inline uint32_t tw_state_output(const tw_automaton *automaton, tw_state state) {
    return automaton->cells[state] & ~TW_UNKNOWN;
}

#endif
