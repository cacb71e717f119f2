/* The end of the text, for tiers without masked loads. */

enum {
    COPY_STEP = 16
};

/* A copy that zeros fill up to `reach`, which is a multiple of COPY_STEP and at least `size`.
 * Left to itself the compiler uses string instructions, which take longer than a small scan. */
TW_INLINE const uint8_t *readable_end(const uint8_t *text, size_t size, uint8_t *spare,
                                      size_t reach) {
#pragma GCC unroll 16
    for (size_t at = 0; at < reach; at += COPY_STEP)
        memset(spare + at, 0, COPY_STEP);
    size_t at = 0;
    for (; at + COPY_STEP <= size; at += COPY_STEP) {
        __asm__("" : "+r"(at));
        memcpy(spare + at, text + at, COPY_STEP);
    }
    if (at)
        memcpy(spare + size - COPY_STEP, text + size - COPY_STEP, COPY_STEP);
    else
        for (; at < size; at++) {
            __asm__("" : "+r"(at));
            spare[at] = text[at];
        }
    return spare;
}

#define bytes_load_within(text, at, size) ((void)(size), bytes_load((text) + (at)))
#define words_load_spaced(text, at, size, spacing, wide)                                           \
    ((void)(size), load_spaced((text) + (at), spacing, wide))
