#include "automaton/tables.h"

enum {
    LEAST_GROWTH_DIVISOR = 8
};

static size_t bytes_for(const tw_automaton *automaton, size_t cells, size_t nodes, size_t outputs) {
    return cells * sizeof *automaton->cells +
           nodes * (TW_NODE_BYTES + (automaton->ranges ? sizeof(tw_key_range) : 0)) +
           outputs * TW_OUTPUT_BYTES;
}

size_t tw_automaton_bytes(const tw_automaton *automaton) {
    return bytes_for(automaton, automaton->cell_capacity, automaton->node_capacity,
                     automaton->output_capacity);
}

size_t tw_automaton_used_bytes(const tw_automaton *automaton) {
    return bytes_for(automaton, automaton->cell_count, automaton->node_count,
                     automaton->output_count);
}

size_t tw_automaton_grown(const tw_automaton *automaton, size_t capacity, size_t needed,
                          size_t item_size) {
    size_t room = tw_less(automaton->byte_budget, tw_automaton_bytes(automaton));
    size_t step = TW_MIN(capacity, room / 4 * 3 / item_size);
    return TW_MAX(needed, capacity + TW_MAX(step, capacity / LEAST_GROWTH_DIVISOR));
}
