/* Why did this not match? The patterns that did not are tried again with looser options. */
#include <stdlib.h>

#include "explain/findings.h"

typedef struct retrial {
    hint_kind kind;
    pattern_hint *hints;
    uint32_t *originals; /* for each pattern of the looser list */
} retrial;

/* Returns false if the change is none for this pattern, or was part of an earlier retrial. */
static bool loosen(trawl_pattern *pattern, hint_kind kind) {
    bool has_boundary = pattern->boundary != TRAWL_BOUNDARY_NONE;
    trawl_case case_mode = pattern->case_mode;
    if (kind == HINT_BOUNDARY || kind == HINT_CASE_AND_BOUNDARY)
        pattern->boundary = TRAWL_BOUNDARY_NONE;
    if (kind == HINT_BOUNDARY)
        return has_boundary;
    pattern->case_mode = kind == HINT_ASCII_CASE ? TRAWL_CASE_ASCII : TRAWL_CASE_UNICODE;
    return pattern->case_mode > case_mode && (kind != HINT_CASE_AND_BOUNDARY || has_boundary);
}

static int keep_first_matches(void *context, const trawl_batch *batch) {
    const retrial *trial = context;
    for (size_t at = 0; at < batch->count; at++) {
        pattern_hint *hint = &trial->hints[trial->originals[batch->matches[at].pattern]];
        if (hint->kind == HINT_NONE)
            *hint = (pattern_hint){trial->kind, batch->matches[at]};
    }
    return 0;
}

static bool scan_again(const findings *found, const trawl_list *list, retrial *trial) {
    trawl_set *set = NULL;
    trawl_scanner *scanner = NULL;
    bool ok = trawl_compile(list, NULL, &set, NULL) == TRAWL_OK &&
              trawl_scanner_new(set, &scanner, NULL) == TRAWL_OK &&
              trawl_scan(scanner, found->text.data, found->text.size, NULL, keep_first_matches,
                         trial, NULL) == TRAWL_OK;
    trawl_scanner_free(scanner);
    trawl_set_free(set);
    return ok;
}

static bool retry(const findings *found, retrial *trial) {
    trawl_list *looser = NULL;
    bool ok = trawl_list_new(&looser, NULL) == TRAWL_OK;
    for (uint32_t index = 0; ok && index < trawl_list_count(found->list); index++) {
        trawl_pattern pattern = classic_pattern(found->list, index);
        if (found->sample.matches[index] == 0 && trial->hints[index].kind == HINT_NONE &&
            loosen(&pattern, trial->kind)) {
            trial->originals[trawl_list_count(looser)] = index;
            ok = trawl_list_add(looser, &pattern, NULL) == TRAWL_OK;
        }
    }
    ok = ok && scan_again(found, looser, trial);
    trawl_list_free(looser);
    return ok;
}

bool study_misses(findings *found) {
    sample_findings *sample = &found->sample;
    size_t count = trawl_list_count(found->list);
    sample->hints = calloc(count + 1, sizeof *sample->hints);
    retrial trial = {.hints = sample->hints, .originals = calloc(count + 1, sizeof(uint32_t))};
    bool ok = trial.hints != NULL && trial.originals != NULL &&
              pattern_group_init(&sample->hinted, found);
    for (trial.kind = HINT_BOUNDARY; ok && trial.kind < HINT_KINDS; trial.kind++)
        ok = retry(found, &trial);
    for (size_t index = 0; ok && index < count; index++)
        if (sample->hints[index].kind != HINT_NONE)
            pattern_group_add(&sample->hinted, found, index);
    free(trial.originals);
    return ok;
}
