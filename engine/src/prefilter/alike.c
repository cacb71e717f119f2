/* Both screens start from the columns of the aligned keys: for each distance before the anchor, the
 * bytes that any key has there. */
#include "prefilter/alike.h"

#include <math.h>
#include <stdlib.h>

enum {
    FIRST_SHAPE_TERMS = 6, /* these cost every position something */
    LATER_SHAPE_TERMS = 4
};

/* With fewer bits than this from the first shape's terms, nothing would be skipped. */
#define LEAST_CLASS_BITS 3.0f

typedef struct byte_group {
    bool has[256];
} byte_group;

typedef struct columns {
    byte_group at[TW_MAX_BEHIND + 1]; /* by distance */
    uint32_t shortest_head;
    bool all_at_the_end; /* of their keys */
} columns;

static void survey(columns *found, const tw_anchors *anchors) {
    found->shortest_head = TW_MAX_BEHIND;
    found->all_at_the_end = true;
    for (size_t at = 0; at < anchors->count; at++) {
        const tw_pooled_key key = tw_anchored_key(anchors, at);
        const uint32_t head = anchors->items[at].head;
        found->shortest_head = TW_MIN(found->shortest_head, head);
        found->all_at_the_end &= head == key.length;
        for (size_t distance = TW_MIN(head, TW_MAX_BEHIND); distance; distance--)
            found->at[distance].has[key.text[head - distance]] = true;
    }
    for (size_t distance = 1; anchors->pool->folds && distance <= TW_MAX_BEHIND; distance++) {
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

/* Bytes that stand close together, or are the same, tend to occur together. */
static float chance_given(const tw_rare_bytes *rare, const tw_model *model, size_t distance,
                          uint8_t value, uint8_t case_bit) {
    float chance = model->chances[value] + (case_bit ? model->chances[value ^ case_bit] : 0);
    for (unsigned test = 0; test < rare->count; test++) {
        const size_t apart = (size_t)abs((int)distance - rare->distances[test]);
        if (apart == 0)
            return INFINITY;
        chance *= (1 + 3 / (float)(apart * apart)) * (rare->values[test] == value ? 3.0f : 1.0f);
    }
    return chance;
}

/* Returns false if no column is left that has a single byte. */
static bool add_rare_byte(tw_screen *screen, const columns *found, const tw_model *model) {
    tw_rare_bytes *rare = &screen->rare;
    float least = INFINITY;
    for (size_t distance = 1; distance <= found->shortest_head; distance++) {
        uint8_t value, case_bit;
        if (!is_single(&found->at[distance], &value, &case_bit))
            continue;
        const float chance = chance_given(rare, model, distance, value, case_bit);
        if (chance < least) {
            least = chance;
            rare->distances[rare->count] = (uint8_t)distance;
            rare->values[rare->count] = value;
            rare->case_bits[rare->count] = case_bit;
        }
    }
    if (least == INFINITY)
        return false;
    rare->folds |= rare->case_bits[rare->count] != 0;
    screen->behind = TW_MAX(screen->behind, rare->distances[rare->count]);
    rare->count++;
    return true;
}

static bool fill_rare_bytes(tw_screen *screen, const columns *found, unsigned most,
                            const tw_model *model) {
    while (screen->rare.count < most && add_rare_byte(screen, found, model))
        continue;
    return screen->rare.count > 0;
}

/* Two classes: the columns whose bit is set in `second`, and the rest. */
typedef struct split {
    uint64_t second;
    byte_group groups[2];
    float bits; /* that the first shape's columns are worth, if all bytes are equally likely */
} split;

static void try_split(split *best, const columns *found, size_t reach, uint64_t second) {
    split tried = {.second = second};
    for (size_t distance = 1; distance <= reach; distance++)
        for (unsigned byte = 0; byte < 256; byte++)
            tried.groups[second >> distance & 1].has[byte] |= found->at[distance].has[byte];
    const unsigned sizes[] = {group_size(&tried.groups[0]), group_size(&tried.groups[1])};
    for (size_t distance = 1; distance <= found->shortest_head; distance++)
        tried.bits += 8 - log2f((float)sizes[second >> distance & 1]);
    /* A second class must earn its pass over the text. */
    if (!second || tried.bits > best->bits + 2)
        *best = tried;
}

/* One class may do. A second is for a byte that all keys hold, or for every other byte. */
static void choose_split(split *best, const columns *found, size_t reach) {
    try_split(best, found, reach, 0);
    if (found->shortest_head < 2)
        return;
    for (size_t distance = 1; distance <= found->shortest_head; distance++)
        if (group_size(&found->at[distance]) <= 2)
            try_split(best, found, reach, UINT64_C(1) << distance);
    try_split(best, found, reach, UINT64_C(0xaaaaaaaaaaaaaaaa));
}

static uint8_t add_class(tw_classes *classes, const byte_group *group) {
    tw_class *class = &classes->classes[classes->class_count];
    class->is_single = is_single(group, &class->value, &class->case_bit);
    for (unsigned byte = 0; byte < 256; byte++)
        if (group->has[byte])
            tw_byte_set_add(&class->members, (uint8_t)byte);
    return (uint8_t)classes->class_count++;
}

/* Up to `most` of the distances above `near` and up to `far`, evenly spread, as bits. */
static uint64_t spread_distances(size_t near, size_t far, size_t most) {
    const size_t count = TW_MIN(far - near, most);
    uint64_t distances = 0;
    for (size_t at = 0; at < count; at++)
        distances |= UINT64_C(1) << (far - at * (far - near - 1) / TW_MAX(count - 1, 1));
    return distances;
}

/* A whole word must be followed by a byte that can be part of none. */
static void add_boundary_term(tw_classes *classes, const tw_neighbours *neighbours, size_t *count) {
    byte_group after;
    for (unsigned byte = 0; byte < 256; byte++)
        after.has[byte] = !neighbours->never_after[byte];
    if (group_size(&after) < 256 && after.has[TW_END_PADDING])
        classes->terms[(*count)++] = (tw_term){add_class(classes, &after), 0};
}

static bool fill_classes(tw_screen *screen, const columns *found, tw_shape_sizes shapes,
                         const tw_neighbours *neighbours) {
    tw_classes *classes = &screen->classes;
    screen->behind = shapes.sizes[shapes.count - 1];
    screen->ahead = 65; /* it classifies in whole words */
    screen->tags = true;
    split best;
    choose_split(&best, found, screen->behind);
    if (best.bits < LEAST_CLASS_BITS)
        return false;
    add_class(classes, &best.groups[0]);
    if (best.second)
        add_class(classes, &best.groups[1]);

    size_t count = 0;
    if (neighbours && found->all_at_the_end)
        add_boundary_term(classes, neighbours, &count);
    const uint64_t lone_column = best.second & (best.second - 1) ? 0 : best.second;
    classes->shape_count = shapes.count;
    for (unsigned shape = 0; shape < shapes.count; shape++) {
        uint64_t distances =
            shape
                ? spread_distances(shapes.sizes[shape - 1], shapes.sizes[shape], LATER_SHAPE_TERMS)
                : spread_distances(0, shapes.sizes[0], FIRST_SHAPE_TERMS) | lone_column;
        for (; distances; distances &= distances - 1) {
            const int distance = __builtin_ctzll(distances);
            classes->terms[count++] = (tw_term){best.second >> distance & 1, (uint8_t)distance};
        }
        classes->term_ends[shape] = (uint8_t)count;
    }
    return true;
}

bool tw_alike_build(tw_screen *screen, tw_shape_sizes *shapes, tw_anchors *anchors,
                    tw_design design, const tw_planner *planner) {
    columns found = {0};
    survey(&found, anchors);
    *shapes = tw_shapes_by_head(anchors, planner->model, design.kind == TW_SCREEN_CLASSES);
    if (design.kind == TW_SCREEN_CLASSES)
        return fill_classes(screen, &found, *shapes, anchors->pool->neighbours);
    return fill_rare_bytes(screen, &found, design.size, planner->model);
}
