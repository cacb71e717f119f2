/* A learner makes a plan for the text that one searcher really sees.
 *
 * It keeps snippets of the text. When it has enough, it holds a lesson: it trains a model on half
 * of them, builds a plan of each kind, and runs each on the other half, beside the plans that
 * exist. The cheapest is kept.
 *
 * A lesson takes as long as searching some megabytes, so it must be earned. What the searcher
 * spends beyond the cheapest possible screen is its regret, and a lesson is held when that has
 * reached several times the lesson's cost. Snippets are taken at equal steps of regret, so they
 * come from the text that was slow, across calls of any size. Later lessons wait longer, and in the
 * end take under 2% of the time. */
#ifndef TRAWL_SEARCH_LEARNER_H
#define TRAWL_SEARCH_LEARNER_H

#include "search/dictionary.h"

typedef struct tw_learner {
    int64_t regret;          /* less what the snippets so far stand for; one is due from 0 on */
    int64_t regret_per_byte; /* of the sample */
    unsigned patience;       /* the regret between two lessons, in lessons */
    uint8_t *sample;         /* two halves */
    size_t filled[2];
    uint64_t blocks, bytes; /* since the last lesson */
    tw_plan *plan;          /* or NULL */
} tw_learner;

void tw_learner_init(tw_learner *learner, const tw_dictionary *dictionary);
void tw_learner_free(tw_learner *learner);
size_t tw_learner_bytes(const tw_learner *learner);

static inline void tw_learner_note(tw_learner *learner, size_t blocks, size_t size,
                                   int64_t regret) {
    learner->regret += regret;
    learner->blocks += blocks;
    learner->bytes += size;
}

static inline bool tw_learner_is_due(const tw_learner *learner) {
    return learner->regret >= 0;
}

/* Takes the snippets that are due from the hunt's block, and perhaps holds a lesson, which
 * overwrites the workspace. Returns whether `plan` has changed. Lack of memory only puts it off. */
bool tw_learner_study(tw_learner *learner, const tw_dictionary *dictionary, const tw_hunt *hunt);

#endif
