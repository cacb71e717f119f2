/* Loose case, domains, addresses, exceptions and encoded forms, as pattern files give them. */
#include "examples.h"

static void columns_give_every_option(void **state) {
    (void)state;
    static const example examples[] = {
        {BYTES("pattern,case,boundary,encodings,exception\nZoë,Loose,,,\n a.test "
               ",,domain,,TRUE\n::/0,,address,,false\nsecret,,,\"UTF-16LE, base64\",\n"),
         "<Zoë case=3><a.test boundary=3 exception><::/0 boundary=4><secret encodings=5>",
         SILENT,
         {0}},
        {BYTES("pattern,encodings\nalpha,\nbeta,none\ngamma,utf16be\n"),
         "<alpha encodings=4><beta><gamma encodings=2>",
         SILENT,
         {.encodings = TRAWL_ENCODING_BASE64}},
        {BYTES("pattern,exception\nhe,\nhe,true\npattern,exception\nhe,true\n"),
         "<he><he exception>",
         SILENT,
         {0}},
        {BYTES("pattern,boundary,case\na.test,,\nb.test,none,exact\n"),
         "<a.test case=1 boundary=3><b.test>",
         SILENT,
         {.indicators = true}},
        {BYTES("pattern,exeption\nhe,true\n"), "<he>", ":1: a column is ignored*", {0}},
    };
    CHECK_EXAMPLES("list.csv", examples);
}

static void keys_give_every_option(void **state) {
    (void)state;
    static const example examples[] = {
        {BYTES("{\"pattern\":\"alpha\",\"encodings\":[\"utf16le\",\"utf16be\"],\"exception\":true}"
               "\n{\"pattern\":\"beta\",\"Encodings\":\"base64\",\"exception\":false}"),
         "<alpha encodings=3 exception><beta encodings=4>",
         SILENT,
         {0}},
        {BYTES("{\"pattern\":\"alpha\",\"encodings\":[]}{\"pattern\":\"beta\",\"encodings\":null}"),
         "<alpha><beta encodings=1>",
         SILENT,
         {.encodings = TRAWL_ENCODING_UTF16LE}},
        {BYTES("{\"pattern\":\"he\",\"exception\":true}\n{\"pattern\":\"she\",\"exception\":{"
               "\"ticket\":4}}"),
         "<he><she>",
         ":2: the whole column 'exception' is ignored*",
         {0}},
        {BYTES("{\"pattern\":\"alpha\",\"encoding\":\"base64\",\"encodings\":\"base64\"}"),
         "<alpha>",
         ":1: the whole column 'encodings'*",
         {0}},
        {BYTES("{\"pattern\":\"he\",\"e\\u0078ception\":3}"),
         "<he>",
         ":1: the whole column 'exception'*",
         {0}},
    };
    CHECK_EXAMPLES("list.jsonl", examples);
}

static void old_tables_load_as_they_did(void **state) {
    (void)state;
    static const example examples[] = {
        {BYTES("pattern,exception\nhe,true\nshe,ask legal\n"),
         "<he><she>",
         ":3: the whole column 'exception' is ignored*('ask legal')*",
         {0}},
        {BYTES("pattern,encoding,exception\nalpha,base64,true\nbeta,latin1,\n"),
         "<alpha exception><beta>",
         ":3: the whole column 'encodings' is ignored*('latin1')*",
         {0}},
        {BYTES("pattern,exception,Exceptions\nhe,true,true\n"),
         "<he>",
         ":1: the whole column 'exception'*",
         {0}},
        {BYTES("pattern,exception type\nhe,IOError\n"), "<he>", SILENT, {0}},
        {BYTES("pattern,exception\nhe,\n,false\n"), "<he>", ":3: the row has no pattern*", {0}},
        {BYTES("pattern,encodings,case\nalpha,rot13,\nbeta,,loose\n"),
         REFUSED,
         ":2: unknown encoding ('rot13'); write utf16le, utf16be or base64*",
         {0}},
    };
    CHECK_EXAMPLES("list.csv", examples);
}

static void flags_give_every_option(void **state) {
    (void)state;
    static const example examples[] = {
        {BYTES("10.0.0.0/8\n a.test # why\nTwo words\n3.14\nC# #1\n"),
         "<10.0.0.0/8 case=1 boundary=4><a.test case=1 boundary=3><Two words case=1 "
         "boundary=1><3.14 case=1 boundary=1><C# #1 case=1 boundary=1>",
         SILENT,
         {.indicators = true}},
        {BYTES("Zoë\n"),
         "<Zoë case=3 boundary=1>",
         SILENT,
         {.indicators = true, .case_mode = TRAWL_CASE_LOOSE}},
        {BYTES("10.0.0.0/33\n10.0.0.1-10.0.0.9\n"),
         "<10.0.0.0/33 case=1 boundary=1><10.0.0.1-10.0.0.9 case=1 boundary=1>",
         ":1: this is no valid address*1 more line*",
         {.indicators = true}},
        {BYTES("# ours\n 10.0.0.1\t# May\n"),
         "<10.0.0.1 boundary=4>",
         SILENT,
         {.boundary = TRAWL_BOUNDARY_ADDRESS}},
        {BYTES("e\u0301\u00a0x\u00ady\n"),
         "<e\u0301\u00a0x\\u{00ad}y case=3>",
         SILENT,
         {.case_mode = TRAWL_CASE_LOOSE}},
        {BYTES("\x1b(Bred\n"),
         "<\\x1b(Bred case=3>",
         ":1: *control*",
         {.case_mode = TRAWL_CASE_LOOSE}},
        {BYTES("alpha\nab\n"),
         "<alpha encodings=5><ab encodings=1>",
         ":2: *not sought in base64*('ab')*",
         {.encodings = 5, .literal = true}},
        {BYTES("ff000102\n"),
         "<\\xff\\x00\\x01\\x02 encodings=4>",
         ":1: *not sought in UTF-16*",
         {.encodings = 6, .hex = true}},
    };
    CHECK_EXAMPLES("list.txt", examples);
}

static void refusals_name_the_line_and_the_cause(void **state) {
    (void)state;
    static const example examples[] = {
        {BYTES("10.0.0.1\n\n10.0.0.0/33\n10.0.0.2\n"),
         REFUSED,
         ":3: the pattern ('10.0.0.0/33') is refused: *32*",
         {.boundary = TRAWL_BOUNDARY_ADDRESS}},
        {BYTES("10.0.0.1\na.test\n"),
         REFUSED,
         ":2: *; use --indicators*",
         {.boundary = TRAWL_BOUNDARY_ADDRESS}},
        {BYTES("a.test\nb[.]test\n"),
         REFUSED,
         ":2: *no host name*; use --refang\n",
         {.boundary = TRAWL_BOUNDARY_DOMAIN}},
        {BYTES("a..test\n"),
         REFUSED,
         ":1: the pattern is refused: *empty label*",
         {.boundary = TRAWL_BOUNDARY_DOMAIN, .hide_text = true}},
    };
    CHECK_EXAMPLES("list.txt", examples);
}

static void append_times(byte_buffer *out, const char *text, size_t times) {
    while (times-- > 0)
        byte_buffer_append_string(out, text);
}

/* Sorted by swapping neighbours, these marks would take longer than any test may. */
static void a_flood_of_marks_is_normalised(void **state) {
    (void)state;
    enum {
        PAIRS = 250000
    };
    byte_buffer file = {0};
    byte_buffer_append_string(&file, "o");
    append_times(&file, "\u0301\u0316", PAIRS);
    byte_buffer expected = {0};
    byte_buffer_append_string(&expected, "ó");
    append_times(&expected, "\u0316", PAIRS);
    append_times(&expected, "\u0301", PAIRS - 1);
    outcome result = outcome_of_reading("list", file.data, file.size,
                                        (pattern_options){.normalize = PATTERN_NORMALIZE_NFC});
    trawl_pattern pattern = TRAWL_PATTERN_INIT;
    assert_int_equal(trawl_list_get(result.list, 0, &pattern, NULL), TRAWL_OK);
    assert_int_equal(pattern.literal_size, expected.size);
    assert_memory_equal(pattern.literal, expected.data, expected.size);
    outcome_free(&result);
    byte_buffer_free(&expected);
    byte_buffer_free(&file);
}

static void exceptions_come_from_any_source(void **state) {
    (void)state;
    pattern_options options = {.boundary = TRAWL_BOUNDARY_DOMAIN};
    failure error;
    pattern_reader *reader = pattern_reader_new(&options, &error);
    assert_true(pattern_reader_add_argument(reader, "a.test"));
    pattern_reader_begin_exceptions(reader);
    assert_true(pattern_reader_add_argument(reader, "a.test"));
    assert_true(
        pattern_reader_add_bytes(reader, "b.csv", BYTES("pattern,exception\nb.test,false\n")));
    assert_false(pattern_reader_add_argument(reader, "c/d"));
    assert_int_equal(fnmatch("--except number 2: *no host name*", error.message, 0), 0);
    trawl_list *list = pattern_reader_finish(reader);
    assert_patterns(
        list, "<a.test boundary=3><a.test boundary=3 exception><b.test boundary=3 exception>");
    trawl_list_free(list);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(columns_give_every_option),
        cmocka_unit_test(keys_give_every_option),
        cmocka_unit_test(old_tables_load_as_they_did),
        cmocka_unit_test(flags_give_every_option),
        cmocka_unit_test(refusals_name_the_line_and_the_cause),
        cmocka_unit_test(a_flood_of_marks_is_normalised),
        cmocka_unit_test(exceptions_come_from_any_source),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
