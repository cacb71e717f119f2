/* The screen for keys that all have the same bytes in a few places, as one key does.
 *
 * It compares the text with up to three such bytes, loading the text once for each, at that byte's
 * distance. This is as cheap as a screen can be, and memory sets its pace. */

typedef struct rare_tests {
    unsigned count;
    bool folds;
    size_t distances[TW_MAX_RARE_BYTES];
    bytes values[TW_MAX_RARE_BYTES], case_bits[TW_MAX_RARE_BYTES];
} rare_tests;

TW_INLINE bytes rare_differences(const void *tables, const uint8_t *text, size_t lane) {
    const rare_tests *tests = tables;
    bytes differences = bytes_splat(0);
    UNROLL(3)
    for (unsigned test = 0; test < tests->count; test++) {
        const uint8_t *column = text - tests->distances[test];
        __asm__("" : "+r"(column)); /* or each lane gets an offset of its own, and they spill */
        bytes found = bytes_load(column + lane);
        if (tests->folds)
            found |= tests->case_bits[test];
        differences |= found ^ tests->values[test];
    }
    return differences;
}

SPECIALISED size_t screen_rare_with(const tw_rare_bytes *rare, unsigned test_count, bool folds,
                                    const uint8_t *text, size_t count, tw_screen_room *room) {
    rare_tests tests;
    tests.count = test_count;
    tests.folds = folds;
    UNROLL(3)
    for (unsigned test = 0; test < test_count; test++) {
        tests.distances[test] = rare->distances[test];
        tests.values[test] = bytes_splat(rare->values[test]);
        tests.case_bits[test] = bytes_splat(rare->case_bits[test]);
    }
    const vector_test test = {rare_differences, &tests, true, tests.distances[0]};
    return screen_in_steps(test, &room->rare_bytes_were_dense, text, count, room);
}

#define RARE_CASE(test_count)                                                                      \
    case test_count:                                                                               \
        return rare->folds ? screen_rare_with(rare, test_count, true, text, count, room)           \
                           : screen_rare_with(rare, test_count, false, text, count, room);

static size_t screen_rare_bytes(const tw_screen *screen, const uint8_t *text, size_t count,
                                tw_screen_room *room) {
    const tw_rare_bytes *rare = &screen->rare;
    switch (rare->count) {
        RARE_CASE(1)
        RARE_CASE(2)
        RARE_CASE(3)
    default:
        __builtin_unreachable();
    }
}
