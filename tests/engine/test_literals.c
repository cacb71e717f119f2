/* What the boundaries, case modes and encodings ask of a literal. */
#include "support/testing.h"

#include <string.h>

#define HOST(text) KIND(text, EXACT, DOMAIN)
#define RANGE(text) KIND(text, EXACT, ADDRESS)

enum {
    UTF16 = TRAWL_ENCODING_UTF16LE | TRAWL_ENCODING_UTF16BE,
    BASE64 = TRAWL_ENCODING_BASE64
};

TEST(an_unfit_literal_is_refused_with_its_index_and_cause) {
    const struct {
        trawl_pattern pattern;
        const char *words;
    } rows[] = {
        {RANGE("192.0.2"), "no IPv4 or IPv6 address"},
        {RANGE("192.0.2.256"), "no IPv4 or IPv6 address"},
        {RANGE("192.0.2.1 "), "no IPv4 or IPv6 address"},
        {RANGE("1::2::3"), "no IPv4 or IPv6 address"},
        {RANGE("1:2:3:4:5:6:7"), "no IPv4 or IPv6 address"},
        {RANGE("192.0.2.0/33"), "from 0 to 32"},
        {RANGE("192.0.2.0/"), "from 0 to 32"},
        {RANGE("::/129"), "from 0 to 128"},
        {HOST("*."), "empty label"},
        {HOST("a..test"), "empty label"},
        {HOST("https://a.test"), "byte 5 is 0x3a"},
        {KIND("\u0301\u200b", LOOSE, NONE), "as nothing"},
        {PATTERN("abc", .encodings = BASE64), "3 of the 4 bytes"},
        {PATTERN("10.0.0.0/8", .boundary = TRAWL_BOUNDARY_ADDRESS, .encodings = BASE64), "range"},
        {PATTERN("a\xff", .encodings = UTF16), "byte 1 is 0xff"},
    };
    trawl_list *list = make_list(&(problem){PATTERNS(EXACT("first")), {0}});
    for (size_t at = 0; at < COUNT_OF(rows); at++) {
        const trawl_pattern *pattern = &rows[at].pattern;
        assert_refused(trawl_list_add(list, pattern, &error), TRAWL_ERROR_PATTERN, rows[at].words);
        assert_refused(trawl_list_add(list, pattern, &error), TRAWL_ERROR_PATTERN, "pattern 1");
    }
    assert_refused(trawl_list_add(list, &(trawl_pattern)PATTERN("a", .encodings = 8), &error),
                   TRAWL_ERROR_ARGUMENT, "encodings is 8");
    assert_int_equal(trawl_list_count(list), 1);
    trawl_list_free(list);
}

TEST(a_program_can_ask_which_encodings_are_possible) {
    trawl_error reason = {0};
    trawl_pattern pattern = PATTERN("abcd", .encodings = UTF16 | BASE64);
    assert_int_equal(trawl_pattern_encodings(&pattern, &reason), UTF16 | BASE64);
    assert_int_equal(reason.status, TRAWL_OK);
    pattern.literal_size = 3;
    assert_int_equal(trawl_pattern_encodings(&pattern, &reason), UTF16);
    assert_contains(reason.message, "too short");
    assert_int_equal(trawl_pattern_encodings(NULL, &reason), 0);
}

static void assert_indicators(trawl_boundary expected, const char *const *entries) {
    for (; *entries; entries++)
        if (trawl_indicator_boundary(*entries, strlen(*entries)) != expected)
            fail_msg("\"%s\" should have the boundary %d", *entries, expected);
}

TEST(an_indicator_gets_the_boundary_of_its_kind) {
    assert_indicators(TRAWL_BOUNDARY_ADDRESS,
                      (const char *[]){"192.0.2.1", "10.0.0.0/8", "::1", "2001:db8::/32", NULL});
    assert_indicators(TRAWL_BOUNDARY_DOMAIN,
                      (const char *[]){"a.test", "*.test", "_x.a-b.test.", "bücher.test", NULL});
    assert_indicators(TRAWL_BOUNDARY_WORD,
                      (const char *[]){"", "localhost", "end.", "3.14", "10.0.0.256", "me@a.test",
                                       "a.test/path", "c0ffee", NULL});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_unfit_literal_is_refused_with_its_index_and_cause),
        cmocka_unit_test(a_program_can_ask_which_encodings_are_possible),
        cmocka_unit_test(an_indicator_gets_the_boundary_of_its_kind),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
