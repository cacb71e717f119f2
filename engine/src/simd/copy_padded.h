/* copy_padded for the tiers that have no masked load. */
TW_INLINE void copy_padded(uint8_t *out, const uint8_t *text, size_t size, size_t padded) {
    memset(out, 0, padded);
    memcpy(out, text, TW_MIN(size, padded));
}
