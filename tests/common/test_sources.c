#include "examples.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

static int collect(void *buffer, const void *data, size_t size) {
    byte_buffer_append(buffer, data, size);
    return 0;
}

/* The set file of "he", "he", "she". */
static byte_buffer compiled_set(void) {
    trawl_list *list;
    assert_int_equal(trawl_list_new(&list, NULL), TRAWL_OK);
    trawl_list_add_literal(list, BYTES("he"), NULL);
    trawl_list_add_literal(list, BYTES("he"), NULL);
    trawl_list_add_literal(list, BYTES("she"), NULL);
    byte_buffer file = {0};
    assert_int_equal(trawl_list_save(list, collect, &file, NULL), TRAWL_OK);
    trawl_list_free(list);
    return file;
}

static void assert_finished(pattern_reader *reader, const char *patterns) {
    trawl_list *list = pattern_reader_finish(reader);
    assert_patterns(list, patterns);
    trawl_list_free(list);
}

static void a_compiled_set_is_taken_as_it_is(void **state) {
    (void)state;
    byte_buffer file = compiled_set();
    pattern_options options = {.format = PATTERN_FORMAT_CSV,
                               .case_mode = TRAWL_CASE_ASCII,
                               .encoding = "UTF-16",
                               .hex = true};
    check_example("set", &(example){file.data, file.size, "<he><he><she>", ": *keeps its own case*",
                                    options});
    check_example("set", &(example){file.data, file.size - 1, REFUSED, ": *cut short*", {0}});
    byte_buffer_free(&file);
}

static void duplicates_are_dropped_across_sources(void **state) {
    (void)state;
    byte_buffer file = compiled_set();
    pattern_options options = {0};
    failure error;
    pattern_reader *reader = pattern_reader_new(&options, &error);
    assert_true(pattern_reader_add_argument(reader, "he"));
    assert_true(pattern_reader_add_bytes(reader, "set", file.data, file.size));
    assert_true(pattern_reader_add_bytes(reader, "a.txt", BYTES("she\nhis\n")));
    assert_true(pattern_reader_add_bytes(reader, "b.csv", BYTES("pattern,case\nhis,\nhis,ascii")));
    assert_true(pattern_reader_add_argument(reader, "his"));
    assert_true(pattern_reader_add_argument(reader, "# a\n"));
    assert_finished(reader, "<he><he><he><she><his><his case=1><# a\\n>");
    byte_buffer_free(&file);
}

static void arguments_follow_the_options(void **state) {
    (void)state;
    pattern_options options = {.hex = true, .boundary = TRAWL_BOUNDARY_WORD};
    failure error;
    pattern_reader *reader = pattern_reader_new(&options, &error);
    assert_true(pattern_reader_add_argument(reader, "4d 5a"));
    assert_false(pattern_reader_add_argument(reader, ""));
    assert_string_equal(error.message, "-e number 2: the pattern is empty");
    assert_false(pattern_reader_add_argument(reader, "MZ"));
    assert_non_null(strstr(error.message, "position 1 has none ('MZ')"));
    assert_finished(reader, "<MZ boundary=1>");
}

static void bad_options_are_refused(void **state) {
    (void)state;
    check_example("--encoding",
                  &(example){BYTES("a"), REFUSED, ": 'elvish' *", {.encoding = "elvish"}});
    check_example("--encoding",
                  &(example){BYTES("a"), REFUSED, ": *", {.encoding = "ascii//IGNORE"}});
    check_example("--delimiter", &(example){BYTES("a"), REFUSED, ": ';;' *", {.delimiter = ";;"}});
    check_example("--pattern-column",
                  &(example){BYTES("a"), REFUSED, ": *empty*", {.pattern_column = " "}});
}

static void files_are_read_by_path(void **state) {
    (void)state;
    char path[] = "/tmp/trawl-list-XXXXXX.csv";
    int descriptor = mkstemps(path, 4);
    dprintf(descriptor, "pattern\nhe\n");
    pattern_options options = {0};
    failure error;
    trawl_list *list = pattern_file_read(path, &options, &error);
    assert_patterns(list, "<he>");
    trawl_list_free(list);

    assert_false(pattern_file_is_compiled(path));
    assert_int_equal(pwrite(descriptor, BYTES(TRAWL_FILE_MAGIC), 0), TRAWL_FILE_MAGIC_BYTES);
    assert_true(pattern_file_is_compiled(path));
    close(descriptor);
    unlink(path);
    assert_false(pattern_file_is_compiled(path));
    assert_false(pattern_file_is_compiled("/"));

    assert_null(pattern_file_read("/no\nsuch", &options, &error));
    assert_string_equal(error.message, "/no\\nsuch: No such file or directory");
    assert_null(pattern_file_read("/", &options, &error));
    assert_string_equal(error.message, "/: Is a directory");
}

/* A pipe tells no size, so the table of known patterns has to grow. */
static void a_long_list_arrives_on_standard_input(void **state) {
    (void)state;
    enum {
        DISTINCT = 50000
    };
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    pid_t writer = fork();
    if (writer == 0) {
        close(ends[0]);
        FILE *out = fdopen(ends[1], "w");
        for (int line = 0; line < 2 * DISTINCT; line++)
            fprintf(out, "%d\n", line % DISTINCT);
        _exit(fclose(out));
    }
    close(ends[1]);
    dup2(ends[0], STDIN_FILENO);
    close(ends[0]);
    failure error;
    trawl_list *list = pattern_file_read("-", &(pattern_options){0}, &error);
    assert_int_equal(waitpid(writer, NULL, 0), writer);
    assert_int_equal(trawl_list_count(list), DISTINCT);
    trawl_list_free(list);
}

/* Files are read in blocks of a power of two, so one of these puts an edge inside each CRLF. */
static void lines_are_counted_across_blocks(void **state) {
    (void)state;
    for (size_t shift = 0; shift < 3; shift++) {
        byte_buffer file = {0};
        byte_buffer_append(&file, "\n\n", shift);
        for (size_t line = shift; line < 50000; line++)
            byte_buffer_append_string(&file, "a\r\n");
        byte_buffer_append_string(&file, "#\x81");
        check_example("list",
                      &(example){file.data, file.size - 1, "<a><#>", ":50001: *comment*", {0}});
        check_example(
            "list",
            &(example){
                file.data, file.size, REFUSED, ":50001: *not valid*", {.encoding = "cp1252"}});
        byte_buffer_free(&file);
    }
}

static void hidden_text_stays_out_of_messages(void **state) {
    (void)state;
    static const char *const files[][2] = {
        {"a", "# s3cret"},
        {"a", "s3cret\xff "},
        {"a.csv", "s3cret"},
        {"a.csv", "pattern\n\"s3cret"},
        {"a.csv", "pattern,case\na,s3cret"},
        {"a.csv", "pattern,s3cret label\na,b"},
        {"a.jsonl", "{\"a\":\"s3cret\"}"},
        {"a.jsonl", "{\"a\" \"s3cret\"}"},
    };
    for (size_t at = 0; at < 2 * COUNT(files); at++) {
        const char *const *file = files[at / 2];
        bool hide = at % 2;
        outcome result = outcome_of_reading(file[0], file[1], strlen(file[1]),
                                            (pattern_options){.hide_text = hide});
        assert_true(result.message_count > 0);
        assert_int_equal(!strstr(byte_buffer_string(&result.messages), "s3cret"), hide);
        outcome_free(&result);
    }
}

static void a_long_path_keeps_its_end(void **state) {
    (void)state;
    char name[400];
    snprintf(name, sizeof name, "%390s", "/list.txt");
    outcome result = outcome_of_reading(name, BYTES("#"), (pattern_options){0});
    assert_int_equal(
        fnmatch("... */list.txt:1: *--literal*", byte_buffer_string(&result.messages), 0), 0);
    outcome_free(&result);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_compiled_set_is_taken_as_it_is),
        cmocka_unit_test(duplicates_are_dropped_across_sources),
        cmocka_unit_test(arguments_follow_the_options),
        cmocka_unit_test(bad_options_are_refused),
        cmocka_unit_test(files_are_read_by_path),
        cmocka_unit_test(a_long_list_arrives_on_standard_input),
        cmocka_unit_test(lines_are_counted_across_blocks),
        cmocka_unit_test(hidden_text_stays_out_of_messages),
        cmocka_unit_test(a_long_path_keeps_its_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
