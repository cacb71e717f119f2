/* Collecting patterns and reading them back. */
#include "support/invent.h"
#include "support/testing.h"

#include <stdio.h>
#include <string.h>

static const problem varied = {
    PATTERNS(EXACT("plain"), EXACT("\0\xff"), KIND("kind", UNICODE, LINE),
             PATTERN("label", .label = "größe"), PATTERN("tags", TAGS("b", "a", "b")),
             PATTERN("deleted", REPLACEMENT("")), EXACT("plain"),
             PATTERN("all", .case_mode = TRAWL_CASE_ASCII, .boundary = TRAWL_BOUNDARY_WORD,
                     .label = "a", TAGS("a"), REPLACEMENT("x\0y"))),
    {0}};

static int make_varied_list(void **state) {
    *state = make_list(&varied);
    return 0;
}

/* No test of a refusal may leave a trace in the list. */
static int check_and_free_list(void **state) {
    bool unchanged = list_holds(*state, &varied);
    trawl_list_free(*state);
    return !unchanged;
}

TEST(each_option_can_be_the_first_of_its_kind_at_any_position) {
    for (size_t first = 0; first < varied.count; first++) {
        problem tail = {varied.patterns + first, varied.count - first, {0}};
        trawl_list *list = make_list(&tail);
        assert_true(list_holds(list, &tail));
        trawl_list_free(list);
    }
}

TEST(random_lists_read_back_also_from_their_sets) {
    for (size_t round = 0; round < scaled_rounds(100); round++) {
        dice chance = {.state = first_seed() + round};
        draft work = invent_problem(&chance, medium_shape(&chance));
        problem task = draft_problem(&work);
        engine matcher = engine_open(&task, (trawl_compile_options){0});
        assert_true(list_holds(trawl_set_list(matcher.set), &task));
        engine_close(&matcher);
        draft_free(&work);
    }
}

TEST(a_list_keeps_its_own_copy) {
    char text[] = "cod";
    const char *tags[] = {text};
    problem one = {
        &(trawl_pattern){sizeof(trawl_pattern), text, 3, .label = text, tags, 1, text, 3}, 1, {0}};
    trawl_list *list = make_list(&one);
    memset(text, '?', 3);
    tags[0] = NULL;
    assert_true(list_holds(
        list, &(problem){PATTERNS(PATTERN("cod", .label = "cod", TAGS("cod"), REPLACEMENT("cod"))),
                         {0}}));
    trawl_list_free(list);
}

TEST(a_literal_has_no_options_whatever_came_before) {
    const problem all = {PATTERNS(ASCII("a"), ASCII("b"), ASCII("c"), EXACT("d")), {0}};
    trawl_list *list = make_list(&(problem){all.patterns, 3, {0}});
    assert_ok(trawl_list_add_literal(list, "d", 1, NULL));
    assert_true(list_holds(list, &all));
    trawl_list_free(list);
}

TEST(an_empty_label_is_none) {
    trawl_list *list = make_list(&(problem){PATTERNS(PATTERN("a", .label = "")), {0}});
    assert_true(list_holds(list, &(problem){PATTERNS(EXACT("a")), {0}}));
    assert_null(trawl_list_label(list, 1));
    trawl_list_free(list);
}

TEST(a_list_can_take_its_own_patterns) {
    trawl_list *list = make_list(&varied);
    for (size_t index = 0; index < 1000; index++) {
        trawl_pattern pattern = TRAWL_PATTERN_INIT;
        assert_ok(trawl_list_get(list, index, &pattern, NULL));
        assert_true(same_patterns(&pattern, &varied.patterns[index % varied.count]));
        assert_ok(trawl_list_add(list, &pattern, NULL));
    }
    trawl_list_free(list);
}

TEST(thousands_of_tags_stay_apart) {
    enum {
        TAG_COUNT = 3000
    };
    static char names[TAG_COUNT][12];
    static const char *tags[TAG_COUNT];
    static trawl_pattern patterns[TAG_COUNT];
    for (int at = 0; at < TAG_COUNT; at++) {
        snprintf(names[at], sizeof names[at], "%d", at);
        tags[at] = names[at];
        patterns[at] = (trawl_pattern)PATTERN("a", .tags = &tags[at], .tag_count = 1);
    }
    problem task = {patterns, TAG_COUNT, VIEW("a")};
    trial test;
    assert_true(trial_open(&test, &task, SIZE_MAX));
    assert_true(list_holds(test.list, &task));
    assert_trial(&test, trial_compile(&test, (trawl_compile_options){0}));
    for (size_t count = 1; count < 300; count += 1 + count / 8) {
        trawl_scan_options options = {.tags = tags + 7 * count, .tag_count = count};
        assert_trial(&test, trial_scan(&test, options, (feeding){.streamed = count % 2}));
    }
    trial_close(&test);
}

TEST(bad_patterns_are_refused_with_their_index) {
    const size_t too_long = (size_t)TRAWL_MAX_PATTERN_BYTES + 1;
    const struct {
        trawl_pattern pattern;
        trawl_status status;
        const char *words;
    } rows[] = {
        {EXACT(""), TRAWL_ERROR_PATTERN, "pattern 8 is empty"},
        {TRAWL_PATTERN_INIT, TRAWL_ERROR_PATTERN, "pattern 8 is empty"},
        {{sizeof(trawl_pattern), .literal_size = 2},
         TRAWL_ERROR_ARGUMENT,
         "8: its literal is NULL"},
        {{sizeof(trawl_pattern), "a", .literal_size = too_long},
         TRAWL_ERROR_LIMIT,
         "268435457 bytes; the limit is 268435456"},
        {PATTERN("a", .case_mode = 4), TRAWL_ERROR_ARGUMENT, "8: case_mode is 4"},
        {PATTERN("a", .boundary = 64), TRAWL_ERROR_ARGUMENT, "8: boundary is 64"},
        {PATTERN("a", .label = "ok\xc3"), TRAWL_ERROR_PATTERN, "label is not UTF-8 (byte 2"},
        {PATTERN("a", TAGS("ok", "\xed\xa0\x80")), TRAWL_ERROR_PATTERN, "tag is not UTF-8"},
        {PATTERN("a", TAGS("ok", "")), TRAWL_ERROR_PATTERN, "tag 1 is empty"},
        {PATTERN("a", TAGS("ok", NULL)), TRAWL_ERROR_ARGUMENT, "tag 1 is NULL"},
        {PATTERN("a", .tag_count = 1), TRAWL_ERROR_ARGUMENT, "tags are NULL"},
        {PATTERN("a", .replacement_size = 1), TRAWL_ERROR_ARGUMENT, "replacement is NULL"},
        {PATTERN("a", .replacement = "", .replacement_size = too_long), TRAWL_ERROR_LIMIT,
         "replacement has 268435457 bytes"},
        {{.literal = "a", .literal_size = 1}, TRAWL_ERROR_ARGUMENT, "struct_size is 0"},
    };
    for (size_t at = 0; at < COUNT_OF(rows); at++) {
        assert_refused(trawl_list_add(*state, &rows[at].pattern, &error), rows[at].status,
                       rows[at].words);
        assert_int_equal(trawl_list_add(*state, &rows[at].pattern, NULL), rows[at].status);
    }
}

TEST(bad_literals_are_refused_in_a_plain_list) {
    trawl_list *list = make_list(&(problem){PATTERNS(EXACT("a"), EXACT("b"), EXACT("c")), {0}});
    assert_refused(trawl_list_add_literal(list, "", 0, &error), TRAWL_ERROR_PATTERN, "3 is empty");
    assert_refused(trawl_list_add_literal(list, NULL, 1, &error), TRAWL_ERROR_ARGUMENT, "NULL");
    assert_refused(trawl_list_add_literal(list, "a", SIZE_MAX, &error), TRAWL_ERROR_LIMIT, "limit");
    assert_int_equal(trawl_list_count(list), 3);
    trawl_list_free(list);
}

TEST(bad_arguments_are_refused) {
    trawl_pattern pattern = EXACT("a");
    assert_refused(trawl_list_new(NULL, &error), TRAWL_ERROR_ARGUMENT, "list");
    assert_refused(trawl_list_add(NULL, &pattern, &error), TRAWL_ERROR_ARGUMENT, "list");
    assert_refused(trawl_list_add(*state, NULL, &error), TRAWL_ERROR_ARGUMENT, "pattern");
    assert_refused(trawl_list_add_literal(NULL, "a", 1, &error), TRAWL_ERROR_ARGUMENT, "list");
    assert_refused(trawl_list_get(*state, 0, NULL, &error), TRAWL_ERROR_ARGUMENT, "pattern");
    assert_refused(trawl_list_get(*state, 8, &pattern, &error), TRAWL_ERROR_ARGUMENT, "index is 8");
    pattern.struct_size = 0;
    assert_refused(trawl_list_get(*state, 0, &pattern, &error), TRAWL_ERROR_ARGUMENT,
                   "struct_size");
}

TEST(a_shorter_struct_is_neither_read_nor_written_past_its_size) {
    trawl_pattern pattern = PATTERN("a", .label = "beyond");
    pattern.struct_size = offsetof(trawl_pattern, label);
    trawl_list *list = make_list(&(problem){&pattern, 1, {0}});
    assert_null(trawl_list_label(list, 0));
    trawl_list_free(list);

    assert_ok(trawl_list_get(*state, 7, &pattern, NULL));
    assert_int_equal(pattern.struct_size, offsetof(trawl_pattern, label));
    assert_int_equal(pattern.boundary, TRAWL_BOUNDARY_WORD);
    assert_string_equal(pattern.label, "beyond");
}

TEST(a_longer_struct_must_have_its_new_fields_zero) {
    struct {
        trawl_pattern known;
        uint64_t added;
    } later = {EXACT("a"), 1};
    later.known.struct_size = sizeof later;
    trawl_list *list = make_list(&(problem){0});
    assert_refused(trawl_list_add(list, &later.known, &error), TRAWL_ERROR_VERSION, "knows only");
    assert_ok(trawl_list_get(*state, 3, &later.known, NULL));
    assert_int_equal(later.added, 0);
    assert_int_equal(later.known.struct_size, sizeof later);
    assert_ok(trawl_list_add(list, &later.known, NULL));
    assert_string_equal(trawl_list_label(list, 0), "größe");
    trawl_list_free(list);
}

#define WITH_LIST(test) cmocka_unit_test_setup_teardown(test, make_varied_list, check_and_free_list)

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_option_can_be_the_first_of_its_kind_at_any_position),
        cmocka_unit_test(random_lists_read_back_also_from_their_sets),
        cmocka_unit_test(a_list_keeps_its_own_copy),
        cmocka_unit_test(a_literal_has_no_options_whatever_came_before),
        cmocka_unit_test(an_empty_label_is_none),
        cmocka_unit_test(a_list_can_take_its_own_patterns),
        cmocka_unit_test(thousands_of_tags_stay_apart),
        cmocka_unit_test(bad_literals_are_refused_in_a_plain_list),
        WITH_LIST(bad_patterns_are_refused_with_their_index),
        WITH_LIST(bad_arguments_are_refused),
        WITH_LIST(a_shorter_struct_is_neither_read_nor_written_past_its_size),
        WITH_LIST(a_longer_struct_must_have_its_new_fields_zero),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
