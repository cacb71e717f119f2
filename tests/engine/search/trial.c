#include "search/trial.h"

#include "search/describe.h"
#include "search/invent.h"
#include "search/searcher.h"
#include "support/configurations.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    LEARNING_BYTES = 200000 /* enough for two lessons */
};

/* The occurrences that end at one place. Those beside a letter may be left out by a search that was
 * told so, and are not counted on either side. */
typedef struct ending {
    uint32_t count, checksum;
} ending;

typedef struct search_trial {
    dice *chance;
    search_problem problem;
    tw_neighbours neighbours;
    tw_dictionary dictionary;
    ending *expected, *found; /* by the end, in the whole text */
} search_trial;

static void *must(void *allocated) {
    if (!allocated)
        abort();
    return allocated;
}

static bool occurs(const search_trial *test, const tw_keys *keys, size_t key, size_t end) {
    const size_t length = tw_key_length(keys, key);
    if (length > end || !tw_key_is_first(keys, key))
        return false;
    const uint8_t *text = test->problem.text.data + end - length, *wanted = tw_key_text(keys, key);
    for (size_t at = 0; at < length; at++)
        if (tw_keys_spell(keys, text[at]) != wanted[at])
            return false;
    return true;
}

static void note(const search_trial *test, ending *endings, const tw_keys *keys, size_t key,
                 size_t end) {
    const buffer *text = &test->problem.text;
    const size_t start = end - tw_key_length(keys, key);
    if ((start && test->neighbours.never_before[text->data[start - 1]]) ||
        (end < text->size && test->neighbours.never_after[text->data[end]]))
        return;
    endings[end].count++;
    endings[end].checksum += (keys->items[key].pattern + 1u) * (keys->items[key].pattern + 77u);
}

static size_t build_keys(const search_problem *problem, tw_keys *keys) {
    size_t count = 0;
    for (int caseless = 0; caseless <= 1; caseless++) {
        tw_sort_item items[MOST_KEYS];
        tw_strings strings = {.items = items};
        buffer bytes = {0};
        for (uint32_t at = 0; at < problem->key_count; at++) {
            if (problem->caseless[at] != caseless)
                continue;
            const buffer *key = &problem->keys[at];
            items[strings.count++] =
                (tw_sort_item){(uint32_t)bytes.size, (uint32_t)key->size, at, 0};
            buffer_put(&bytes, key->data, key->size);
        }
        strings.size = bytes.size;
        buffer_repeat(&bytes, "-", TW_KEY_PADDING);
        strings.bytes = bytes.data;
        if (strings.count && tw_keys_build(&keys[count++], &strings, caseless, NULL) != TRAWL_OK)
            abort();
        buffer_free(&bytes);
    }
    return count;
}

static search_trial *open_trial(dice *chance, size_t text_size) {
    search_trial *test = must(calloc(1, sizeof *test));
    test->chance = chance;
    invent_search_problem(&test->problem, chance, text_size);
    for (unsigned byte = one_in(chance, 4) ? 0 : 256; byte < 256; byte++)
        test->neighbours.never_before[byte] = test->neighbours.never_after[byte] =
            tw_is_alphanumeric((uint8_t)byte);
    const tw_tier *tier;
    tw_keys keys[TW_MAX_KEY_SETS];
    const size_t set_count = build_keys(&test->problem, keys);
    const trawl_compile_options options = {.table_budget = 1 << 14, .memo_budget = 1 << 22};
    const trawl_isa isa = configuration(roll(chance, configuration_count())).isa;
    if (tw_tier_choose(isa, &tier, NULL) != TRAWL_OK ||
        tw_dictionary_build(&test->dictionary, keys, set_count, &test->neighbours, tier, &options,
                            NULL) != TRAWL_OK)
        abort();

    const size_t size = test->problem.text.size;
    test->expected = must(calloc(size + 1, sizeof(ending)));
    test->found = must(calloc(size + 1, sizeof(ending)));
    for (size_t set = 0; set < set_count; set++)
        for (size_t key = 0; key < keys[set].count; key++)
            for (size_t end = 1; end <= size; end++)
                if (occurs(test, &keys[set], key, end))
                    note(test, test->expected, &keys[set], key, end);
    return test;
}

static void close_trial(search_trial *test) {
    tw_dictionary_free(&test->dictionary);
    search_problem_free(&test->problem);
    free(test->expected);
    free(test->found);
    free(test);
}

/* The block is a copy of just the bytes that a search may read, so that a sanitizer sees any other.
 */
static tw_search next_block(const search_trial *test, size_t from, size_t usual_size) {
    const buffer *text = &test->problem.text;
    const size_t size = 1 + roll(test->chance, usual_size), to = smaller(from + size, text->size);
    const size_t base = tw_less(from, test->dictionary.longest);
    const size_t beyond = one_in(test->chance, 2) ? 0 : roll(test->chance, 200);
    const size_t readable = smaller(to + beyond, text->size) - base;
    const uint8_t *copy = memcpy(must(malloc(readable)), text->data + base, readable);
    return (tw_search){{copy, readable, from - base, to - base}, .base = base};
}

static bool check_hits(search_trial *test, const tw_search *search, const tw_found *found) {
    const size_t from = search->base + search->block.from;
    for (size_t at = 0; at < found->count; at++) {
        const tw_hit hit = found->hits[at];
        if (!hit.end || hit.end > search->block.to - search->block.from ||
            (at && hit.end < found->hits[at - 1].end))
            return false;
        if (!found->automaton) {
            if (!occurs(test, found->keys, hit.what, from + hit.end))
                return false;
            note(test, test->found, found->keys, hit.what, from + hit.end);
            continue;
        }
        const tw_output *outputs = found->automaton->outputs;
        for (uint32_t output = hit.what; output != TW_NO_OUTPUT; output = outputs[output].shorter)
            note(test, test->found, found->keys, outputs[output].key, from + hit.end);
    }
    return true;
}

/* Also clears what was found, and frees the block. */
static bool check_block(search_trial *test, const tw_search *search, bool is_sound,
                        const tw_plan *plan) {
    const size_t first = search->base + search->block.from + 1;
    const size_t bytes = (search->block.to - search->block.from) * sizeof(ending);
    is_sound = is_sound && memcmp(test->found + first, test->expected + first, bytes) == 0;
    memset(test->found + first, 0, bytes);
    if (!is_sound) {
        char words[400] = "";
        if (plan)
            tw_plan_describe(plan, (tw_text){words, sizeof words});
        fprintf(stderr, "wrong hits from %zu to %zu of %zu bytes; tier %s; plan: %s\n", first - 1,
                (size_t)(search->base + search->block.to), test->problem.text.size,
                test->dictionary.tier->name, words);
    }
    free((void *)search->block.text);
    return is_sound;
}

static size_t pick_block_size(dice *chance) {
    static const size_t SIZES[] = {40, 300, 2000, TW_BLOCK_BYTES};
    return PICK(chance, SIZES);
}

static tw_design pick_design(dice *chance, size_t shortest) {
#define TEDDY_DESIGN(width, group_count)                                                           \
    {TW_SCREEN_TEDDY, .size = (width), .groups = (group_count)},
    static const tw_design TEDDIES[] = {TW_TEDDY_SIZES(TEDDY_DESIGN)};
    const size_t kind = roll(chance, 3);
    if (kind < 2)
        return kind ? PICK(chance, TEDDIES) : (tw_design){.kind = TW_SCREEN_SHIFT_OR};
    const unsigned stride = 1 + (unsigned)roll(chance, smaller(shortest, TW_MAX_STRIDE));
    const size_t most = smaller(shortest + 1 - stride, TW_MAX_GRAM_BYTES);
    const unsigned size = (unsigned)(one_in(chance, 2) ? most : 1 + roll(chance, most));
    return (tw_design){TW_SCREEN_GRAMS, .size = size, .stride = stride,
                       .table_bits = 6 + (unsigned)roll(chance, 10)};
}

static tw_plan *pick_plan(search_trial *test) {
    const tw_dictionary *dictionary = &test->dictionary;
    dice *chance = test->chance;
    const size_t sample_size = one_in(chance, 2) ? smaller(test->problem.text.size, 4096) : 0;
    tw_model model;
    if (!tw_model_train(&model, &dictionary->pool, test->problem.text.data, sample_size))
        abort();
    const tw_planner planner = {&dictionary->pool, &model, dictionary->tier, dictionary->costs,
                                .block_bytes = 1024};
    const tw_key_pool *pool = &dictionary->pool;
    const size_t shortest =
        smaller(pool->sets[0]->shortest, pool->sets[pool->set_count - 1]->shortest);
    const unsigned cut = one_in(chance, 3) ? 2 + (unsigned)roll(chance, TW_LONG_KEY) : 0;
    const tw_design shorter = pick_design(chance, shortest);
    const tw_recipe recipe = {cut, shorter, pick_design(chance, TW_MAX(shortest, cut))};
    tw_plan_request request = {.recipe = &recipe};
    request.alignment = tw_alignment_find(roll(chance, TW_ALIGNMENT_KINDS), &planner);
    request.aligned.kind = one_in(chance, 2) ? TW_SCREEN_CLASSES : TW_SCREEN_RARE_BYTES;
    request.aligned.size = 1 + (unsigned)roll(chance, TW_MAX_RARE_BYTES);
    tw_plan *plan;
    if (!tw_plan_build(&plan, &planner, request))
        abort();
    tw_model_free(&model);
    return plan;
}

static bool check_plan(search_trial *test, const tw_plan *plan, tw_workspace *workspace,
                       search_tally *tally) {
    size_t usual_size = pick_block_size(test->chance);
    for (size_t from = 0; from < test->problem.text.size;) {
        const tw_search search = next_block(test, from, usual_size);
        uint64_t candidates = 0;
        tw_hunt hunt = {
            test->dictionary.tier,    test->dictionary.costs, workspace, &search.block, INT64_MAX,
            .candidates = &candidates};
        if (!tw_plan_search(plan, &hunt)) { /* the hits or candidates did not fit */
            free((void *)search.block.text);
            if (usual_size <= 40)
                return false;
            usual_size = 40;
            continue;
        }
        bool is_sound = true;
        for (size_t at = 0; is_sound && at < hunt.hit_count; at++) {
            const tw_hit hit = workspace->hits[at];
            const tw_found one = {&(tw_hit){hit.end, tw_key_in_set(hit.what)}, 1,
                                  .keys = test->dictionary.pool.sets[hit.what >> TW_KEY_SET_SHIFT]};
            is_sound =
                check_hits(test, &search, &one) && (!at || workspace->hits[at - 1].end <= hit.end);
        }
        tally->hits_by_screen[plan->prefilters[0].design.kind] += hunt.hit_count;
        tally->crowds += hunt.hit_count && plan->prefilters[0].verifier.shorter;
        from = search.base + search.block.to;
        if (!check_block(test, &search, is_sound, plan))
            return false;
    }
    return true;
}

bool try_forced_plans(dice *chance, search_tally *tally) {
    static const size_t SIZES[] = {1, 70, 300, 300, 1500, 1500, 5000};
    static tw_workspace workspace;
    search_trial *test = open_trial(chance, one_in(chance, 100) ? 70000 : PICK(chance, SIZES));
    bool is_sound = true;
    for (size_t round = 0; is_sound && round < 4; round++) {
        tw_plan *plan = pick_plan(test);
        is_sound = !plan || check_plan(test, plan, &workspace, tally);
        tw_plan_free(plan);
    }
    close_trial(test);
    return is_sound;
}

/* A piece of the text as a text of its own. Only what lies wholly inside it can be found, so that
 * is counted afresh. */
static bool check_short_text(search_trial *test, tw_searcher *searcher) {
    const buffer *text = &test->problem.text;
    const size_t base = roll(test->chance, text->size);
    const size_t size = smaller(1 + roll(test->chance, 800), text->size - base);
    uint8_t *copy = memcpy(must(malloc(size)), text->data + base, size);
    tw_found found[TW_MAX_KEY_SETS];
    const tw_outcome outcome = tw_search_text(searcher, copy, size, 0, found);
    const tw_search search = {{copy, size, 0, size}, .base = base};
    bool is_sound = outcome != TW_NO_MEMORY;
    for (size_t set = 0; set < test->dictionary.key_set_count; set++) {
        const tw_keys *keys = test->dictionary.pool.sets[set];
        is_sound = is_sound && (outcome != TW_SOME_HITS || check_hits(test, &search, &found[set]));
        for (size_t end = base + 1; end <= base + smaller(size, keys->longest); end++)
            for (size_t key = 0; test->expected[end].count && key < keys->count; key++)
                if (tw_key_length(keys, key) > end - base && occurs(test, keys, key, end))
                    note(test, test->found, keys, key, end);
    }
    return check_block(test, &search, is_sound, tw_searcher_learned_plan(searcher));
}

bool try_learning_searcher(dice *chance, search_tally *tally) {
    search_trial *test = open_trial(chance, one_in(chance, 4) ? 20000 : 3000);
    tw_costs costs = *test->dictionary.costs;
    costs.lesson = costs.lesson_key = costs.lesson_first_key = 0;
    test->dictionary.costs = &costs;
    trawl_scanner_stats stats = {0};
    tw_searcher *searcher = must(tw_searcher_new(&test->dictionary, &stats));
    bool is_sound = true;
    for (size_t read = 0; is_sound && read < LEARNING_BYTES; read += test->problem.text.size) {
        for (size_t piece = 0; is_sound && piece < 8; piece++)
            is_sound = check_short_text(test, searcher);
        const size_t usual_size = pick_block_size(chance);
        tw_progress progress;
        tw_progress_reset(&progress);
        for (size_t from = 0; is_sound && from < test->problem.text.size;) {
            const tw_search search = next_block(test, from, usual_size);
            tw_found found[TW_MAX_KEY_SETS];
            is_sound = tw_search_block(searcher, &progress, &search, found);
            for (size_t set = 0; is_sound && set < test->dictionary.key_set_count; set++)
                is_sound = check_hits(test, &search, &found[set]);
            from = search.base + search.block.to;
            is_sound = check_block(test, &search, is_sound, tw_searcher_learned_plan(searcher));
        }
    }
    tally->learned_plans += tw_searcher_learned_plan(searcher) != NULL;
    tally->handovers += stats.handovers;
    tw_searcher_free(searcher);
    close_trial(test);
    return is_sound;
}
