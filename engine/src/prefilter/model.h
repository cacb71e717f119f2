/* A model says what text is likely to hold, so that the planner can split each key at its rarest
 * part and guess how many candidates a screen would pass.
 *
 * With a sample of real text it counts that. Without one it takes the text to be like the keys.
 * That needs no knowledge of any language, and errs on the safe side: it shuns the parts that many
 * keys share, such as ".com" or a run of zeros. */
#ifndef TRAWL_PREFILTER_MODEL_H
#define TRAWL_PREFILTER_MODEL_H

#include "prefilter/split_keys.h"

enum {
    TW_MAX_WINDOW = 32
};

typedef struct tw_model {
    bool has_seen_text;
    float chances[256]; /* of each byte at any place of the text */

    /* The chance that a place of the text holds a given piece of a key, by the piece's size. */
    float agreement[TW_MAX_WINDOW + 1];
    float aliasing; /* how many times as often a byte agrees in its low five bits alone */

    /* Rarities are in quarters of a bit. */
    uint8_t byte_rarities[256];
    uint16_t *trigram_rarities; /* hashed */
    unsigned trigram_shift;
} tw_model;

/* `size` is 0 if there is no sample. Returns false when out of memory; free the model either way.
 */
bool tw_model_train(tw_model *model, const tw_key_pool *pool, const uint8_t *sample, size_t size);
void tw_model_free(tw_model *model);

/* The chance of a key's byte, in either case if the key is caseless. */
static inline float tw_model_chance(const tw_model *model, uint8_t byte, bool caseless) {
    const bool has_two_cases = caseless && tw_is_lower(byte);
    return model->chances[byte] + (has_two_cases ? model->chances[byte ^ TW_CASE_BIT] : 0);
}

/* How rare the `size` bytes before `end` of a key are. */
unsigned tw_model_rarity(const tw_model *model, tw_pooled_key key, size_t end, size_t size);

/* The end of the key's rarest window of `size` bytes, or its length if it is no longer than that.
 * A screen may see only the first or the last `gram` bytes of a window, so both must be rare. */
uint32_t tw_model_rarest(const tw_model *model, tw_pooled_key key, size_t size, size_t gram);

#endif
