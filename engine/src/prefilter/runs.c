#include "prefilter/runs.h"

#include "prefilter/compare.h"

enum {
    LEAST_SKIPPED = 128 /* a screen takes longer to stop and start than to test fewer */
};

/* The first place from `at` on that has another byte, or `end`. */
static size_t end_of_run(const uint8_t *text, size_t at, size_t end, uint8_t byte) {
    for (; at + 4 * sizeof(tw_sixteen) <= end; at += 4 * sizeof(tw_sixteen)) {
        tw_sixteen unlike = {0};
        for (size_t part = 0; part < 4; part++)
            unlike |= tw_sixteen_at(text + at + part * sizeof unlike) ^ byte;
        if (!tw_sixteen_is_zero(unlike))
            break;
    }
    while (at + 8 <= end && tw_load64(text + at) == TW_EACH_BYTE(byte))
        at += 8;
    while (at < end && text[at] == byte)
        at++;
    return at;
}

tw_positions tw_run_around(const tw_verifier *verifier, const uint8_t *text, size_t probe,
                           size_t step, tw_positions range) {
    const uint8_t byte = text[probe];
    if (tw_byte_set_has(&verifier->run_bytes, byte))
        return (tw_positions){0};
    /* A run agrees with itself, shifted by one. An earlier probe has seen what lies further back.
     */
    const size_t reach = TW_MIN(probe - tw_less(range.first, TW_RUN_DEPTH), step);
    const size_t start = probe - tw_shared_suffix(text + probe + 1, text + probe, reach, false);
    const tw_positions run = {TW_MAX(start + TW_RUN_DEPTH, range.first),
                              end_of_run(text, probe, range.end - 1, byte) + 1};
    return run.first + LEAST_SKIPPED <= run.end ? run : (tw_positions){0};
}
