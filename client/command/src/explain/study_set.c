/* Why is this list slow? By its patterns alone, and by what the engine does with a sample. */
#include <stdlib.h>

#include "explain/studies.h"

static void mark_repeated(const findings *found, uint8_t *flaws) {
    const size_t *repeated = (const size_t *)(const void *)found->repeats.data;
    for (size_t at = 0; at < findings_repeat_count(found); at++)
        flaws[repeated[at]] |= 1 << CLASSIC_FLAW_DUPLICATE;
}

bool study_set(findings *found) {
    set_findings *set = &found->set;
    size_t count = trawl_list_count(found->list);
    uint8_t *flaws = calloc(count + 1, sizeof *flaws);
    found->survey = classic_survey_new(found->list);
    bool ok = flaws != NULL && found->survey != NULL;
    for (int flaw = 0; ok && flaw < CLASSIC_FLAWS; flaw++)
        ok = pattern_group_init(&set->flawed[flaw], found);
    if (ok) {
        classic_find_flaws(found->survey, flaws);
        mark_repeated(found, flaws);
    }
    for (size_t index = 0; ok && index < count; index++) {
        trawl_pattern pattern = pattern_at(found->list, index);
        size_t size = pattern.literal_size;
        set->exceptions += pattern.exception;
        set->shortest = index == 0 || size < set->shortest ? size : set->shortest;
        set->longest = size > set->longest ? size : set->longest;
        for (int flaw = 0; flaw < CLASSIC_FLAWS; flaw++)
            if (flaws[index] >> flaw & 1)
                pattern_group_add(&set->flawed[flaw], found, index);
    }
    free(flaws);
    return ok;
}

static int count_matches(void *context, const trawl_batch *batch) {
    sample_findings *sample = context;
    if (sample->match_total == 0)
        sample->first_match = batch->matches[0];
    sample->match_total += batch->count;
    return trawl_tally(sample->matches, batch);
}

static bool scan_sample(findings *found) {
    trawl_scan_options options = TRAWL_SCAN_OPTIONS_INIT;
    options.decode = found->decode;
    trawl_scanner *scanner = NULL;
    bool ok = trawl_scanner_new(found->set.compiled, &scanner, NULL) == TRAWL_OK &&
              trawl_scan(scanner, found->text.data, found->text.size, &options, count_matches,
                         &found->sample, NULL) == TRAWL_OK;
    if (ok)
        found->sample.statistics = *trawl_scanner_statistics(scanner);
    trawl_scanner_free(scanner);
    return ok;
}

static uint64_t cost_of(const sample_findings *sample, uint32_t pattern) {
    return sample->matches[pattern] + sample->near_misses[pattern];
}

static int by_cost(const void *left, const void *right, void *sample) {
    uint32_t one = *(const uint32_t *)left, other = *(const uint32_t *)right;
    if (cost_of(sample, one) != cost_of(sample, other))
        return cost_of(sample, one) > cost_of(sample, other) ? -1 : 1;
    return one < other ? -1 : 1;
}

bool study_sample(findings *found) {
    sample_findings *sample = &found->sample;
    pattern_group *costliest = &sample->costliest;
    size_t count = trawl_list_count(found->list);
    sample->matches = calloc(count + 1, sizeof *sample->matches);
    sample->near_misses = calloc(count + 1, sizeof *sample->near_misses);
    costliest->patterns = calloc(count + 1, sizeof *costliest->patterns);
    if (sample->matches == NULL || sample->near_misses == NULL || costliest->patterns == NULL ||
        !scan_sample(found) ||
        !classic_count_beginnings(found->survey, found->text.data, found->text.size,
                                  sample->near_misses))
        return false;
    for (uint32_t index = 0; index < count; index++) {
        /* A match in another spelling has no plain beginning, and an exception's are not reported.
         */
        uint64_t beginnings =
            pattern_at(found->list, index).exception ? 0 : sample->near_misses[index];
        uint64_t matches = sample->matches[index];
        sample->near_misses[index] = beginnings > matches ? beginnings - matches : 0;
        if (cost_of(sample, index) > 0)
            costliest->patterns[costliest->total++] = index;
    }
    qsort_r(costliest->patterns, costliest->total, sizeof *costliest->patterns, by_cost, sample);
    costliest->count = costliest->total < found->top ? costliest->total : found->top;
    return true;
}
