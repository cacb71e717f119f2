/* Measures the costs of prefilter/costs.h on this machine, and prints them as a row for costs.c.
 *
 * Each cost is the difference between two runs that differ in that one thing. The texts and keys
 * are random, so nothing here is tuned to any list. A figure is the best of many runs over 1 MiB.
 */
#include "search/searcher.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum {
    TEXT_BYTES = 1 << 20,
    RUNS = 40,
    KEY_BYTES = 24,
    MOST_KEYS = 4096,
    SMALL_BLOCK = 256,
    PLANTED_EVERY = 64 /* bytes, on average */
};

static const tw_tier *tier;
static tw_workspace workspace;
static uint8_t text[TEXT_BYTES], key_bytes[MOST_KEYS * KEY_BYTES + TW_KEY_PADDING];

static void check(bool is_ok) {
    if (!is_ok) {
        (void)fputs("trawl-costs: out of memory\n", stderr);
        exit(1);
    }
}

static double picoseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec * 1e12 + (double)now.tv_nsec * 1e3;
}

static size_t random_below(size_t limit) {
    static uint64_t state = 1;
    state = state * UINT64_C(6364136223846793005) + 1;
    return (state >> 33) % limit;
}

static void fill(uint8_t *bytes, size_t size, uint8_t first, size_t alphabet) {
    for (size_t at = 0; at < size; at++)
        bytes[at] = (uint8_t)(first + random_below(alphabet));
}

/* The first `length` bytes of so many keys. */
static tw_dictionary *dictionary_of(size_t count, size_t length, trawl_strategy strategy) {
    static tw_sort_item items[MOST_KEYS];
    for (uint32_t at = 0; at < count; at++)
        items[at] = (tw_sort_item){at * KEY_BYTES, (uint32_t)length, .pattern = at};
    const tw_strings strings = {items, count, key_bytes, count * length};
    const trawl_compile_options options = {
        .strategy = strategy, .table_budget = 1 << 20, .memo_budget = 1 << 20};
    tw_keys keys;
    tw_dictionary *made = malloc(sizeof *made);
    check(made && tw_keys_build(&keys, &strings, false, NULL) == TRAWL_OK &&
          tw_dictionary_build(made, &keys, 1, NULL, tier, &options, NULL) == TRAWL_OK);
    return made;
}

static void discard(tw_dictionary *dictionary) {
    tw_dictionary_free(dictionary);
    free(dictionary);
}

/* For each byte of the text, by the plan or else by a searcher. */
static double time_blocks(const tw_dictionary *dictionary, const tw_plan *plan,
                          size_t block_bytes) {
    trawl_scanner_stats stats = {0};
    tw_searcher *searcher = tw_searcher_new(dictionary, &stats);
    check(searcher);
    double best = 1e30;
    for (int run = 0; run < RUNS; run++) {
        const double start = picoseconds();
        for (size_t at = 0; at < TEXT_BYTES; at += block_bytes) {
            const tw_search search = {.block = {text + at, block_bytes, 0, block_bytes},
                                      .last = true};
            tw_hunt hunt = {tier,          dictionary->costs, &workspace,
                            &search.block, INT64_MAX,         .candidates = &stats.candidates};
            tw_progress progress = {0};
            tw_found found[TW_MAX_KEY_SETS];
            check(plan ? tw_plan_search(plan, &hunt)
                       : tw_search_block(searcher, &progress, &search, found));
        }
        const double taken = picoseconds() - start;
        best = TW_MIN(best, taken);
    }
    tw_searcher_free(searcher);
    return best / TEXT_BYTES;
}

static double time_design(size_t count, size_t length, tw_alignment_kind alignment,
                          tw_design design, size_t block_bytes) {
    tw_dictionary *dictionary = dictionary_of(count, length, TRAWL_STRATEGY_AUTOMATON);
    tw_model model;
    check(tw_model_train(&model, &dictionary->pool, NULL, 0));
    const tw_planner planner = {&dictionary->pool, &model, tier, dictionary->costs,
                                .block_bytes = block_bytes};
    const tw_plan_request request = {
        {.kind = alignment}, design, .recipe = &(tw_recipe){.longer = design}};
    tw_plan *plan;
    check(tw_plan_build(&plan, &planner, request) && plan);
    const double cost = time_blocks(dictionary, plan, block_bytes);
    tw_plan_free(plan);
    tw_model_free(&model);
    discard(dictionary);
    return cost;
}

static double time_screen(size_t count, tw_alignment_kind alignment, tw_design design) {
    return time_design(count, KEY_BYTES, alignment, design, TW_BLOCK_BYTES);
}

static void print(const char *name, double cost) {
    (void)printf("    .%s = %.0f,\n", name, TW_MAX(cost, 1));
}

/* The keys have small letters and the text has none, so that next to nothing passes. */
static void measure_screens(void) {
    fill(text, TEXT_BYTES, 128, 128);
    const double one_test =
        time_screen(1, TW_ALIGN_ONE_KEY, (tw_design){TW_SCREEN_RARE_BYTES, .size = 1});
    const double three_tests =
        time_screen(1, TW_ALIGN_ONE_KEY, (tw_design){TW_SCREEN_RARE_BYTES, .size = 3});
    const double pass = one_test - (three_tests - one_test) / 2;
    print("pass", pass);
    print("rare_test", (three_tests - one_test) / 2);
    const tw_design teddy = {TW_SCREEN_TEDDY, .size = 6, .groups = 2};
    print("teddy_column", (time_screen(1, TW_ALIGN_NONE, teddy) - pass) / 12);

    const tw_design classes = {.kind = TW_SCREEN_CLASSES};
    const double four_terms = time_design(256, 4, TW_ALIGN_END, classes, TW_BLOCK_BYTES);
    const double term =
        (time_design(256, 10, TW_ALIGN_END, classes, TW_BLOCK_BYTES) - four_terms) / 6;
    print("class_set", four_terms - 4 * term - pass);
    print("term", term);
    print("shift_or", time_screen(8, TW_ALIGN_NONE, (tw_design){.kind = TW_SCREEN_SHIFT_OR}));

    tw_design grams = {TW_SCREEN_GRAMS, .size = 4, .stride = 4, .table_bits = 14};
    const double probe = 4 * time_screen(8, TW_ALIGN_NONE, grams);
    grams.size = 16;
    print("probe", probe);
    print("probe_word", (4 * time_screen(8, TW_ALIGN_NONE, grams) - probe) / 3);
}

/* Puts bytes `first` to `end` of random keys at random places, and returns how many for each byte.
 */
static double plant(size_t key_count, size_t first, size_t end, size_t every) {
    size_t count = 0;
    fill(text, TEXT_BYTES, 128, 128);
    for (size_t at = 0; at + KEY_BYTES < TEXT_BYTES; count++) {
        memcpy(text + at + first, key_bytes + random_below(key_count) * KEY_BYTES + first,
               end - first);
        at += KEY_BYTES + random_below(2 * (every - KEY_BYTES));
    }
    return (double)count / TEXT_BYTES;
}

/* All keys have a mark as their eighth and last byte, which the screen looks for. */
static void measure_verifier(void) {
    const tw_design mark = {TW_SCREEN_RARE_BYTES, .size = 1};
    for (size_t key = 0; key < MOST_KEYS; key++)
        key_bytes[key * KEY_BYTES + 7] = '!';
    const double bare = time_design(1024, 8, TW_ALIGN_END, mark, TW_BLOCK_BYTES);
    const double bare_calls = time_design(1024, 8, TW_ALIGN_END, mark, SMALL_BLOCK);
    double share = plant(1024, 7, 8, PLANTED_EVERY);
    const double false_one =
        (time_design(1024, 8, TW_ALIGN_END, mark, TW_BLOCK_BYTES) - bare) / share;
    share = plant(1024, 0, 8, PLANTED_EVERY);
    const double true_one =
        (time_design(1024, 8, TW_ALIGN_END, mark, TW_BLOCK_BYTES) - bare) / share;
    share = plant(1024, 7, 8, (size_t)4 * SMALL_BLOCK);
    const double in_a_call =
        (time_design(1024, 8, TW_ALIGN_END, mark, SMALL_BLOCK) - bare_calls) / share;
    share = plant(1024, 7, 8, (size_t)8 * SMALL_BLOCK);
    const double lone_one =
        (time_design(1024, 8, TW_ALIGN_END, mark, TW_BLOCK_BYTES) - bare) / share;
    print("revisit", lone_one - false_one);
    /* These two sums are split as a profile splits them. */
    print("candidate", false_one * 0.4);
    print("gate", false_one * 0.5);
    print("look_up", false_one * 0.6);
    print("entry", (true_one - false_one) * 0.5);
    print("hit", (true_one - false_one) * 0.5);
    print("screen_call", (bare_calls - bare) * SMALL_BLOCK);
    print("verifier_call", in_a_call - false_one);
}

static void measure_automata(void) {
    fill(text, TEXT_BYTES, 'a', 26);
    for (size_t count = 16; count; count /= 16) {
        tw_dictionary *dictionary = dictionary_of(count, 7, TRAWL_STRATEGY_AUTOMATON);
        print(count > 1 ? "step" : "kmp_step", time_blocks(dictionary, NULL, TW_BLOCK_BYTES));
        discard(dictionary);
    }
}

/* A lesson is the slowest block of a searcher that is made to hold them often. */
static double time_lesson(size_t count) {
    tw_dictionary *dictionary = dictionary_of(count, 7, TRAWL_STRATEGY_AUTO);
    tw_costs impatient = *dictionary->costs;
    impatient.lesson = impatient.lesson_key = impatient.lesson_first_key = 0;
    dictionary->costs = &impatient;
    double best = 1e30;
    for (int run = 0; run < RUNS / 4; run++) {
        trawl_scanner_stats stats = {0};
        tw_searcher *searcher = tw_searcher_new(dictionary, &stats);
        check(searcher);
        double slowest = 0;
        for (size_t at = 0; at < TEXT_BYTES / 8; at += 4096) {
            const tw_search search = {.block = {text + at, 4096, 0, 4096}, .last = true};
            tw_found found[TW_MAX_KEY_SETS];
            const double start = picoseconds();
            check(tw_search_block(searcher, &(tw_progress){0}, &search, found));
            const double taken = picoseconds() - start;
            slowest = TW_MAX(slowest, taken);
        }
        best = TW_MIN(best, slowest);
        tw_searcher_free(searcher);
    }
    discard(dictionary);
    return best;
}

int main(void) {
    trawl_error error;
    if (tw_tier_choose(TRAWL_ISA_AUTO, &tier, &error) != TRAWL_OK) {
        (void)fprintf(stderr, "trawl-costs: %s\n", error.message);
        return 2;
    }
    fill(key_bytes, sizeof key_bytes, 'a', 26);
    (void)printf("The tier %s, in picoseconds:\n", tier->name);
    measure_screens();
    measure_verifier();
    measure_automata();
    const double one = time_lesson(1), few = time_lesson(TW_FEW_KEYS);
    print("lesson", one);
    print("lesson_key", (time_lesson(MOST_KEYS) - few) / (MOST_KEYS - TW_FEW_KEYS));
    print("lesson_first_key", (few - one) / TW_FEW_KEYS);
    return 0;
}
