#include "examples.h"

#include "common/set_id.h"

/* The expected ids come from Python's hashlib and the description in set_id.h. They never change.
 */
static void assert_id(trawl_list *list, const char *expected) {
    char id[SET_ID_LENGTH + 1];
    assert_true(set_id_of_list(list, id));
    assert_string_equal(id, expected);
    assert_true(set_id_is_valid(id));
    trawl_list_free(list);
}

static trawl_list *list_of(const trawl_pattern *patterns, size_t count) {
    trawl_list *list;
    assert_int_equal(trawl_list_new(&list, NULL), TRAWL_OK);
    for (size_t at = 0; at < count; at++) {
        trawl_pattern pattern = patterns[at];
        pattern.struct_size = sizeof pattern;
        assert_int_equal(trawl_list_add(list, &pattern, NULL), TRAWL_OK);
    }
    return list;
}

static void literals_alone(void **state) {
    (void)state;
    assert_id(list_of(NULL, 0), "5a5a09bf2e99e2dc6f197f7443193e641a700d37716132cbea0a3a5ba9680d0a");
    const trawl_pattern two[] = {{.literal = "he", .literal_size = 2},
                                 {.literal = "she", .literal_size = 3, .label = ""}};
    assert_id(list_of(two, 2), "31dec880837617d25f7f37692e2492b2a73a21d97d7bdc380bce6390d58e8d6e");
}

static void every_option(void **state) {
    (void)state;
    const trawl_pattern full = {.literal = "a\0\xff",
                                .literal_size = 3,
                                .case_mode = TRAWL_CASE_UNICODE,
                                .boundary = TRAWL_BOUNDARY_WORD,
                                .label = "name",
                                .tags = (const char *[]){"é", "a", "B", "a"},
                                .tag_count = 4,
                                .replacement = "x",
                                .replacement_size = 1};
    assert_id(list_of(&full, 1),
              "f82855091722657b5c8bf42932ce68477c1d9375e1f7765d31fb5383032b0b15");
    const trawl_pattern deleting = {.literal = "a", .literal_size = 1, .replacement = ""};
    assert_id(list_of(&deleting, 1),
              "6cefeb55e99f9a0fef3a4ff8b21d6df9b0e7237565f96b5852e877a760a4ff3b");
    const trawl_pattern late = {.literal = "a.test",
                                .literal_size = 6,
                                .case_mode = TRAWL_CASE_LOOSE,
                                .boundary = TRAWL_BOUNDARY_DOMAIN,
                                .encodings = TRAWL_ENCODING_UTF16LE | TRAWL_ENCODING_BASE64,
                                .exception = 1};
    assert_id(list_of(&late, 1),
              "d5c0bf06d2189d48cd87f5cebc00d48a2994ff9e2ad7a5f1c5979a98e81fff5d");
}

static void many_patterns_and_a_long_one(void **state) {
    (void)state;
    trawl_list *list = list_of(NULL, 0);
    byte_buffer literal = {0};
    for (unsigned number = 0; number < 10000; number++, literal.size = 0) {
        byte_buffer_append_number(&literal, number);
        trawl_list_add_literal(list, literal.data, literal.size, NULL);
    }
    while (literal.size < 70000)
        byte_buffer_append_char(&literal, 'z');
    trawl_list_add_literal(list, literal.data, literal.size, NULL);
    byte_buffer_free(&literal);
    assert_id(list, "a8f1505e790d7a8b2007b4e8c20d5a25adea555d855c5d28819bec5585bac86f");
}

static void only_64_small_hex_digits_make_an_id(void **state) {
    (void)state;
    char id[SET_ID_LENGTH + 2] = "";
    for (size_t at = 0; at <= SET_ID_LENGTH; at++) {
        assert_int_equal(set_id_is_valid(id), at == SET_ID_LENGTH);
        id[at] = 'a';
    }
    assert_false(set_id_is_valid(id));
    id[SET_ID_LENGTH] = '\0';
    id[7] = 'A';
    assert_false(set_id_is_valid(id));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(literals_alone),
        cmocka_unit_test(every_option),
        cmocka_unit_test(many_patterns_and_a_long_one),
        cmocka_unit_test(only_64_small_hex_digits_make_an_id),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
