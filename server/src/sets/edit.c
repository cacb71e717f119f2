#include "sets/edit.h"

#include <common/clock.h>

#include <common/canonical.h>
#include <common/pattern.h>
#include <stdlib.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

typedef struct slot {
    uint64_t hash;
    uint32_t index; /* in the table's list, plus 1; 0 in an empty slot */
    bool present;   /* in the new list */
} slot;

/* The distinct patterns of a list, by open addressing. */
typedef struct table {
    const trawl_list *list;
    bool literals_only; /* options make no difference */
    slot *slots;
    size_t mask;
    uint64_t seed;
    byte_buffer wanted;
    byte_buffer candidate;
} table;

static void spell(const table *self, const trawl_pattern *pattern, byte_buffer *out) {
    out->size = 0;
    if (self->literals_only)
        byte_buffer_append(out, pattern->literal, pattern->literal_size);
    else
        canonical_append(out, pattern);
}

static bool holds_wanted(table *self, const slot *place) {
    trawl_pattern pattern = pattern_at(self->list, place->index - 1);
    spell(self, &pattern, &self->candidate);
    return self->candidate.size == self->wanted.size &&
           memcmp(byte_buffer_string(&self->candidate), byte_buffer_string(&self->wanted),
                  self->wanted.size) == 0;
}

/* The pattern's slot, or the empty one where it belongs. */
static slot *find(table *self, const trawl_pattern *pattern) {
    spell(self, pattern, &self->wanted);
    uint64_t hash = XXH3_64bits_withSeed(self->wanted.data, self->wanted.size, self->seed);
    for (size_t position = hash;; position++) {
        slot *place = &self->slots[position & self->mask];
        if (place->index == 0)
            place->hash = hash;
        if (place->index == 0 || (place->hash == hash && holds_wanted(self, place)))
            return place;
    }
}

static bool fill(table *self) {
    size_t count = trawl_list_count(self->list), capacity = 1;
    while (capacity <= 2 * count)
        capacity *= 2;
    self->mask = capacity - 1;
    self->seed = (uint64_t)clock_now();
    self->slots = calloc(capacity, sizeof *self->slots);
    for (size_t index = 0; self->slots && index < count; index++) {
        trawl_pattern pattern = pattern_at(self->list, index);
        find(self, &pattern)->index = (uint32_t)index + 1;
    }
    return self->slots != NULL;
}

/* Returns false if memory ran out at any time. */
static bool discard(table *self) {
    bool sound = !self->wanted.failed && !self->candidate.failed;
    byte_buffer_free(&self->wanted);
    byte_buffer_free(&self->candidate);
    free(self->slots);
    return sound;
}

static bool apply(const trawl_list *old, table *add, table *remove, edited_list *result,
                  trawl_error *error) {
    if (trawl_list_new(&result->list, error) != TRAWL_OK)
        return false;
    for (size_t index = 0; index < trawl_list_count(old); index++) {
        trawl_pattern pattern = pattern_at(old, index);
        if (find(remove, &pattern)->index != 0) {
            result->removed++;
            continue;
        }
        find(add, &pattern)->present = true;
        if (trawl_list_add(result->list, &pattern, error) != TRAWL_OK)
            return false;
    }
    for (size_t index = 0; index < trawl_list_count(add->list); index++) {
        trawl_pattern pattern = pattern_at(add->list, index);
        slot *place = find(add, &pattern);
        if (!place->present && trawl_list_add(result->list, &pattern, error) != TRAWL_OK)
            return false;
        result->added += !place->present;
        place->present = true;
    }
    return true;
}

bool edit_list(const trawl_list *old, const trawl_list *add, const trawl_list *remove,
               edited_list *result, failure *why) {
    *result = (edited_list){0};
    table additions = {.list = add}, removals = {.list = remove, .literals_only = true};
    trawl_error error;
    bool done = fill(&additions) && fill(&removals) &&
                (apply(old, &additions, &removals, result, &error) || fail_engine(why, &error));
    done &= discard(&additions);
    done &= discard(&removals);
    return done || fail_memory(why);
}
