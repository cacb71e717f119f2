/* Why did this not match? The patterns that did not are tried again with each remedy in turn.
 *
 * Only a pattern's first match is wanted, but a scan reports them all. Without their boundary, the
 * patterns a, aa, aaa ... match at every byte of a long word, each of them. So once a scan has
 * reported enough useless matches to pay for it, it starts again without the patterns it has found.
 */
#include <stdlib.h>

#include "explain/studies.h"

enum {
    /* About the matches that can be reported in the time that it takes to compile one byte. */
    MATCHES_PER_PATTERN_BYTE = 8,
    LEAST_SPARE_MATCHES = 1 << 16
};

typedef struct retrial {
    const findings *found;
    const remedy *change;
    uint32_t *originals;    /* for each pattern of the changed list */
    size_t unmatched;       /* of those patterns */
    uint64_t spare_matches; /* that this scan may still report in vain */
} retrial;

static int keep_first_matches(void *context, const trawl_batch *batch) {
    retrial *trial = context;
    for (size_t at = 0; at < batch->count; at++) {
        pattern_hint *hint =
            &trial->found->sample.hints[trial->originals[batch->matches[at].pattern]];
        if (hint->change == NULL) {
            *hint = (pattern_hint){trial->change, batch->matches[at]};
            trial->unmatched--;
        } else if (trial->spare_matches > 0) {
            trial->spare_matches--;
        }
    }
    return trial->unmatched == 0 || trial->spare_matches == 0;
}

static trawl_status scan_again(retrial *trial, const trawl_list *list) {
    const findings *found = trial->found;
    trawl_scan_options options = TRAWL_SCAN_OPTIONS_INIT;
    options.decode = trial->change->drops_decoding ? 0 : found->decode | trial->change->decode;
    trawl_set *set = NULL;
    trawl_scanner *scanner = NULL;
    trawl_status status = trawl_compile(list, NULL, &set, NULL);
    if (status == TRAWL_OK)
        status = trawl_scanner_new(set, &scanner, NULL);
    if (status == TRAWL_OK)
        status = trawl_scan(scanner, found->text.data, found->text.size, &options,
                            keep_first_matches, trial, NULL);
    trawl_scanner_free(scanner);
    trawl_set_free(set);
    return status;
}

/* Adds the patterns that the remedy might yet help, and the exceptions that still apply to them. */
static bool make_list(retrial *trial, trawl_list *changed) {
    const findings *found = trial->found;
    trial->unmatched = 0;
    trial->spare_matches = LEAST_SPARE_MATCHES + found->text.size / 4;
    for (uint32_t index = 0; index < trawl_list_count(found->list); index++) {
        trawl_pattern pattern = pattern_at(found->list, index);
        if (found->sample.matches[index] > 0 || found->sample.hints[index].change != NULL)
            continue;
        /* A flag changes the exceptions too. */
        trawl_pattern remedied = pattern;
        bool is_changed = remedy_apply(trial->change, &remedied);
        if (pattern.exception ? trial->change->drops_exceptions : !is_changed)
            continue;
        trial->originals[trawl_list_count(changed)] = index;
        trawl_status status = trawl_list_add(changed, is_changed ? &remedied : &pattern, NULL);
        /* A pattern that loose case reads as nothing is refused, and so gets no such hint. */
        if (status == TRAWL_ERROR_MEMORY)
            return false;
        trial->unmatched += status == TRAWL_OK && !pattern.exception;
        trial->spare_matches += MATCHES_PER_PATTERN_BYTE * pattern.literal_size;
    }
    return true;
}

static bool retry(retrial *trial) {
    trawl_status status = TRAWL_STOPPED;
    while (status == TRAWL_STOPPED) {
        trawl_list *changed = NULL;
        status = trawl_list_new(&changed, NULL);
        if (status == TRAWL_OK && !make_list(trial, changed))
            status = TRAWL_ERROR_MEMORY;
        if (status == TRAWL_OK && trial->unmatched > 0)
            status = scan_again(trial, changed);
        trawl_list_free(changed);
    }
    /* A list may be too large for one remedy, and the others still tell something. */
    return status != TRAWL_ERROR_MEMORY;
}

bool study_misses(findings *found) {
    sample_findings *sample = &found->sample;
    size_t count = trawl_list_count(found->list);
    sample->hints = calloc(count + 1, sizeof *sample->hints);
    retrial trial = {.found = found, .originals = calloc(count + 1, sizeof(uint32_t))};
    bool ok = sample->hints != NULL && trial.originals != NULL &&
              pattern_group_init(&sample->hinted, found);
    for (trial.change = remedies; ok && trial.change->cause != NULL; trial.change++) {
        if (trial.change->drops_exceptions && found->set.exceptions == 0)
            continue;
        if (remedy_is_worth_trying(trial.change, found->decode, found->text.data, found->text.size))
            ok = retry(&trial);
    }
    for (size_t index = 0; ok && index < count; index++)
        if (sample->hints[index].change != NULL)
            pattern_group_add(&sample->hinted, found, index);
    free(trial.originals);
    return ok;
}
