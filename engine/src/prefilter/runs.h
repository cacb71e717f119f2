/* Runs of one byte, such as the zeros that fill programs and disk images.
 *
 * A screen gives the same answer all through such a run. If that is "no", it has wasted its time,
 * and if "yes", every position is a candidate. But deep in a run, only a key with the same run
 * before its split can match, and few lists have one. So long runs are skipped. */
#ifndef TRAWL_PREFILTER_RUNS_H
#define TRAWL_PREFILTER_RUNS_H

#include "prefilter/entries.h"

/* The positions from `first` to before `end`. */
typedef struct tw_positions {
    size_t first, end;
} tw_positions;

/* The positions around `probe`, among those given, at which no key can be split because they are
 * deep in a run. There are none, or enough to be worth skipping. */
tw_positions tw_run_around(const tw_verifier *verifier, const uint8_t *text, size_t probe,
                           size_t step, tw_positions range);

/* The first such stretch that is found by a probe at every `step` bytes; if there is none, an empty
 * one at the range's end. */
TW_INLINE tw_positions tw_next_run(const tw_verifier *verifier, const uint8_t *text, size_t step,
                                   tw_positions range) {
    for (size_t probe = range.first + 2 * TW_RUN_DEPTH; probe + 8 < range.end; probe += step) {
        if (TW_LIKELY(tw_load64(text + probe) != TW_EACH_BYTE(text[probe - 8])))
            continue;
        const tw_positions run = tw_run_around(verifier, text, probe, step, range);
        if (run.first < run.end)
            return run;
    }
    return (tw_positions){range.end, range.end};
}

#endif
