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

TW_INLINE uint64_t rare_step(const rare_tests *tests, const uint8_t *text) {
    uint64_t passed = 0;
    UNROLL_LANES
    for (size_t lane = 0; lane < TW_STEP; lane += BYTE_LANES) {
        bytes differences = bytes_splat(0);
#pragma GCC unroll 3
        for (unsigned test = 0; test < tests->count; test++) {
            bytes found = bytes_load(text + lane - tests->distances[test]);
            if (tests->folds)
                found |= tests->case_bits[test];
            differences |= found ^ tests->values[test];
        }
        passed |= bytes_zero(differences) << lane;
    }
    return passed;
}

TW_INLINE size_t rare_marks(const tw_rare_bytes *rare, unsigned test_count, bool folds,
                            const uint8_t *text, size_t count, tw_screen_room *room) {
    rare_tests tests;
    tests.count = test_count;
    tests.folds = folds;
#pragma GCC unroll 3
    for (unsigned test = 0; test < test_count; test++) {
        tests.distances[test] = rare->distances[test];
        tests.values[test] = bytes_splat(rare->values[test]);
        tests.case_bits[test] = bytes_splat(rare->case_bits[test]);
    }
    return SCREEN_IN_STEPS(rare_step, &tests, text, count, room);
}

static size_t screen_rare_bytes(const tw_screen *screen, const uint8_t *text, size_t count,
                                tw_screen_room *room) {
    const tw_rare_bytes *rare = &screen->rare;
    size_t marks;
    if (rare->count == 1)
        marks = rare_marks(rare, 1, true, text, count, room);
    else if (rare->count == 2)
        marks = rare->folds ? rare_marks(rare, 2, true, text, count, room)
                            : rare_marks(rare, 2, false, text, count, room);
    else
        marks = rare->folds ? rare_marks(rare, 3, true, text, count, room)
                            : rare_marks(rare, 3, false, text, count, room);
    return marks ? list_positions(room, marks, count) : 0;
}
