#include "filter/model.h"

#include "base/memory.h"

#include <stdlib.h>

enum {
    TRAINING_BYTES = UINT16_MAX, /* so that no count overflows */
    TRAINING_KEY_BYTES = 512,
    SAMPLE_KEY_BYTES = 48,
    NEAR_WINDOWS = 12 /* tried first: a window near the end keeps the overlap of blocks small */
};

/* How many sightings it takes for a context to count as much as the shorter context. */
#define CONTEXT_WEIGHT 6.0f
/* The most that the keys' own byte frequencies count, against the usual ones. */
#define MOST_TRUST 0.75f
/* A key has seen itself, and hashes collide. */
#define OWN_SIGHTINGS 1.5f
/* If all keys together pass less than this share of the text, a better window gains nothing. */
#define NEGLIGIBLE_SHARE 0.01f

/* Occurrences in ten thousand bytes, roughly. */
static float usual_weight(uint8_t byte) {
    static const uint16_t LETTERS[] = {400, 75,  170, 190, 600, 110, 100, 200, 370,
                                       12,  40,  220, 140, 350, 370, 130, 7,   320,
                                       340, 430, 150, 55,  80,  20,  85,  10};
    if (tw_is_lower(byte))
        return LETTERS[byte - 'a'];
    if (tw_is_lower(tw_lower(byte)))
        return 5 + LETTERS[tw_lower(byte) - 'a'] / 16.0f;
    if (byte == ' ')
        return 1200;
    if (byte == 0 || byte == '\n')
        return 200;
    if ((byte >= '0' && byte <= '9') || strchr(".,/-\"=<>:_", byte))
        return 70;
    if ((byte > ' ' && byte < 0x7f) || byte == '\t' || byte == '\r' || byte == 0xff)
        return 20;
    if (byte == 0xc3 || byte == 0xd0 || byte == 0xd1 || (byte >= 0xe0 && byte <= 0xe9))
        return 40; /* the first bytes of the most written scripts */
    return byte >= 0x80 && byte < 0xc0 ? 8 : 3;
}

static void mix_chances(tw_model *model) {
    const tw_keys *keys = model->keys;
    float total = 0, novelties = 1, key_bytes = (float)keys->items[keys->count].offset;
    for (unsigned byte = 0; byte < 256; byte++) {
        float weight = usual_weight((uint8_t)byte);
        model->chances[tw_keys_spell(keys, (uint8_t)byte)] += weight;
        total += weight;
        novelties += keys->byte_counts[byte] == 1;
    }
    /* Bytes that the keys hold just once suggest that text has many which they do not hold at all.
     * So a few words say little about the text, but one string of DNA says much. */
    float coverage = 1 - novelties / (key_bytes + 1);
    float trust = MOST_TRUST * coverage * coverage;
    for (unsigned byte = 0; byte < 256; byte++)
        model->chances[byte] = (1 - trust) * model->chances[byte] / total +
                               trust * (float)keys->byte_counts[byte] / key_bytes;
}

static size_t pair_cell(const tw_model *model, uint32_t recent) {
    return (recent & 0xffff) * 0x9e3779b1u >> model->hash_shift;
}

static size_t triple_cell(const tw_model *model, uint32_t recent) {
    return (recent & 0xffffff) * 0x9e3779b1u >> model->hash_shift;
}

static void take_sample(tw_model *model, size_t key_bytes) {
    const tw_keys *keys = model->keys;
    model->sample_spacing = TW_MIN(key_bytes, keys->count * SAMPLE_KEY_BYTES) / TW_SAMPLE_BYTES + 1;
    for (size_t key = 0; key < keys->count; key += model->sample_spacing) {
        size_t size = TW_MIN(tw_key_length(keys, key), SAMPLE_KEY_BYTES);
        if (size > TW_SAMPLE_BYTES - model->sample_size)
            break;
        memcpy(model->sample + model->sample_size, tw_key_text(keys, key + 1) - size, size);
        model->sample_size += size;
        model->sample_end = key + 1;
    }
}

bool tw_model_train(tw_model *model, const tw_keys *keys) {
    size_t key_bytes = keys->items[keys->count].offset;
    unsigned bits = tw_log2_ceiling(TW_MIN(key_bytes, TRAINING_BYTES)) + 2;
    *model = (tw_model){.keys = keys,
                        .pairs = tw_table_zeroed(sizeof *model->pairs << bits),
                        .triples = tw_table_zeroed(sizeof *model->triples << bits),
                        .hash_shift = 32 - bits};
    if (!model->pairs || !model->triples)
        return false;
    mix_chances(model);
    take_sample(model, key_bytes);
    size_t spacing = TW_MIN(key_bytes, keys->count * TRAINING_KEY_BYTES) / TRAINING_BYTES + 1;
    for (size_t key = 0, room = TRAINING_BYTES; key < keys->count; key += spacing) {
        size_t size = TW_MIN(tw_key_length(keys, key), TW_MIN(room, TRAINING_KEY_BYTES));
        const uint8_t *text = tw_key_text(keys, key + 1) - size;
        room -= size;
        for (uint32_t at = 0, recent = 0; at < size; at++) {
            recent = recent << 8 | text[at];
            model->singles[text[at]]++;
            model->pairs[pair_cell(model, recent)] += at >= 1;
            model->triples[triple_cell(model, recent)] += at >= 2;
        }
    }
    return true;
}

void tw_model_free(tw_model *model) {
    free(model->pairs);
    free(model->triples);
}

/* A float's bits are close to a linear function of its logarithm, and that is close enough. */
#define ONE_AS_BITS 0x3f800000
#define SURPRISE_SHIFT 8
#define MOST_SURPRISE (100 << (23 - SURPRISE_SHIFT))

static int32_t surprise_of(float chance) {
    int32_t bits;
    memcpy(&bits, &chance, sizeof bits);
    return TW_MAX(ONE_AS_BITS - bits, 0) >> SURPRISE_SHIFT;
}

static float chance_of(int32_t surprise) {
    int32_t bits = ONE_AS_BITS - (TW_MIN(surprise, MOST_SURPRISE) << SURPRISE_SHIFT);
    float chance;
    memcpy(&chance, &bits, sizeof chance);
    return chance;
}

/* The surprise of each byte of a string: alone, after one byte, and after two. */
typedef struct reading {
    int32_t alone[TW_MAX_TAIL], second[TW_MAX_TAIL];
    int32_t later[TW_MAX_TAIL + 1]; /* summed from the start */
} reading;

static float sightings(float count) {
    return count > OWN_SIGHTINGS ? count - OWN_SIGHTINGS : 0;
}

static void read_string(const tw_model *model, const uint8_t *text, size_t size, reading *out) {
    float singles = 0, earlier_pairs = 0;
    out->later[0] = 0;
    for (uint32_t at = 0, recent = 0; at < size; at++) {
        recent = recent << 8 | text[at];
        float pairs = sightings(model->pairs[pair_cell(model, recent)]);
        float triples = sightings(model->triples[triple_cell(model, recent)]);
        float alone = model->chances[text[at]];
        float second = (pairs + CONTEXT_WEIGHT * alone) / (singles + CONTEXT_WEIGHT);
        float later = (triples + CONTEXT_WEIGHT * second) / (earlier_pairs + CONTEXT_WEIGHT);
        out->alone[at] = surprise_of(alone);
        out->second[at] = surprise_of(second);
        out->later[at + 1] = out->later[at] + surprise_of(later);
        singles = sightings(model->singles[text[at]]);
        earlier_pairs = pairs;
    }
}

/* The piece lies within the string. NOLINTBEGIN(clang-analyzer-core.*) */
static float piece_chance(const reading *string, size_t at, size_t size) {
    int32_t surprise = string->alone[at];
    if (size > 1)
        surprise += string->second[at + 1] + string->later[at + size] - string->later[at + 2];
    return chance_of(surprise);
}
/* NOLINTEND(clang-analyzer-core.*) */

void tw_model_piece_chances(const tw_model *model, float *chances) {
    const tw_keys *keys = model->keys;
    float sums[TW_PIECE_BYTES + 1] = {0}, counts[TW_PIECE_BYTES + 1] = {0};
    for (size_t key = 0; key < model->sample_end; key += model->sample_spacing) {
        size_t length = TW_MIN(tw_key_length(keys, key), SAMPLE_KEY_BYTES);
        reading string;
        read_string(model, tw_key_text(keys, key + 1) - length, length, &string);
        for (size_t size = 1; size <= TW_PIECE_BYTES; size++) {
            for (size_t at = 0; at + size <= length; at++)
                sums[size] += piece_chance(&string, at, size);
            counts[size] += (float)tw_less(length + 1, size);
        }
    }
    chances[0] = 1;
    for (size_t size = 1; size <= TW_PIECE_BYTES; size++)
        chances[size] = counts[size] > 0 ? sums[size] / counts[size] : chances[size - 1] / 2;
}

/* Among the last `size` bytes of a key; returns the window's distance from the end. */
static size_t rarest_window(const tw_model *model, const uint8_t *end, size_t size, unsigned span,
                            unsigned gram_size, unsigned stride, float *least) {
    reading string;
    read_string(model, end - size, size, &string);
    float grams[TW_MAX_TAIL] = {0};
    for (size_t at = 0; at < size - span + stride; at++)
        grams[at] = piece_chance(&string, at, gram_size);
    size_t best = 0;
    *least = (float)stride + 1;
    for (size_t start = 0; start + span <= size; start++) {
        float chance = 0;
        for (size_t at = 0; at < stride; at++)
            chance += grams[start + at];
        best = chance <= *least ? start : best;
        *least = TW_MIN(*least, chance);
    }
    return size - best;
}

uint32_t tw_model_window(const tw_model *model, uint32_t key, unsigned span, unsigned gram_size,
                         unsigned stride) {
    size_t length = tw_key_length(model->keys, key);
    if (length == span)
        return 0;
    const uint8_t *end = tw_key_text(model->keys, key + 1);
    size_t near = TW_MIN(length, span + NEAR_WINDOWS), far = TW_MIN(length, TW_MAX_TAIL);
    float chance;
    size_t tail = rarest_window(model, end, near, span, gram_size, stride, &chance);
    if (far > near && chance * (float)model->keys->distinct > NEGLIGIBLE_SHARE)
        tail = rarest_window(model, end, far, span, gram_size, stride, &chance);
    return (uint32_t)(length - tail);
}
