/* Compressed pattern files, and the limits that a server puts on reading. */
#include "examples.h"

#include "common/compression.h"

#include <stdio.h>

static void some_lists_only_begin_like_compressed_data(void **state) {
    (void)state;
    static const example examples[] = {
        {BYTES("\x1f\x8b\x08\nMZ\n"), "<\\x1f\\x8b\\x08><MZ>", ":1: *not UTF-8*", {0}},
        {BYTES("\x1f\x8b\x08\xff\nMZ\n"), "<\\x1f\\x8b\\x08\\xff><MZ>", SILENT, {.literal = true}},
        {BYTES("\x1f\x8b\x08\xff\nMZ\n"), REFUSED, ": damaged gzip data*", {0}},
    };
    CHECK_EXAMPLES("magic numbers", examples);
}

static void reading_stops_at_a_limit(void **state) {
    (void)state;
    static const example examples[] = {
        {BYTES("a\nb\na\n"), "<a><b>", SILENT, {.max_patterns = 2, .max_bytes = 6}},
        {BYTES("a\nb\nc\nd\n"),
         REFUSED,
         ":3: the list has more than the limit of 2 patterns*",
         {.max_patterns = 2}},
        {BYTES("a,x\nb,y\n"),
         REFUSED,
         ":2: *limit of 1 patterns*",
         {.max_patterns = 1, .no_header = true}},
        {BYTES("a\nb\n"),
         REFUSED,
         ": the file is larger than the limit of 3 bytes*",
         {.max_bytes = 3}},
    };
    CHECK_EXAMPLES("list.txt", examples);
}

static const char *const endings[] = {".gz", ".zst", ".xz", ".bz2", ".lz4"};
static const magic heads[] = {MAGIC("\x1f\x8b\x08"), MAGIC("\x28\xb5\x2f\xfd"),
                              MAGIC("\xfd\x37\x7a\x58\x5a\0"), MAGIC("BZh91AY&SY"),
                              MAGIC("\x04\x22\x4d\x18")};

static bool collect(void *buffer, const void *data, size_t size, failure *why) {
    (void)why;
    byte_buffer_append(buffer, data, size);
    return true;
}

static byte_buffer compress(size_t format, size_t times, const char *data, size_t size) {
    compression_stack stack = {.count = times};
    byte_range head = {(const uint8_t *)heads[format].bytes, heads[format].size};
    for (size_t at = 0; at < times; at++)
        assert_int_equal(compression_recognise(head, &stack.formats[at]), VERDICT_YES);
    byte_buffer file = {0};
    failure why;
    compressor *chain = compressor_new(&stack, collect, &file, &why);
    assert_true(chain && compressor_write(chain, data, size, &why) &&
                compressor_finish(chain, &why));
    compressor_free(chain);
    return file;
}

static void the_name_before_the_ending_tells_the_format(void **state) {
    (void)state;
    for (size_t format = 0; format < COUNT(endings); format++) {
        char name[32];
        snprintf(name, sizeof name, "a.b.csv%s%s", endings[format], endings[format]);
        assert_int_equal(pattern_file_stem_length(name), 3);
        byte_buffer file = compress(format, 2, BYTES("\ufeffpattern,label\nhe,x\n"));
        check_example(name,
                      &(example){file.data, file.size, "<he label=x>", SILENT, {.literal = true}});
        check_example(
            "list",
            &(example){file.data, file.size, "<pattern,label><he,x>", ":1: *--format csv*", {0}});
        byte_buffer_free(&file);
    }
    assert_int_equal(pattern_file_stem_length("words.GZ"), 5);
    assert_int_equal(pattern_file_stem_length("words"), 5);
}

static void a_cut_list_is_refused(void **state) {
    (void)state;
    for (size_t format = 0; format < COUNT(endings); format++) {
        byte_buffer file = compress(format, 1, BYTES("he\nshe\n"));
        for (size_t size = heads[format].size; size < file.size; size++)
            check_example("list", &(example){file.data, size, REFUSED, ": damaged *", {0}});
        byte_buffer_free(&file);
    }
}

static void nesting_has_a_limit(void **state) {
    (void)state;
    byte_buffer deepest = compress(0, MAX_NESTING, BYTES("he\n"));
    check_example("list", &(example){deepest.data, deepest.size, "<he>", SILENT, {0}});
    byte_buffer deeper = compress(0, 1, deepest.data, deepest.size);
    check_example("list", &(example){deeper.data, deeper.size, REFUSED, ": *limit of 32*", {0}});
    byte_buffer_free(&deepest);
    byte_buffer_free(&deeper);
}

static bool cancel_second_time(void *calls) {
    return ++*(int *)calls > 1;
}

static int code_of_reading(const byte_buffer *file, pattern_options options) {
    failure error = {0};
    pattern_reader *reader = pattern_reader_new(&options, &error);
    pattern_reader_add_bytes(reader, "list", file->data, file->size);
    pattern_reader_free(reader);
    return error.code;
}

static void a_bomb_is_stopped_early(void **state) {
    (void)state;
    static char blank_lines[1 << 20];
    memset(blank_lines, '\n', sizeof blank_lines);
    byte_buffer file = compress(1, 1, blank_lines, sizeof blank_lines);
    int calls = 0;
    assert_int_equal(code_of_reading(&file, (pattern_options){.max_bytes = 100000}),
                     FAILURE_RESOURCE_EXHAUSTED);
    assert_int_equal(code_of_reading(&file, (pattern_options){.cancel = cancel_second_time,
                                                              .cancel_context = &calls}),
                     FAILURE_CANCELLED);
    assert_int_equal(calls, 2);
    byte_buffer_free(&file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(some_lists_only_begin_like_compressed_data),
        cmocka_unit_test(reading_stops_at_a_limit),
        cmocka_unit_test(the_name_before_the_ending_tells_the_format),
        cmocka_unit_test(a_cut_list_is_refused),
        cmocka_unit_test(nesting_has_a_limit),
        cmocka_unit_test(a_bomb_is_stopped_early),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
