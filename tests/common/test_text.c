#include "examples.h"

static void only_well_formed_sequences_are_utf8(void **state) {
    (void)state;
    static const char *const malformed[] = {"\x80",
                                            "\xc0\x80",
                                            "\xc1\xbf",
                                            "\xc3",
                                            "\xc3(",
                                            "\xe0\x9f\xbf",
                                            "\xe2\x82",
                                            "\xed\xa0\x80",
                                            "\xf0\x8f\xbf\xbf",
                                            "\xf4\x90\x80\x80",
                                            "\xff"};
    assert_true(text_is_utf8(NULL, 0));
    byte_buffer text = {0};
    byte_buffer_append(&text, BYTES("\0é€😀\xef\xbf\xbf\xf4\x8f\xbf\xbf"));
    for (size_t valid = text.size; valid < 40; valid++) {
        for (size_t at = 0; at < COUNT(malformed); at++) {
            byte_buffer_append_string(&text, malformed[at]);
            assert_int_equal(text_utf8_prefix(text.data, text.size), valid);
            byte_buffer_append_string(&text, "and some more");
            assert_int_equal(text_utf8_prefix(text.data, text.size), valid);
            text.size = valid;
        }
        byte_buffer_append_char(&text, 'a');
    }
    byte_buffer_free(&text);
}

static void escapes_keep_bytes_text(void **state) {
    (void)state;
    static const struct {
        const char *data;
        size_t size;
        const char *escaped;
        const char *json;
    } examples[] = {
        {BYTES(""), "", "\"\""},
        {BYTES("é 東😀'"), "é 東😀'", "\"é 東😀'\""},
        {BYTES("\"\\\t\n\r"), "\"\\\\\\t\\n\\r", "\"\\\"\\\\\\t\\n\\r\""},
        {BYTES("\0\x1b\x7f"), "\\x00\\x1b\\x7f", "\"\\u0000\\u001b\\u007f\""},
        {BYTES("\xc2\x9b\u2028\u200f"), "\\u{009b}\\u{2028}\\u{200f}", "\"\\u009b\\u2028\\u200f\""},
        {BYTES("\U000e0041"), "\\u{e0041}", "\"\\udb40\\udc41\""},
        {BYTES("a\xe2\x82z"), "a\\xe2\\x82z", "\"a\ufffd\ufffdz\""},
    };
    for (size_t at = 0; at < COUNT(examples); at++) {
        byte_buffer out = {0};
        text_append_escaped(&out, examples[at].data, examples[at].size);
        assert_string_equal(byte_buffer_string(&out), examples[at].escaped);
        assert_string_equal(text_show_bytes(examples[at].data, examples[at].size).text,
                            examples[at].escaped);
        out.size = 0;
        bool exact = text_append_json(&out, examples[at].data, examples[at].size);
        assert_string_equal(byte_buffer_string(&out), examples[at].json);
        assert_int_equal(exact, !strstr(examples[at].json, "\ufffd"));
        byte_buffer_free(&out);
    }
}

static void long_text_is_cut_between_characters(void **state) {
    (void)state;
    byte_buffer text = {0};
    byte_buffer_append_char(&text, 'a');
    while (text.size < sizeof(shown_text) - 1)
        byte_buffer_append_string(&text, "é");
    assert_string_equal(text_show(byte_buffer_string(&text)).text, text.data);
    byte_buffer_append_char(&text, 'z');
    shown_text shown = text_show(byte_buffer_string(&text));
    assert_memory_equal(shown.text, text.data, 249);
    assert_string_equal(shown.text + 249, "é...");
    byte_buffer_free(&text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_well_formed_sequences_are_utf8),
        cmocka_unit_test(escapes_keep_bytes_text),
        cmocka_unit_test(long_text_is_cut_between_characters),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
