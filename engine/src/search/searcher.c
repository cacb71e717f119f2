/* Each block goes by the route that the guard names. If a plan gives it up, the guard names
 * another, and the block starts afresh; the automaton never gives up. Meanwhile the learner watches
 * the cost, and now and then offers a better plan. */
#include "search/searcher.h"

#include "base/memory.h"
#include "search/guard.h"
#include "search/learner.h"
#include "search/walker.h"

#include <stdlib.h>

enum {
    /* A plan that takes over is tried on this much of a large block, so that it loses quickly. */
    TRIAL_BYTES = 2048,
    MOST_IDLE_BYTES = 16384,
    /* A plan may always spend half a plain step on each byte, even if the automaton seems cheaper.
     */
    STEPS_PER_ALLOWANCE = 2
};

/* Short texts without a candidate are the usual call of a service. They are only counted, and the
 * guard and the learner hear of them together. */
typedef struct idle_calls {
    const tw_prefilter *prefilter; /* the current plan's only one; NULL if the long way is due */
    int cost;                      /* of a byte */
    size_t count, bytes;
} idle_calls;

struct tw_searcher {
    idle_calls idle;
    tw_hunt hunt;
    tw_guard guard;
    const tw_plan *plans[TW_ROUTES]; /* NULL for the automaton */
    const tw_dictionary *dictionary;
    trawl_scanner_stats *stats;
    tw_learner learner;
    tw_walker walkers[TW_MAX_KEY_SETS];
};

static int64_t least_cost(const tw_plan *plan) {
    return plan ? plan->screening : TW_CLOSED;
}

static void start_guard(tw_searcher *searcher) {
    const tw_dictionary *dictionary = searcher->dictionary;
    const tw_costs *costs = dictionary->costs;
    searcher->plans[TW_ROUTE_HOPEFUL] = dictionary->hopeful_plan;
    searcher->plans[TW_ROUTE_GENERAL] = dictionary->general_plan;
    int64_t least_costs[TW_ROUTES];
    for (tw_route route = 0; route < TW_ROUTE_AUTOMATON; route++)
        least_costs[route] = least_cost(searcher->plans[route]);
    const int64_t allowed = dictionary->general_plan ? dictionary->general_plan->screening : 0;
    least_costs[TW_ROUTE_AUTOMATON] =
        TW_MAX(dictionary->automaton_cost, allowed + costs->step / STEPS_PER_ALLOWANCE);
    tw_guard_init(&searcher->guard, least_costs,
                  2 * (int64_t)dictionary->longest * costs->compared_byte);
}

tw_searcher *tw_searcher_new(const tw_dictionary *dictionary, trawl_scanner_stats *stats) {
    tw_searcher *searcher = calloc(1, sizeof *searcher);
    tw_workspace *workspace = tw_table_new(sizeof *workspace);
    if (!searcher || !workspace) {
        free(searcher);
        free(workspace);
        return NULL;
    }
    tw_workspace_init(workspace);
    searcher->hunt = (tw_hunt){dictionary->tier, dictionary->costs, .workspace = workspace,
                               .candidates = &stats->candidates};
    searcher->dictionary = dictionary;
    searcher->stats = stats;
    for (size_t at = 0; at < dictionary->key_set_count; at++)
        tw_walker_init(&searcher->walkers[at], dictionary, &dictionary->key_sets[at], stats,
                       workspace->room.candidates);
    tw_learner_init(&searcher->learner, dictionary);
    start_guard(searcher);
    return searcher;
}

void tw_searcher_free(tw_searcher *searcher) {
    if (!searcher)
        return;
    for (size_t at = 0; at < TW_MAX_KEY_SETS; at++)
        tw_lazy_dfa_free(&searcher->walkers[at].dfa);
    tw_learner_free(&searcher->learner);
    free(searcher->hunt.workspace);
    free(searcher);
}

size_t tw_searcher_bytes(const tw_searcher *searcher) {
    size_t bytes = sizeof *searcher + tw_table_bytes(sizeof(tw_workspace));
    for (size_t at = 0; at < TW_MAX_KEY_SETS; at++)
        bytes += tw_lazy_dfa_bytes(&searcher->walkers[at].dfa);
    return bytes + tw_learner_bytes(&searcher->learner);
}

const tw_plan *tw_searcher_learned_plan(const tw_searcher *searcher) {
    return searcher->learner.plan;
}

static __attribute__((noinline)) void study(tw_searcher *searcher) {
    if (!tw_learner_study(&searcher->learner, searcher->dictionary, &searcher->hunt))
        return;
    searcher->idle.prefilter = NULL;
    searcher->plans[TW_ROUTE_LEARNED] = searcher->learner.plan;
    tw_guard_replace(&searcher->guard, TW_ROUTE_LEARNED, least_cost(searcher->learner.plan));
}

static __attribute__((noinline)) bool passes_trial(tw_searcher *searcher, const tw_plan *plan) {
    searcher->guard.is_untried = false;
    tw_hunt hunt = searcher->hunt;
    tw_block start = *hunt.block;
    if (start.to - start.from < (size_t)4 * TRIAL_BYTES)
        return true;
    start.to = start.from + TRIAL_BYTES;
    hunt.block = &start;
    hunt.budget = searcher->guard.rival_cost * 3 * TRIAL_BYTES + searcher->guard.reserve;
    return tw_plan_search(plan, &hunt);
}

/* The plans number the keys of both sets together. The second set's hits move to the spare ones. */
static void split_hits(const tw_searcher *searcher, tw_found found[TW_MAX_KEY_SETS]) {
    tw_workspace *workspace = searcher->hunt.workspace;
    found[0].count = 0;
    found[1] =
        (tw_found){.hits = workspace->spare_hits, .keys = searcher->dictionary->pool.sets[1]};
    for (size_t at = 0; at < searcher->hunt.hit_count; at++) {
        const tw_hit hit = workspace->hits[at];
        tw_found *own = &found[hit.what >> TW_KEY_SET_SHIFT];
        own->hits[own->count++] = (tw_hit){hit.end, tw_key_in_set(hit.what)};
    }
}

/* The guard and the learner hear of one block, and of all idle calls so far. */
TW_INLINE void pay(tw_searcher *searcher, size_t size, int64_t cost) {
    const tw_costs *costs = searcher->hunt.costs;
    idle_calls *idle = &searcher->idle;
    const size_t blocks = 1 + idle->count;
    if (idle->count) {
        cost += (int64_t)idle->count * costs->screen_call + (int64_t)idle->bytes * idle->cost;
        size += idle->bytes;
        idle->count = idle->bytes = 0;
    }
    const int64_t unavoidable = (int64_t)blocks * costs->screen_call + (int64_t)size * costs->pass;
    tw_learner_note(&searcher->learner, blocks, size, cost - unavoidable);
    tw_guard_pay(&searcher->guard, size, cost);
    if (searcher->guard.is_untried || tw_learner_is_due(&searcher->learner))
        idle->prefilter = NULL;
}

/* Hands on the hunt's hits. */
TW_INLINE void finish_hunt(tw_searcher *searcher, size_t size, int64_t budget,
                           tw_found found[TW_MAX_KEY_SETS]) {
    const tw_hunt *hunt = &searcher->hunt;
    const tw_key_pool *pool = &searcher->dictionary->pool;
    found[0] = (tw_found){hunt->workspace->hits, hunt->hit_count, .keys = pool->sets[0]};
    if (pool->set_count > 1)
        split_hits(searcher, found);
    searcher->stats->filter_bytes += size;
    pay(searcher, size, budget - hunt->budget);
}

TW_INLINE bool search_with_plan(tw_searcher *searcher, const tw_plan *plan, size_t size,
                                tw_found found[TW_MAX_KEY_SETS]) {
    if (TW_UNLIKELY(searcher->guard.is_untried) && !passes_trial(searcher, plan))
        return false;
    const int64_t budget = searcher->hunt.budget = tw_guard_budget(&searcher->guard, size);
    if (TW_UNLIKELY(!tw_plan_search(plan, &searcher->hunt)))
        return false;
    finish_hunt(searcher, size, budget, found);
    return true;
}

static __attribute__((noinline)) bool search_with_automata(tw_searcher *searcher,
                                                           tw_progress *progress,
                                                           const tw_search *search,
                                                           tw_found found[TW_MAX_KEY_SETS]) {
    if (!progress->has_states)
        *progress = (tw_progress){.has_states = true};
    const tw_dictionary *dictionary = searcher->dictionary;
    tw_workspace *workspace = searcher->hunt.workspace;
    int64_t cost = 0;
    for (size_t at = 0; at < dictionary->key_set_count; at++) {
        found[at] = (tw_found){at ? workspace->spare_hits : workspace->hits,
                               .keys = dictionary->pool.sets[at]};
        if (!tw_walker_search(&searcher->walkers[at], &progress->states[at], search, &found[at],
                              &cost))
            return false;
        cost += (int64_t)found[at].count * dictionary->costs->candidate;
    }
    if (searcher->guard.current == TW_ROUTE_AUTOMATON && dictionary->general_plan) {
        searcher->stats->handovers += searcher->guard.is_untried;
        searcher->guard.is_untried = false;
        pay(searcher, search->block.to - search->block.from, cost + dictionary->costs->screen_call);
    }
    return true;
}

static inline bool automaton_must_stay(const tw_progress *progress, const tw_search *search) {
    const uint64_t from = search->base + search->block.from;
    return progress->has_states &&
           from < TW_MAX(progress->states[0].stay_until, progress->states[1].stay_until);
}

bool tw_search_block(tw_searcher *searcher, tw_progress *progress, const tw_search *search,
                     tw_found found[TW_MAX_KEY_SETS]) {
    const size_t size = search->block.to - search->block.from;
    searcher->hunt.block = &search->block;
    if (TW_UNLIKELY(tw_learner_is_due(&searcher->learner)))
        study(searcher);
    while (searcher->plans[searcher->guard.current] && !automaton_must_stay(progress, search)) {
        if (search_with_plan(searcher, searcher->plans[searcher->guard.current], size, found))
            return true;
        searcher->idle.prefilter = NULL;
        tw_guard_give_up(&searcher->guard);
    }
    return search_with_automata(searcher, progress, search, found);
}

static tw_outcome outcome_of(const tw_searcher *searcher, const tw_found found[TW_MAX_KEY_SETS]) {
    const bool has_second = searcher->dictionary->key_set_count > 1 && found[1].count;
    return found[0].count || has_second ? TW_SOME_HITS : TW_NO_HITS;
}

static __attribute__((noinline)) tw_outcome search_the_long_way(tw_searcher *searcher,
                                                                const uint8_t *text, size_t size,
                                                                unsigned variant, tw_found *found) {
    const tw_search search = {.block = {text, size, 0, size}, .variant = variant, .last = true};
    tw_progress progress;
    tw_progress_reset(&progress);
    if (!tw_search_block(searcher, &progress, &search, found))
        return TW_NO_MEMORY;
    const tw_plan *plan = searcher->plans[searcher->guard.current];
    if (plan && plan->count == 1 && !searcher->guard.is_untried &&
        !tw_learner_is_due(&searcher->learner)) {
        searcher->idle.prefilter = plan->prefilters;
        searcher->idle.cost = plan->prefilters->cost;
    }
    return outcome_of(searcher, found);
}

/* Goes on from a screening of the whole text. Returns false if that is given up. */
static __attribute__((noinline)) bool verify_short_text(tw_searcher *searcher, const uint8_t *text,
                                                        size_t size, size_t candidates,
                                                        tw_found *found) {
    const tw_prefilter *prefilter = searcher->idle.prefilter;
    const tw_block block = {text, size, 0, size};
    tw_hunt *hunt = &searcher->hunt;
    hunt->block = &block;
    hunt->hit_count = 0;
    const int64_t budget = hunt->budget = tw_guard_budget(&searcher->guard, size);
    const bool is_done =
        tw_prefilter_verify(prefilter, hunt, prefilter->verifier.shortest_head, size, candidates);
    hunt->block = NULL;
    if (!is_done)
        return false;
    if (hunt->hit_count > 1)
        tw_sort_hits(hunt->workspace->hits, hunt->hit_count, hunt->workspace->spare_hits);
    finish_hunt(searcher, size, budget, found);
    return true;
}

tw_outcome tw_search_text(tw_searcher *searcher, const uint8_t *text, size_t size, unsigned variant,
                          tw_found found[TW_MAX_KEY_SETS]) {
    idle_calls *idle = &searcher->idle;
    const tw_prefilter *prefilter = idle->prefilter;
    if (!prefilter || size > TW_MAX_COPIED_POSITIONS || idle->bytes > MOST_IDLE_BYTES)
        return search_the_long_way(searcher, text, size, variant, found);
    const size_t first = prefilter->verifier.shortest_head;
    const size_t count = tw_less(size + 1, first + prefilter->verifier.shortest_tail);
    const size_t candidates =
        count ? tw_prefilter_screen(prefilter, &searcher->hunt, text, size, first, count) : 0;
    if (!candidates) {
        idle->count++;
        idle->bytes += size;
        searcher->stats->filter_bytes += size;
        return TW_NO_HITS;
    }
    /* A flood of candidates may be a run of one byte, which the long way skips. */
    if (candidates <= count / 2 + TW_STEP &&
        verify_short_text(searcher, text, size, candidates, found))
        return outcome_of(searcher, found);
    return search_the_long_way(searcher, text, size, variant, found);
}
