#include "prefilter/align.h"

#include "prefilter/compare.h"

enum {
    LEAST_AFFIX = 3,
    LEAST_RUN = 4, /* shorter runs of an alphabet are common even in random bytes */
    MAX_AFTER_PIVOT = 4,
    PIVOT_CONTEXT = 12, /* the bytes by whose rarity one of a key's pivots is chosen */
    PIVOT_CHOICES = 4,
    SAMPLED_KEYS = 256,
    SAMPLED_BYTES = 1024 /* at the end of each */
};

#define PIVOT_SHARE 0.9f

static tw_alignment find_affix(tw_alignment_kind kind, const tw_key_pool *pool) {
    const tw_pooled_key first = tw_pool_key(pool, 0);
    size_t size = TW_MIN(first.length, TW_MAX_BEHIND);
    for (size_t set = 0; set < pool->set_count; set++) {
        const tw_keys *keys = pool->sets[set];
        size = TW_MIN(size, keys->shortest);
        if (kind == TW_ALIGN_PREFIX && keys->longest > TW_MAX_TAIL)
            size = 0;
        for (size_t key = keys->count; size >= LEAST_AFFIX && key--;) {
            if (kind == TW_ALIGN_SUFFIX)
                size = tw_shared_suffix(first.text + first.length, tw_key_text(keys, key + 1), size,
                                        false);
            while (kind == TW_ALIGN_PREFIX && memcmp(first.text, tw_key_text(keys, key), size) != 0)
                size--;
        }
    }
    if (size < LEAST_AFFIX)
        return (tw_alignment){0};
    /* The split goes as far on as it can, so that the verifier sees bytes that differ. */
    uint32_t shortest = TW_MAX_BEHIND;
    for (size_t set = 0; set < pool->set_count; set++)
        shortest = TW_MIN(shortest, pool->sets[set]->shortest);
    return (tw_alignment){.kind = kind, .size = shortest};
}

/* Of some keys: how many hold each byte, by how many bytes follow the last one, up to a limit. */
typedef struct holdings {
    uint16_t counts[256][MAX_AFTER_PIVOT + 1];
    size_t keys;
} holdings;

static void count_holdings(holdings *held, const tw_key_pool *pool, size_t longest) {
    for (size_t set = 0; set < pool->set_count; set++) {
        const tw_keys *keys = pool->sets[set];
        for (size_t key = 0; key < keys->count; key += keys->count / SAMPLED_KEYS + 1) {
            const size_t length = tw_key_length(keys, key);
            if (length > longest)
                continue;
            held->keys++;
            uint64_t seen[4] = {0};
            const uint8_t *last = tw_key_text(keys, key + 1) - 1;
            for (size_t after = 0; after < TW_MIN(length, SAMPLED_BYTES); after++) {
                const uint8_t byte = pool->folds ? tw_lower(*(last - after)) : *(last - after);
                held->counts[byte][TW_MIN(after, MAX_AFTER_PIVOT)] +=
                    ~seen[byte / 64] >> byte % 64 & 1;
                seen[byte / 64] |= UINT64_C(1) << byte % 64;
            }
        }
    }
}

/* Without a sample, the keys' own counts would speak against the dot of an address. So a separator
 * is then always worth a try, and a letter or digit only if it is rare among the keys. */
static float pivot_chance(const tw_planner *planner, uint8_t byte) {
    const float chance = tw_model_chance(planner->model, byte, planner->pool->folds);
    if (planner->model->has_seen_text)
        return chance;
    return tw_is_alphanumeric(byte) || byte == 0 ? chance * 4 : chance / 8;
}

static tw_alignment find_pivot(const tw_planner *planner) {
    /* Long keys that lack the pivot are cheap to find by grams, so the short ones decide. */
    holdings held = {0};
    count_holdings(&held, planner->pool, TW_LONG_KEY);
    if (!held.keys)
        count_holdings(&held, planner->pool, SIZE_MAX);
    tw_alignment best = {0};
    float least = 0.1f;
    for (unsigned byte = 0; byte < 256; byte++) {
        size_t holders = 0;
        for (size_t after = 0; after <= MAX_AFTER_PIVOT; after++)
            holders += held.counts[byte][after];
        const float chance = pivot_chance(planner, (uint8_t)byte);
        if ((float)holders < PIVOT_SHARE * (float)held.keys || chance >= least)
            continue;
        least = chance;
        best = (tw_alignment){.kind = TW_ALIGN_PIVOT, .pivot = (uint8_t)byte};
        while (!held.counts[byte][best.size])
            best.size++;
    }
    return best;
}

tw_alignment tw_alignment_find(tw_alignment_kind kind, const tw_planner *planner) {
    if ((planner->pool->distinct == 1) != (kind == TW_ALIGN_ONE_KEY))
        return (tw_alignment){0};
    if (kind == TW_ALIGN_PREFIX || kind == TW_ALIGN_SUFFIX)
        return find_affix(kind, planner->pool);
    return kind == TW_ALIGN_PIVOT ? find_pivot(planner) : (tw_alignment){.kind = kind};
}

/* Of the last few pivots, the one with the rarest bytes before it. More bytes count as rarer. */
static uint32_t head_at_pivot(tw_alignment alignment, tw_pooled_key key,
                              const tw_planner *planner) {
    const size_t lowest = TW_MAX(alignment.size + 1, tw_less(key.length, TW_MAX_TAIL));
    uint32_t best = 0;
    unsigned choices = 0;
    for (uint32_t head = key.length; head >= lowest && choices < PIVOT_CHOICES; head--) {
        const uint8_t byte = key.text[head - alignment.size - 1];
        if ((planner->pool->folds ? tw_lower(byte) : byte) != alignment.pivot)
            continue;
        if (best && (head < PIVOT_CONTEXT || key.length - head > 2 * TW_MAX_WINDOW))
            break;
        choices++;
        if (!best || tw_model_rarity(planner->model, key, head, PIVOT_CONTEXT) >
                         tw_model_rarity(planner->model, key, best, PIVOT_CONTEXT))
            best = head;
    }
    return best;
}

uint32_t tw_align(tw_alignment alignment, tw_pooled_key key, const tw_planner *planner) {
    switch (alignment.kind) {
    case TW_ALIGN_ONE_KEY:
        return tw_model_rarest(planner->model, key, TW_MAX_BEHIND, TW_MAX_BEHIND);
    case TW_ALIGN_PREFIX:
        return alignment.size;
    case TW_ALIGN_SUFFIX:
        return key.length;
    case TW_ALIGN_PIVOT:
        return head_at_pivot(alignment, key, planner);
    case TW_ALIGN_END:
        return key.length >= LEAST_RUN ? key.length : 0;
    default:
        return 0;
    }
}
