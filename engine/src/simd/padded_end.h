/* The end of the text, for tiers without masked loads: a copy that zeros fill up to `reach`. */
TW_INLINE const uint8_t *readable_end(const uint8_t *text, size_t size, uint8_t *spare,
                                      size_t reach) {
    memset(spare, 0, reach);
    return memcpy(spare, text, TW_MIN(size, reach));
}

#define bytes_load_within(text, at, size) ((void)(size), bytes_load((text) + (at)))
#define words_load_spaced(text, at, size, spacing, wide)                                           \
    ((void)(size), load_spaced((text) + (at), spacing, wide))
