/* What `trawl explain` finds out. The studies fill it in, and the two writers show it. */
#ifndef EXPLAIN_FINDINGS_H
#define EXPLAIN_FINDINGS_H

#include "classic/search.h"
#include "classic/survey.h"
#include "common/buffer.h"
#include "explain/remedies.h"

typedef struct pattern_hint {
    const remedy *change; /* the least that makes the pattern match; NULL if none does */
    trawl_match match;    /* the first that the change would give */
} pattern_hint;

/* The first `top` patterns of some kind, and how many there are in all. */
typedef struct pattern_group {
    size_t total;
    size_t count;
    uint32_t *patterns;
} pattern_group;

typedef struct set_findings {
    trawl_set *compiled;
    size_t shortest, longest;
    size_t exceptions;
    pattern_group flawed[CLASSIC_FLAWS];
} set_findings;

typedef struct sample_findings {
    trawl_scanner_stats statistics;
    uint64_t match_total;
    trawl_match first_match;
    uint64_t *matches;     /* for each pattern */
    uint64_t *near_misses; /* likewise: beginnings that did not become a match */
    pattern_group costliest;
    pattern_hint *hints; /* for each pattern */
    pattern_group hinted;
} sample_findings;

/* The work of one classic matcher on the whole sample. */
typedef struct matcher_run {
    bool was_run;
    classic_effort effort;
    uint64_t matches;
} matcher_run;

/* For a list of one. Lengths and indexes are those of the key and of the spelled sample. */
typedef struct single_findings {
    const uint8_t *key;
    size_t length;
    int32_t *pi, *next;
    byte_buffer spelled;
    byte_buffer trace;     /* of classic_step: the first `max_steps` */
    uint64_t trace_length; /* in full */
    size_t prefix_length;  /* in the pattern's own bytes */
    trawl_span prefix;     /* where it first occurs in the sample */
} single_findings;

typedef struct findings {
    const trawl_list *list;
    byte_buffer
        repeats; /* a size_t for each copy that reading dropped: the pattern that it copied */
    bool has_sample;
    bool sample_is_cut;
    byte_buffer text; /* the sample */
    uint32_t decode;  /* trawl_decode bits */
    size_t top;
    uint64_t max_steps;
    bool runs_algorithm;
    classic_algorithm algorithm;
    classic_set *classic; /* for that algorithm, if it runs */
    classic_survey *survey;

    set_findings set;
    sample_findings sample;
    matcher_run runs[CLASSIC_ALGORITHMS];
    single_findings single;
} findings;

static inline bool findings_are_of_one(const findings *found) {
    return trawl_list_count(found->list) == 1;
}

/* Whether it has a pattern's tables, and a matcher's steps. */
static inline bool findings_have_tables(const findings *found) {
    return findings_are_of_one(found) && found->runs_algorithm;
}

static inline size_t findings_repeat_count(const findings *found) {
    return found->repeats.size / sizeof(size_t);
}

static inline const classic_step *findings_trace(const findings *found, size_t *count) {
    *count = found->single.trace.size / sizeof(classic_step);
    return (const classic_step *)(const void *)found->single.trace.data;
}

void findings_free(findings *found);

/* Makes room for the patterns to be shown. */
bool pattern_group_init(pattern_group *group, const findings *found);
void pattern_group_add(pattern_group *group, const findings *found, size_t pattern);

double findings_per_kilobyte(const findings *found, uint64_t count);
double findings_automaton_share(const findings *found);

#endif
