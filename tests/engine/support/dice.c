#include "support/dice.h"

#include <stdlib.h>

/* SplitMix64, which gives unrelated sequences for neighbouring seeds. */
static uint64_t next_random(dice *chance) {
    uint64_t value = chance->state += 0x9e3779b97f4a7c15;
    value = (value ^ value >> 30) * 0xbf58476d1ce4e5b9;
    value = (value ^ value >> 27) * 0x94d049bb133111eb;
    return value ^ value >> 31;
}

size_t roll(dice *chance, size_t sides) {
    view *script = &chance->script;
    if (!script->size)
        return next_random(chance) % sides;
    size_t value = 0;
    for (size_t range = sides - 1; range && script->size; range >>= 8) {
        const uint8_t *byte = script->data;
        value = value << 8 | *byte;
        *script = (view){byte + 1, script->size - 1};
    }
    return value % sides;
}

static uint64_t setting(const char *name, uint64_t fallback) {
    const char *text = getenv(name);
    return text && *text ? strtoull(text, NULL, 10) : fallback;
}

size_t scaled_rounds(size_t rounds) {
    size_t scaled = rounds * setting("TRAWL_TEST_ROUNDS", DEFAULT_ROUNDS) / 100;
    return scaled ? scaled : 1;
}

uint64_t first_seed(void) {
    return setting("TRAWL_TEST_SEED", 1);
}
