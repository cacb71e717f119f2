/* The classes come from the columns of the aligned keys: for each distance before the split, the
 * bytes that any key has there. */
#include "prefilter/classes.h"

#include <math.h>

/* With fewer bits than this from all columns, nothing would be skipped. */
#define LEAST_CLASS_BITS 3.0f
#define BITS_WORTH_A_CLASS 2.0f

typedef struct byte_group {
    bool has[256];
} byte_group;

typedef struct columns {
    byte_group at[TW_MAX_BEHIND + 1]; /* by distance */
    uint32_t shortest_head;
    bool all_at_the_end; /* of their keys */
} columns;

static void survey(columns *found, const tw_split_keys *splits) {
    found->shortest_head = TW_MAX_BEHIND;
    found->all_at_the_end = true;
    for (size_t at = 0; at < splits->count; at++) {
        const tw_pooled_key key = tw_key_at(splits, at);
        const uint32_t head = splits->items[at].head;
        found->shortest_head = TW_MIN(found->shortest_head, head);
        found->all_at_the_end &= head == key.length;
        for (size_t distance = found->shortest_head; distance; distance--)
            found->at[distance].has[key.text[head - distance]] = true;
    }
    for (size_t distance = 1; splits->pool->folds && distance <= found->shortest_head; distance++) {
        bool *has = found->at[distance].has;
        for (unsigned small = 'a'; small <= 'z'; small++)
            has[small] = has[small ^ TW_CASE_BIT] = has[small] | has[small ^ TW_CASE_BIT];
    }
}

static unsigned group_size(const byte_group *group) {
    unsigned size = 0;
    for (unsigned byte = 0; byte < 256; byte++)
        size += group->has[byte];
    return size;
}

/* Whether the group is one byte, or two that differ in the case bit. */
static bool is_single(const byte_group *group, uint8_t *value, uint8_t *case_bit) {
    const unsigned size = group_size(group);
    if (size == 0 || size > 2)
        return false;
    const uint8_t lowest = (uint8_t)((const bool *)memchr(group->has, true, 256) - group->has);
    *case_bit = size == 2 ? TW_CASE_BIT : 0;
    *value = lowest | *case_bit;
    return size == 1 || (*value != lowest && group->has[*value]);
}

/* The columns, divided among classes. */
typedef struct division {
    unsigned count;
    uint64_t distances[TW_MAX_CLASSES]; /* a bit each */
    float bits;                         /* what they are worth, if all bytes are equally likely */
} division;

static byte_group union_of(const columns *found, uint64_t distances) {
    byte_group all = {0};
    for (; distances; distances &= distances - 1)
        for (unsigned byte = 0; byte < 256; byte++)
            all.has[byte] |= found->at[__builtin_ctzll(distances)].has[byte];
    return all;
}

static float worth(const columns *found, uint64_t distances) {
    const byte_group all = union_of(found, distances);
    return (float)__builtin_popcountll(distances) * (8 - log2f((float)group_size(&all)));
}

/* Moves some columns of the first class to a new one, if that is better than `best`. */
static void try_taking(division *best, division from, const columns *found, uint64_t taken) {
    taken &= from.distances[0];
    if (!taken || taken == from.distances[0])
        return;
    from.distances[0] &= ~taken;
    from.distances[from.count++] = taken;
    from.bits = 0;
    for (unsigned at = 0; at < from.count; at++)
        from.bits += worth(found, from.distances[at]);
    if (from.bits > best->bits)
        *best = from;
}

/* A new class may take a byte that all keys hold, every other byte as in UTF-16, or the last few as
 * in the letters that end a domain. Each must earn its pass over the text. */
static division choose_division(const columns *found, unsigned most) {
    const uint64_t all = (UINT64_C(2) << found->shortest_head) - 2;
    division best = {1, {all}, worth(found, all)};
    while (best.count < most) {
        division next = {.bits = best.bits + BITS_WORTH_A_CLASS};
        for (size_t distance = 1; distance <= found->shortest_head; distance++) {
            if (group_size(&found->at[distance]) > 2)
                continue;
            try_taking(&next, best, found, UINT64_C(1) << distance);
            try_taking(&next, best, found, (UINT64_C(1) << distance) - 1);
        }
        try_taking(&next, best, found, UINT64_C(0xaaaaaaaaaaaaaaaa));
        if (!next.count)
            break;
        best = next;
    }
    return best;
}

static uint8_t add_class(tw_classes *classes, const byte_group *group) {
    tw_class *class = &classes->classes[classes->class_count];
    class->is_ascii = !memchr(group->has + 128, true, 128);
    class->is_single = is_single(group, &class->value, &class->case_bit);
    for (unsigned byte = 0; byte < 256; byte++)
        if (group->has[byte])
            tw_byte_set_add(&class->members, (uint8_t)byte);
    return (uint8_t)classes->class_count++;
}

/* Up to `most` of the distances from 1 to `far`, evenly spread, as bits. */
static uint64_t spread_distances(size_t far, size_t most) {
    const size_t count = TW_MIN(far, most);
    uint64_t distances = 0;
    for (size_t at = 0; at < count; at++)
        distances |= UINT64_C(1) << (far - at * (far - 1) / TW_MAX(count - 1, 1));
    return distances;
}

/* A whole word must be followed by a byte that can be part of none. */
static void add_boundary_term(tw_classes *classes, const tw_neighbours *neighbours) {
    byte_group after;
    for (unsigned byte = 0; byte < 256; byte++)
        after.has[byte] = !neighbours->never_after[byte];
    if (group_size(&after) < 256 && after.has[TW_END_PADDING])
        classes->terms[classes->term_count++] = (tw_term){add_class(classes, &after), 0};
}

static bool fill_classes(tw_screen *screen, const columns *found, const tw_neighbours *neighbours) {
    tw_classes *classes = &screen->classes;
    screen->behind = found->shortest_head;
    screen->ahead = 65; /* it classifies in whole words */
    if (neighbours && found->all_at_the_end)
        add_boundary_term(classes, neighbours);
    const division chosen = choose_division(found, TW_MAX_CLASSES - classes->class_count);
    /* Every class gets a term, even if the spread passes it over. */
    const uint64_t spread = spread_distances(found->shortest_head, TW_MAX_TERMS - TW_MAX_CLASSES);
    for (unsigned at = 0; at < chosen.count; at++) {
        const byte_group members = union_of(found, chosen.distances[at]);
        const uint8_t class_index = add_class(classes, &members);
        uint64_t distances = chosen.distances[at] & spread;
        distances = distances ? distances : chosen.distances[at] & -chosen.distances[at];
        for (; distances; distances &= distances - 1)
            classes->terms[classes->term_count++] =
                (tw_term){class_index, (uint8_t)__builtin_ctzll(distances)};
    }
    return chosen.bits >= LEAST_CLASS_BITS;
}

bool tw_classes_build(tw_screen *screen, tw_shape_sizes *shapes, tw_split_keys *splits,
                      tw_design design, const tw_planner *planner) {
    (void)design;
    columns found = {0};
    survey(&found, splits);
    *shapes = tw_shapes_by_head(splits, planner->model);
    return fill_classes(screen, &found, splits->pool->neighbours);
}
