/* A bucket passes every mixture of its keys' bytes, and anything at the places past its shortest
 * key. So keys are sorted by length and spelling, and cut into runs that pass about the same share
 * of text. Then single keys move to the bucket where they add least. */
#include "filter/shuffle.h"

#include <math.h>
#include <stddef.h>
#include <stdlib.h>

enum {
    NIBBLES = 16,
    WHOLE_MASS = 1 << 24, /* integers, so that taking a key out undoes putting it in exactly */
    QUICK_CUT_ROUNDS = 6,
    CUT_ROUNDS = 9,
    MOVE_ROUNDS = 3,
    MOST_MOVED_KEYS = 1024
};

/* The logarithm of a share of text that is as good as none. */
#define LEAST_LOG_SHARE (-24.0f)

/* A look-up splits a byte into a row and a column, and passes every crossing of those in use. */
typedef struct place {
    uint32_t gaps; /* keys that end before this place */
    int32_t mass;  /* of the crossings */
    uint32_t row_uses[NIBBLES], column_uses[256];
} place;

typedef struct bucket {
    place places[TW_MAX_SHUFFLE_WIDTH];
    size_t key_count;
} bucket;

typedef struct window {
    uint8_t bytes[TW_MAX_SHUFFLE_WIDTH];
    uint8_t size, bucket;
} window;

typedef struct sharing {
    bucket buckets[TW_SHUFFLE_BUCKETS];
    int32_t masses[256];           /* by row, then column */
    int32_t masses_by_column[256]; /* if there are rows */
    unsigned rows, columns, width;
    bool caseless;
    size_t count;
    window windows[];
} sharing;

/* True if the count went from 0 to 1 or back. */
static bool count_use(uint32_t *uses, int change) {
    *uses += (uint32_t)change;
    return *uses == (change > 0);
}

static int32_t mass_in_use(const int32_t *masses, const uint32_t *uses) {
    int32_t mass = 0;
#pragma GCC unroll 1 /* left whole, the loop becomes vector code */
    for (size_t at = 0; at < NIBBLES; at++)
        mass += masses[at] & -(int32_t)(uses[at] != 0);
    return mass;
}

static void use_byte(const sharing *job, place *at, uint8_t byte, int change) {
    size_t row = byte / NIBBLES, column = byte & (job->columns - 1);
    if (job->rows > 1 && count_use(&at->row_uses[row], change))
        at->mass += change * mass_in_use(job->masses + row * NIBBLES, at->column_uses);
    if (count_use(&at->column_uses[column], change))
        at->mass += change * (job->rows > 1 ? mass_in_use(job->masses_by_column + column * NIBBLES,
                                                          at->row_uses)
                                            : job->masses[column]);
}

/* Puts a key into a bucket if `change` is 1, or takes it out if it is -1. */
static void use_key(sharing *job, const window *key, unsigned number, int change) {
    bucket *into = &job->buckets[number];
    into->key_count += (size_t)change;
    for (size_t at = 0; at < key->size; at++) {
        use_byte(job, &into->places[at], key->bytes[at], change);
        if (job->caseless && tw_is_lower(key->bytes[at]))
            use_byte(job, &into->places[at], key->bytes[at] ^ TW_CASE_BIT, change);
    }
    for (size_t at = key->size; at < job->width; at++)
        into->places[at].gaps += (uint32_t)change;
}

static float share_of(const sharing *job, unsigned number) {
    const bucket *of = &job->buckets[number];
    float share = of->key_count > 0;
    for (size_t at = 0; at < job->width && !of->places[at].gaps; at++)
        share *= (float)of->places[at].mass / WHOLE_MASS;
    return share;
}

static void empty_buckets(sharing *job) {
    for (bucket *each = job->buckets; each < job->buckets + TW_SHUFFLE_BUCKETS; each++) {
        each->key_count = 0;
        for (size_t at = 0; at < job->width; at++)
            memset(&each->places[at], 0,
                   offsetof(place, column_uses) + job->columns * sizeof(uint32_t));
    }
}

/* Fills the buckets in turn up to a share. Returns false if the last one had to take more. */
static bool cut_at(sharing *job, float limit) {
    empty_buckets(job);
    unsigned number = 0;
    for (window *key = job->windows; key < job->windows + job->count; key++) {
        use_key(job, key, number, 1);
        if (number + 1 < TW_SHUFFLE_BUCKETS && job->buckets[number].key_count > 1 &&
            share_of(job, number) > limit) {
            use_key(job, key, number++, -1);
            use_key(job, key, number, 1);
        }
        key->bucket = (uint8_t)number;
    }
    const bucket *last = &job->buckets[TW_SHUFFLE_BUCKETS - 1];
    return last->key_count <= 1 || share_of(job, TW_SHUFFLE_BUCKETS - 1) <= limit;
}

static void cut_evenly(sharing *job, unsigned rounds) {
    float low = LEAST_LOG_SHARE, high = 0;
    for (unsigned round = 0; round < rounds && job->count > TW_SHUFFLE_BUCKETS; round++) {
        float middle = (low + high) / 2;
        *(cut_at(job, exp2f(middle)) ? &high : &low) = middle;
    }
    cut_at(job, job->count > TW_SHUFFLE_BUCKETS ? exp2f(high) : 0);
}

static void move_to_best_bucket(sharing *job, window *key) {
    use_key(job, key, key->bucket, -1);
    float least = 2;
    for (unsigned number = 0; number < TW_SHUFFLE_BUCKETS; number++) {
        float before = share_of(job, number);
        use_key(job, key, number, 1);
        float added = share_of(job, number) - before;
        use_key(job, key, number, -1);
        if (added < least) {
            least = added;
            key->bucket = (uint8_t)number;
        }
    }
    use_key(job, key, key->bucket, 1);
}

static int compare_windows(const void *left, const void *right) {
    const window *a = left, *b = right;
    return a->size != b->size ? a->size - b->size : memcmp(a->bytes, b->bytes, a->size);
}

static sharing *start_sharing(unsigned width, tw_lookup_kind kind, const tw_model *model,
                              const tw_member *members, size_t count) {
    sharing *job = malloc(sizeof *job + count * sizeof *job->windows);
    if (!job)
        return NULL;
    job->rows = kind == TW_LOOKUP_NIBBLES ? NIBBLES : 1;
    job->columns = kind == TW_LOOKUP_NIBBLES ? 16 : kind == TW_LOOKUP_SEVEN_BITS ? 128 : 256;
    job->width = width;
    job->caseless = model->keys->caseless;
    job->count = count;
    memset(job->masses, 0, sizeof job->masses);
    for (unsigned byte = 0; byte < 256; byte++) {
        int32_t mass = (int32_t)(model->chances[byte] * WHOLE_MASS);
        job->masses[byte & (job->rows * job->columns - 1)] += mass;
        job->masses_by_column[byte % NIBBLES * NIBBLES + byte / NIBBLES] = mass;
    }
    for (size_t at = 0; at < count; at++) {
        window *key = &job->windows[at];
        key->size = (uint8_t)TW_MIN(width, tw_key_length(model->keys, members[at].key));
        memcpy(key->bytes, tw_key_text(model->keys, members[at].key) + members[at].window,
               key->size);
    }
    qsort(job->windows, count, sizeof *job->windows, compare_windows);
    return job;
}

static void write_tables(const sharing *job, tw_shuffle_sieve *sieve, tw_lookup_kind kind) {
    memset(sieve->tables, 0, sizeof sieve->tables);
    for (const window *key = job->windows; key < job->windows + job->count; key++) {
        for (size_t at = 0; at < key->size; at++) {
            tw_lookup_allow(sieve->tables[at], kind, key->bytes[at], 1u << key->bucket);
            if (job->caseless && tw_is_lower(key->bytes[at]))
                tw_lookup_allow(sieve->tables[at], kind, key->bytes[at] ^ TW_CASE_BIT,
                                1u << key->bucket);
        }
    }
    for (unsigned number = 0; number < TW_SHUFFLE_BUCKETS; number++)
        for (size_t at = 0; at < job->width; at++)
            for (unsigned byte = 0; job->buckets[number].places[at].gaps && byte < 256; byte++)
                tw_lookup_allow(sieve->tables[at], kind, (uint8_t)byte, 1u << number);
}

float tw_shuffle_fill(tw_shuffle_sieve *sieve, tw_lookup_kind kind, const tw_model *model,
                      const tw_member *members, size_t count, bool thorough) {
    sharing *job = start_sharing(sieve->width, kind, model, members, count);
    if (!job)
        return -1;
    cut_evenly(job, thorough ? CUT_ROUNDS : QUICK_CUT_ROUNDS);
    for (size_t move = 0; thorough && count <= MOST_MOVED_KEYS && move < MOVE_ROUNDS * count;
         move++)
        move_to_best_bucket(job, &job->windows[move % count]);
    write_tables(job, sieve, kind);
    float share = 0;
    for (unsigned number = 0; number < TW_SHUFFLE_BUCKETS; number++)
        share += share_of(job, number);
    free(job);
    return TW_MIN(share, 1);
}
