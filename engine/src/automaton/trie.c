#include "automaton/trie.h"

#include "base/memory.h"

enum {
    FEW_CHILDREN = 8
};

static bool reserve_nodes(tw_automaton *automaton, size_t needed) {
    if (needed <= automaton->node_capacity)
        return true;
    size_t capacity = tw_automaton_grown(automaton, automaton->node_capacity, needed,
                                         sizeof(tw_node) + sizeof(uint8_t) + sizeof(tw_key_range));
    bool ok = true;
    automaton->nodes = tw_resize(automaton->nodes, capacity, sizeof(tw_node), &ok);
    automaton->labels = tw_resize(automaton->labels, capacity, sizeof(uint8_t), &ok);
    automaton->ranges = tw_resize(automaton->ranges, capacity, sizeof(tw_key_range), &ok);
    automaton->node_capacity = ok ? capacity : automaton->node_capacity;
    return ok;
}

static bool reserve_outputs(tw_automaton *automaton, size_t needed) {
    if (needed <= automaton->output_capacity)
        return true;
    size_t capacity = tw_automaton_grown(automaton, automaton->output_capacity, needed,
                                         sizeof(tw_output) + sizeof(tw_burst));
    bool ok = true;
    automaton->outputs = tw_resize(automaton->outputs, capacity, sizeof(tw_output), &ok);
    automaton->bursts = tw_resize(automaton->bursts, capacity, sizeof(tw_burst), &ok);
    automaton->output_capacity = ok ? capacity : automaton->output_capacity;
    return ok;
}

bool tw_trie_reserve(tw_automaton *automaton, size_t nodes, size_t outputs) {
    if (nodes >= TW_UNKNOWN || !reserve_nodes(automaton, nodes) ||
        !reserve_outputs(automaton, outputs))
        automaton->failed = true;
    return !automaton->failed;
}

bool tw_trie_init(tw_automaton *automaton) {
    if (!tw_trie_reserve(automaton, 1, 1))
        return false;
    automaton->nodes[TW_ROOT_NODE] = (tw_node){.linked = true};
    automaton->labels[TW_ROOT_NODE] = 0;
    automaton->ranges[TW_ROOT_NODE] =
        (tw_key_range){0, (uint32_t)automaton->keys->count, UINT32_MAX};
    automaton->outputs[TW_NO_OUTPUT] = (tw_output){0};
    automaton->bursts[TW_NO_OUTPUT] = (tw_burst){0};
    automaton->node_count = automaton->output_count = 1;
    return true;
}

/* The end of the run of keys from `first` that have the same byte at `depth`. */
static uint32_t end_of_label(const tw_keys *keys, uint32_t first, uint32_t end, uint32_t depth) {
    uint8_t label = tw_key_text(keys, first)[depth];
    uint32_t reach = 1;
    for (; reach < end - first && tw_key_text(keys, first + reach)[depth] == label; reach *= 2)
        first += reach;
    end = TW_MIN(end, first + reach);
    while (end - first > 1) {
        uint32_t middle = first + (end - first) / 2;
        if (tw_key_text(keys, middle)[depth] == label)
            first = middle;
        else
            end = middle;
    }
    return end;
}

void tw_trie_expand(tw_automaton *automaton, uint32_t node) {
    const tw_keys *keys = automaton->keys;
    tw_key_range rest = automaton->ranges[node];
    uint32_t depth = automaton->nodes[node].depth;
    for (; rest.first < rest.end && tw_key_length(keys, rest.first) == depth; rest.first++)
        rest.best_prefix = TW_MIN(rest.best_prefix, (uint32_t)keys->items[rest.first].pattern);
    size_t first_child = automaton->node_count;
    size_t most = first_child + TW_MIN(rest.end - rest.first, keys->class_count);
    if (!tw_trie_reserve(automaton, TW_MIN(most, keys->prefixes), 0))
        return;
    while (rest.first < rest.end) {
        size_t child = automaton->node_count++;
        uint32_t end = end_of_label(keys, rest.first, rest.end, depth);
        automaton->nodes[child] = (tw_node){.depth = depth + 1};
        automaton->labels[child] = tw_key_text(keys, rest.first)[depth];
        automaton->ranges[child] = (tw_key_range){rest.first, end, rest.best_prefix};
        rest.first = end;
    }
    tw_node *parent = &automaton->nodes[node];
    parent->children = (uint32_t)first_child;
    parent->child_count = (uint16_t)(automaton->node_count - first_child);
    parent->expanded = true;
    automaton->work += parent->child_count;
}

uint32_t tw_automaton_child(tw_automaton *automaton, uint32_t node, uint8_t label) {
    if (!automaton->nodes[node].expanded)
        tw_trie_expand(automaton, node);
    const tw_node *parent = &automaton->nodes[node];
    const uint8_t *labels = automaton->labels + parent->children;
    if (parent->child_count > FEW_CHILDREN) {
        const uint8_t *found = memchr(labels, label, parent->child_count);
        return found ? parent->children + (uint32_t)(found - labels) : TW_ROOT_NODE;
    }
    for (uint32_t at = 0; at < parent->child_count; at++)
        if (labels[at] == label)
            return parent->children + at;
    return TW_ROOT_NODE;
}

static bool ends_key(const tw_automaton *automaton, uint32_t node) {
    const tw_key_range *range = &automaton->ranges[node];
    return tw_key_length(automaton->keys, range->first) == automaton->nodes[node].depth &&
           (!(automaton->variant & TW_VARIANT_PRUNED) ||
            automaton->keys->items[range->first].pattern < range->best_prefix);
}

static void add_to_burst(tw_burst *burst, uint32_t pattern, uint32_t length) {
    if (burst->count < TW_BURST_MATCHES) {
        burst->patterns[burst->count] = pattern;
        burst->lengths[burst->count] = (uint16_t)length;
    }
    burst->count++;
}

static tw_burst spell_out(const tw_keys *keys, const tw_output *output, const tw_burst *shorter) {
    tw_burst burst = {.length = output->length};
    const tw_key *key = &keys->items[output->key];
    do
        add_to_burst(&burst, key->pattern, output->length);
    while (key++->repeated && burst.count <= TW_BURST_MATCHES);
    for (uint32_t at = 0; at < TW_MIN(shorter->count, TW_BURST_MATCHES); at++)
        add_to_burst(&burst, shorter->patterns[at], shorter->lengths[at]);
    if (output->length > UINT16_MAX || shorter->count > TW_BURST_MATCHES)
        burst.count = TW_BURST_MATCHES + 1;
    return burst;
}

static uint32_t add_output(tw_automaton *automaton, uint32_t node, uint32_t shorter) {
    if (!tw_trie_reserve(automaton, 0, automaton->output_count + 1))
        return TW_NO_OUTPUT;
    tw_output *outputs = automaton->outputs;
    /* Skew-binary leaps: two of equal reach in a row are joined into one. */
    const tw_output *near = &outputs[shorter], *far = &outputs[near->leap];
    bool join = near->rank - far->rank == far->rank - outputs[far->leap].rank;
    uint32_t added = (uint32_t)automaton->output_count++;
    outputs[added] = (tw_output){.key = automaton->ranges[node].first,
                                 .length = automaton->nodes[node].depth,
                                 .shorter = shorter,
                                 .leap = join ? far->leap : shorter,
                                 .rank = near->rank + 1};
    automaton->bursts[added] =
        spell_out(automaton->keys, &outputs[added], &automaton->bursts[shorter]);
    return added;
}

/* Follows failure links from `*node` until one has an edge for the label, and leaves `*node` at
 * that edge's source. A known cell on the way gives the answer at once, already linked. */
static uint32_t follow(tw_automaton *automaton, uint32_t *node, uint8_t label, uint64_t *links) {
    size_t column = 1 + (size_t)automaton->keys->classes[label];
    for (;; *node = automaton->nodes[*node].failure, ++*links) {
        const tw_node *at = &automaton->nodes[*node];
        if (at->has_row && !(automaton->cells[at->state + column] & TW_UNKNOWN))
            return tw_state_node(automaton, automaton->cells[at->state + column]);
        uint32_t child = tw_automaton_child(automaton, *node, label);
        if (child != TW_ROOT_NODE || *node == TW_ROOT_NODE)
            return child;
    }
}

/* A node's failure target may be unlinked too, and so on. Those that wait are chained through their
 * `output` fields, since recursion could be as deep as a key is long. */
void tw_trie_link(tw_automaton *automaton, uint32_t parent, uint32_t child) {
    uint8_t label = automaton->labels[child];
    uint32_t waiting = TW_ROOT_NODE;
    while (!automaton->nodes[child].linked) {
        uint32_t failure = TW_ROOT_NODE;
        if (parent != TW_ROOT_NODE &&
            !((automaton->variant & TW_VARIANT_LEFTMOST) && ends_key(automaton, child))) {
            parent = automaton->nodes[parent].failure;
            failure = follow(automaton, &parent, label, &automaton->work);
        }
        automaton->nodes[child].failure = failure;
        automaton->nodes[child].output = waiting;
        waiting = child;
        child = failure;
    }
    while (waiting != TW_ROOT_NODE) {
        tw_node *node = &automaton->nodes[waiting];
        uint32_t next = node->output;
        node->output = automaton->nodes[node->failure].output;
        if (ends_key(automaton, waiting))
            node->output = add_output(automaton, waiting, node->output);
        node->linked = true;
        waiting = next;
    }
}

uint32_t tw_trie_next(tw_automaton *automaton, uint32_t node, uint8_t label) {
    uint64_t links = 0; /* the text pays for these: each one undoes a step down the trie */
    uint32_t next = follow(automaton, &node, label, &links);
    if (!automaton->nodes[next].linked)
        tw_trie_link(automaton, node, next);
    return next;
}
