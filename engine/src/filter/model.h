/* A guess at the text that a list will meet, for choosing windows and strategies. People search for
 * things that resemble their text, so it is an order-2 Markov model of the keys, which falls back
 * on rough byte frequencies of prose, markup, UTF-8 and binary data. */
#ifndef TRAWL_FILTER_MODEL_H
#define TRAWL_FILTER_MODEL_H

#include "filter/anchors.h"

enum {
    TW_SAMPLE_BYTES = 4096
};

typedef struct tw_model {
    const tw_keys *keys;
    float chances[256];        /* of each byte, as the keys spell it */
    float singles[256];        /* counts, in a sample of the keys */
    uint16_t *pairs, *triples; /* the same, by hash */
    unsigned hash_shift;

    /* Text to try sieves on: the ends of every `sample_spacing`th key before `sample_end`. */
    uint8_t sample[TW_SAMPLE_BYTES];
    size_t sample_size, sample_spacing, sample_end;
} tw_model;

/* Returns false when out of memory; the model must be freed all the same. */
bool tw_model_train(tw_model *model, const tw_keys *keys);
void tw_model_free(tw_model *model);

/* Sets chances[size], for each size from 1 to TW_PIECE_BYTES, to the mean chance that a position of
 * the text holds one given piece of a key of that size. */
void tw_model_piece_chances(const tw_model *model, float *chances);

/* Where in a key a window of `span` bytes is least likely to pass, if that takes any of the
 * `stride` grams of `gram_size` bytes at its start. */
uint32_t tw_model_window(const tw_model *model, uint32_t key, unsigned span, unsigned gram_size,
                         unsigned stride);

#endif
