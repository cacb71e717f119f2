/* The equivalences between the matchers, for every short pattern and text over three letters. The
 * traces go on past the first match, so they are compared further than their definition asks. */
#include <stdio.h>

#include "support.h"

enum {
    FORGETFUL = CLASSIC_ALGORITHMS, /* staged, without its memory of the mismatch */
    RUNS
};

#define CHECK(condition)                                                                           \
    do {                                                                                           \
        if (!(condition))                                                                          \
            fail_msg("not %s for '%s' in '%s'", #condition, patterns, text);                       \
    } while (0)

static void find_by_definition(const trawl_list *list, const char *text, byte_buffer *found) {
    found->size = 0;
    for (uint32_t end = 1; text[end - 1] != '\0'; end++) {
        for (uint32_t start = 0; start < end; start++) {
            for (uint32_t index = 0; index < trawl_list_count(list); index++) {
                trawl_pattern pattern = pattern_at(list, index);
                if (pattern.literal_size == end - start &&
                    memcmp(pattern.literal, text + start, end - start) == 0)
                    append_match(found, (trawl_match){start, end, index});
            }
        }
    }
}

/* A state is the suffix of the text that has its depth, so the depth tells which it is. */
static uint64_t state_by_definition(const trawl_list *list, const char *text, size_t end) {
    for (size_t depth = end; depth > 0; depth--) {
        for (size_t index = 0; index < trawl_list_count(list); index++) {
            trawl_pattern pattern = pattern_at(list, index);
            if (pattern.literal_size >= depth &&
                memcmp(pattern.literal, text + end - depth, depth) == 0)
                return depth;
        }
    }
    return 0;
}

static void check_automata(const recording *runs, const char *patterns, const char *text) {
    const recording *links = &runs[CLASSIC_AC_FAIL], *table = &runs[CLASSIC_AC_OPT];
    size_t n = strlen(text);
    CHECK(step_count(table) == n);
    CHECK(step_count(links) < 2 * n);
    CHECK(same_bytes(&table->steps, &runs[CLASSIC_AC_MEMO].steps));
    for (size_t at = 0, step = 0; at < n; at++) {
        while (step_index(links, step, 1) < at)
            step++;
        CHECK(step_index(links, step, 0) == step_index(table, at, 0));
        CHECK(step_index(table, at, 0) == state_by_definition(table->list, text, at));
    }
}

static void check_traces(const recording *runs, const char *patterns, const char *text) {
    CHECK(same_bytes(&runs[CLASSIC_STAGED].steps, &runs[CLASSIC_KMP].steps));
    CHECK(same_bytes(&runs[FORGETFUL].steps, &runs[CLASSIC_MP].steps));
    CHECK(step_count(&runs[CLASSIC_KMP]) <= step_count(&runs[CLASSIC_MP]));
    CHECK(step_count(&runs[CLASSIC_MP]) <= 2 * strlen(text));
    char prefix[LONGEST_SHORT_STRING] = "";
    size_t longest = 0;
    for (; patterns[longest] != '\0'; longest++) {
        prefix[longest] = patterns[longest];
        if (strstr(text, prefix) == NULL)
            break;
    }
    for (int run = 0; run < RUNS; run++)
        CHECK(runs[run].highest_state == longest);
}

/* Runs the matchers from `first` to before `end` on every text of this length, which covers the
 * shorter ones too. Returns the number of texts on which kmp saved a comparison over mp. */
static size_t check_all_texts(const char *patterns, int first, int end, size_t length) {
    recording runs[RUNS];
    byte_buffer expected = {0};
    for (int run = first; run < end; run++)
        recording_open(&runs[run], patterns, run == FORGETFUL ? CLASSIC_STAGED : run);
    if (end > FORGETFUL)
        classic_search_forget_mismatches(runs[FORGETFUL].search);
    size_t savings = 0;
    char text[LONGEST_SHORT_STRING] = "";
    memset(text, 'c', length - 1);
    while (next_string(text, length)) {
        find_by_definition(runs[first].list, text, &expected);
        for (int run = first; run < end; run++) {
            recording_read(&runs[run], text, 0);
            CHECK(same_bytes(&runs[run].occurrences, &expected));
        }
        check_automata(runs, patterns, text);
        if (first == CLASSIC_NAIVE) {
            check_traces(runs, patterns, text);
            savings += step_count(&runs[CLASSIC_KMP]) < step_count(&runs[CLASSIC_MP]);
        }
    }
    for (int run = first; run < end; run++)
        recording_close(&runs[run]);
    byte_buffer_free(&expected);
    return savings;
}

static void one_pattern(void **state) {
    (void)state;
    size_t savings = 0;
    for (char pattern[LONGEST_SHORT_STRING] = ""; next_string(pattern, 5);)
        savings += check_all_texts(pattern, CLASSIC_NAIVE, RUNS, 7);
    assert_true(savings > 0); /* or else the two pairs would be one */
}

static void two_patterns(void **state) {
    (void)state;
    for (char one[LONGEST_SHORT_STRING] = ""; next_string(one, 3);) {
        for (char other[LONGEST_SHORT_STRING] = ""; next_string(other, 3);) {
            char both[2 * LONGEST_SHORT_STRING];
            snprintf(both, sizeof both, "%s %s", one, other);
            check_all_texts(both, CLASSIC_AC_FAIL, CLASSIC_ALGORITHMS, 5);
        }
    }
}

static void check_resuming(const char *patterns, classic_algorithm algorithm) {
    recording whole, cut;
    recording_open(&whole, patterns, algorithm);
    recording_open(&cut, patterns, algorithm);
    for (char text[LONGEST_SHORT_STRING] = ""; next_string(text, 5);) {
        recording_read(&whole, text, 0);
        for (size_t split = 1; split < strlen(text); split++) {
            recording_read(&cut, text, split);
            CHECK(same_bytes(&cut.steps, &whole.steps));
            CHECK(same_bytes(&cut.occurrences, &whole.occurrences));
        }
    }
    recording_close(&whole);
    recording_close(&cut);
}

static void resuming_equals_scanning_the_whole(void **state) {
    (void)state;
    for (char pattern[LONGEST_SHORT_STRING] = ""; next_string(pattern, 4);)
        for (classic_algorithm each = CLASSIC_NAIVE; each < CLASSIC_ALGORITHMS; each++)
            check_resuming(pattern, each);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(one_pattern),
                                       cmocka_unit_test(two_patterns),
                                       cmocka_unit_test(resuming_equals_scanning_the_whole)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
