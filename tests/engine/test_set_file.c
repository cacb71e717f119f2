/* Saving and loading. The files in fixtures/ must load in every release: never make them again. */
#include "set_file_builder.h"
#include "support/invent.h"
#include "support/testing.h"

#include <stdio.h>

#define ONE_PATTERN "\1\0\0\0\0\0\0\0"
#define LITERAL_A "\1\0\0\0a"

enum {
    VERSIONS = 2
};

static const problem fixture_problem = {
    PATTERNS(EXACT("net"), EXACT("\0\xff"), ASCII("Cod"), KIND("ΣΟΣ", UNICODE, WORD), LINE("end"),
             PATTERN("net", .label = "größe", TAGS("gear", "海"), REPLACEMENT("[\0]")),
             PATTERN("et", TAGS("gear"), REPLACEMENT(""))),
    VIEW("net \0\xff COD σος\nend")};

static const problem version_2_problem = {
    PATTERNS(EXACT("net"), KIND("Zoë Ash", LOOSE, WORD), KIND("*.reef.test", EXACT, DOMAIN),
             KIND("192.0.2.0/24", EXACT, ADDRESS),
             PATTERN("kelp", .case_mode = TRAWL_CASE_ASCII, .label = "weed", TAGS("sea"),
                     REPLACEMENT("-"), .encodings = 7),
             PATTERN("magnet", .exception = 1)),
    VIEW("net magnet ZOE\nASH a.reef.test 192.0.2.9 a2VscA")};

static bool read_file(const char *path, buffer *file) {
    FILE *source = fopen(path, "rb");
    for (int byte; source && (byte = fgetc(source)) != EOF;)
        put_number(file, (uint64_t)byte, 1);
    return source && fclose(source) == 0;
}

/* The state is the file of each version. */
static int read_fixtures(void **state) {
    static buffer files[VERSIONS];
    *state = files;
    return !read_file(FIXTURE_DIR "/version-1.trawl", &files[0]) ||
           !read_file(FIXTURE_DIR "/version-2.trawl", &files[1]);
}

/* Loads from just before an unmapped page, and checks that a failure leaves no set. */
static trawl_status try_load(const uint8_t *data, size_t size, trawl_error *error) {
    feeder source = feeder_open((view){data, size});
    feeder_next(&source);
    trawl_set *set = (trawl_set *)&source;
    trawl_status status = trawl_set_load(source.chunk, size, NULL, &set, error);
    assert_true((status == TRAWL_OK) == (set != NULL));
    trawl_set_free(set);
    feeder_close(&source);
    return status;
}

static trawl_status seal_and_load(buffer *file, trawl_error *error) {
    seal_file(file);
    trawl_status status = try_load(file->data, file->size, error);
    buffer_free(file);
    return status;
}

static buffer file_of(uint32_t version, view patterns) {
    buffer file = begin_file(version);
    put_section(&file, PATTERNS_SECTION, REQUIRED_SECTION, patterns);
    return file;
}

static void check_fixture(const buffer *file, const problem *task, const char *matches) {
    engine matcher;
    trawl_compile_options options = {sizeof options, .isa = TRAWL_ISA_SCALAR};
    assert_ok(trawl_set_load(file->data, file->size, &options, &matcher.set, NULL));
    assert_true(list_holds(trawl_set_list(matcher.set), task));
    assert_string_equal(trawl_set_describe(matcher.set)->isa, "scalar");
    assert_ok(trawl_scanner_new(matcher.set, &matcher.scanner, NULL));
    transcript found = {0};
    assert_ok(trawl_scan(matcher.scanner, task->text.data, task->text.size, NULL, transcribe,
                         &found, NULL));
    assert_string_equal(found.text, matches);

    buffer saved = {0};
    assert_ok(trawl_set_save(matcher.set, buffer_collect, &saved, NULL));
    assert_true(buffer_equals(&saved, (view){file->data, file->size}));
    buffer_free(&saved);
    engine_close(&matcher);
}

TEST(the_fixture_of_each_version_loads_and_matches) {
    const buffer *files = *state;
    check_fixture(&files[0], &fixture_problem, "0:0-3 5:0-3 6:1-3 1:4-6 2:7-10 3:11-17 4:18-21");
    check_fixture(&files[1], &version_2_problem, "0:0-3 1:11-18 2:21-30 3:31-40 4:41-46");
}

static void assert_saved_as(trawl_pattern pattern, uint32_t version, view patterns) {
    trawl_list *list = make_list(&(problem){&pattern, 1, {0}});
    buffer saved = {0}, expected = file_of(version, patterns);
    assert_ok(trawl_list_save(list, buffer_collect, &saved, NULL));
    seal_file(&expected);
    assert_true(buffer_equals(&saved, (view){expected.data, expected.size}));
    buffer_free(&expected);
    buffer_free(&saved);
    trawl_list_free(list);
}

TEST(a_file_is_laid_out_as_documented) {
    assert_saved_as(
        (trawl_pattern)PATTERN("a", .case_mode = TRAWL_CASE_ASCII, .boundary = TRAWL_BOUNDARY_LINE,
                               .label = "L", TAGS("s", "t"), REPLACEMENT("R")),
        1, (view)VIEW(ONE_PATTERN "\x79" LITERAL_A "L\0\2\0\0\0\0\0\0\0s\0t\0\1\0\0\0R"));
    assert_saved_as((trawl_pattern)PATTERN("a", .case_mode = TRAWL_CASE_LOOSE,
                                           .boundary = TRAWL_BOUNDARY_DOMAIN, .label = "L",
                                           .encodings = TRAWL_ENCODING_UTF16BE, .exception = 1),
                    2, (view)VIEW(ONE_PATTERN "\x90\3\3\2\1" LITERAL_A "L\0"));
}

TEST(random_lists_come_back) {
    for (size_t round = 0; round < scaled_rounds(40); round++) {
        dice chance = {.state = first_seed() + round};
        shape form = large_shape(&chance);
        form.pattern_count *= round != 0;
        form.text_bytes = 0;
        draft work = invent_problem(&chance, form);
        problem task = draft_problem(&work);
        trawl_list *list = make_list(&task);
        buffer file = {0};
        assert_ok(trawl_list_save(list, buffer_collect, &file, NULL));
        trawl_list_free(list);
        assert_ok(trawl_list_load(file.data, file.size, &list, NULL));
        buffer_free(&file);
        assert_true(list_holds(list, &task));
        trawl_list_free(list);
        draft_free(&work);
    }
}

static void damage_everywhere(buffer *file) {
    for (size_t size = 0; size < file->size; size++)
        assert_refused(try_load(file->data, size, &error), TRAWL_ERROR_DAMAGED, "set file");
    for (size_t bit = 0; bit < 8 * file->size; bit++) {
        file->data[bit / 8] ^= 1u << bit % 8;
        trawl_status status = try_load(file->data, file->size, NULL);
        file->data[bit / 8] ^= 1u << bit % 8;
        assert_int_equal(status, TRAWL_ERROR_DAMAGED);
    }
}

TEST(every_truncation_and_flipped_bit_is_damage) {
    for (size_t at = 0; at < VERSIONS; at++)
        damage_everywhere((buffer *)*state + at);
}

static void damage_and_seal(const buffer *file) {
    size_t body = file->size - CHECKSUM_BYTES;
    for (size_t size = 0; size < body; size++) {
        buffer changed = {0};
        buffer_put(&changed, file->data, size);
        assert_int_equal(seal_and_load(&changed, NULL), TRAWL_ERROR_DAMAGED);
    }
    for (size_t bit = 0; bit < 8 * body; bit++) {
        buffer changed = {0};
        buffer_put(&changed, file->data, body);
        changed.data[bit / 8] ^= 1u << bit % 8;
        assert_in_set(seal_and_load(&changed, NULL),
                      ((LargestIntegralType[]){TRAWL_OK, TRAWL_ERROR_DAMAGED, TRAWL_ERROR_VERSION}),
                      3);
    }
}

TEST(damage_behind_a_correct_checksum_is_safe) {
    for (size_t at = 0; at < VERSIONS; at++)
        damage_and_seal((const buffer *)*state + at);
}

TEST(each_kind_of_damage_is_named) {
    static const struct {
        view patterns;
        const char *words;
    } rows[] = {
        {VIEW("\1\0"), "no pattern count"},
        {VIEW("\xff\xff\xff\xff\xff\xff\xff\xff\0" LITERAL_A), "pattern 1 runs past"},
        {VIEW(ONE_PATTERN "\0\xff\xff\xff\xff"), "pattern 0 runs past"},
        {VIEW(ONE_PATTERN "\0" LITERAL_A "!!"), "2 bytes follow"},
        {VIEW(ONE_PATTERN "\0\0\0\0\0"), "pattern 0 is empty"},
        {VIEW(ONE_PATTERN "\x80" LITERAL_A), "reserved flag"},
        {VIEW(ONE_PATTERN "\x03" LITERAL_A), "reserved flag"},
        {VIEW(ONE_PATTERN "\x0c" LITERAL_A), "reserved flag"},
        {VIEW(ONE_PATTERN "\x10" LITERAL_A "unended"), "runs past"},
        {VIEW(ONE_PATTERN "\x10" LITERAL_A "\xff\0"), "not UTF-8"},
        {VIEW(ONE_PATTERN "\x20" LITERAL_A "\0\0\0\0\0\0\0\x10t\0"), "runs past"},
    };
    for (size_t at = 0; at < COUNT_OF(rows); at++) {
        buffer file = file_of(1, rows[at].patterns);
        assert_refused(seal_and_load(&file, &error), TRAWL_ERROR_DAMAGED, rows[at].words);
    }
    assert_refused(try_load((const uint8_t *)"a plain list\n", 13, &error), TRAWL_ERROR_DAMAGED,
                   "not a set file");
}

TEST(a_later_release_is_told_from_damage) {
    const view patterns = VIEW(ONE_PATTERN "\0" LITERAL_A);
    buffer file = file_of(3, patterns);
    assert_refused(seal_and_load(&file, &error), TRAWL_ERROR_VERSION, "version 3");
    file = file_of(1, patterns);
    put_section(&file, 7, 0, (view)VIEW("a cache of tables"));
    assert_ok(seal_and_load(&file, NULL));
    file = file_of(1, patterns);
    put_section(&file, 7, REQUIRED_SECTION, (view)VIEW("a new meaning"));
    assert_refused(seal_and_load(&file, &error), TRAWL_ERROR_VERSION, "kind 7");
    file = file_of(1, patterns);
    put_section(&file, PATTERNS_SECTION, REQUIRED_SECTION, patterns);
    assert_refused(seal_and_load(&file, &error), TRAWL_ERROR_DAMAGED, "2 sections");
}

static int stop_at_zero(void *calls_left, __attribute__((unused)) const void *data,
                        __attribute__((unused)) size_t size) {
    return --*(int *)calls_left <= 0;
}

TEST(saving_can_be_stopped_and_bad_arguments_are_refused) {
    trawl_list *list = make_list(&fixture_problem);
    for (int calls = 1; calls <= 2; calls++) {
        int left = calls;
        assert_int_equal(trawl_list_save(list, stop_at_zero, &left, NULL), TRAWL_STOPPED);
        assert_int_equal(left, 0);
    }
    assert_refused(trawl_list_save(list, NULL, NULL, &error), TRAWL_ERROR_ARGUMENT, "on_output");
    trawl_list_free(list);
    assert_refused(trawl_set_save(NULL, stop_at_zero, NULL, &error), TRAWL_ERROR_ARGUMENT, "set");
    assert_refused(trawl_set_load("", 0, NULL, NULL, &error), TRAWL_ERROR_ARGUMENT, "set");
    assert_refused(trawl_list_load(NULL, 9, &list, &error), TRAWL_ERROR_ARGUMENT, "data");
    assert_null(list);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_fixture_of_each_version_loads_and_matches),
        cmocka_unit_test(a_file_is_laid_out_as_documented),
        cmocka_unit_test(random_lists_come_back),
        cmocka_unit_test(every_truncation_and_flipped_bit_is_damage),
        cmocka_unit_test(damage_behind_a_correct_checksum_is_safe),
        cmocka_unit_test(each_kind_of_damage_is_named),
        cmocka_unit_test(a_later_release_is_told_from_damage),
        cmocka_unit_test(saving_can_be_stopped_and_bad_arguments_are_refused),
    };
    return cmocka_run_group_tests(tests, read_fixtures, NULL);
}
