#include "examples.h"

#define HE_SHE "<he label=x><she>"

static void every_key_is_read(void **state) {
    (void)state;
    static const example examples[] = {
        {BYTES("{\"pattern\":\"a\\u0000\\n\",\"label\":\"x\",\"tags\":[\"p,q\",\"r\"],\"case\":"
               "\"Unicode\",\"boundary\":\"line\"}"),
         "<a\\x00\\n label=x tag=p,q tag=r case=2 boundary=2>",
         SILENT,
         {0}},
        {BYTES("{\"pattern\":\" #a \",\"tags\":\"p, q\",\"replacement\":\"\"}"),
         "< #a  tag=p tag=q replacement=>",
         SILENT,
         {0}},
        {BYTES("{\"pattern\":4111111111111111,\"label\":7,\"tags\":null,\"replacement\":null}"),
         "<4111111111111111 label=7>",
         SILENT,
         {0}},
        {BYTES("{\"pattern\":\"\\ud83d\\ude00\"}"), "<😀>", SILENT, {0}},
        {BYTES("{\"pattern\":\"4d 5a\"}"), "<MZ>", SILENT, {.hex = true}},
        {BYTES("{\"pattern\":\" a \"}"), "<a>", SILENT, {.trim = true}},
        {BYTES("{\"pattern\":\"a\",\"lable\":\"x\"}"),
         "<a>",
         ":1: a column is ignored*('lable')*",
         {0}},
        {BYTES("\r\r{\"pattern\":\"e\\u0301\"}"), "<e\u0301>", ":3: *--normalize*", {0}},
    };
    CHECK_EXAMPLES("list.jsonl", examples);
}

static void saved_forms_agree(void **state) {
    (void)state;
    static const example examples[] = {
        {BYTES("\ufeff{\"pattern\":\"he\",\"label\":\"x\"}\r\n \r\n{}\r\n{\"pattern\":\"she\"}"),
         HE_SHE,
         SILENT,
         {0}},
        {BYTES(
             "// ours\r{\"LABEL\":\"x\",\"id\":[1],\"Pattern\":\"he\"},\r# more\r\"she\"\r\"she\""),
         HE_SHE,
         SILENT,
         {0}},
        {BYTES("{\n  \"pattern\": \"he\",\n  \"label\": \"x\"\n}\n{\n  \"pattern\": \"she\"\n}\n"),
         HE_SHE,
         SILENT,
         {0}},
        {BYTES("[\n  {\"pattern\": \"he\", \"label\": \"x\"},\n  \"she\"\n]\n"),
         HE_SHE,
         SILENT,
         {0}},
        {BYTES("{\"term\":\"he\",\"label\":\"x\"}\n{\"term\":\"she\"}"),
         HE_SHE,
         SILENT,
         {.pattern_column = "term"}},
    };
    CHECK_EXAMPLES("list.json", examples);
}

static void no_number_is_too_large(void **state) {
    (void)state;
    static const example examples[] = {
        {BYTES("{\"id\":18446744073709551615,\"pattern\":\"he\",\"label\":\"x\"}\n\"she\""),
         HE_SHE,
         SILENT,
         {0}},
        {BYTES("[{\"pattern\":\"he\",\"n\":[{\"a\\\"}\":-1E+999}],\"label\":\"x\"},\"she\"]"),
         HE_SHE,
         SILENT,
         {0}},
        {BYTES("{\"pattern\":99999999999999999999,\"label\":7}"),
         "<99999999999999999999 label=7>",
         SILENT,
         {0}},
        {BYTES("{\"n\":1e999,\n\"pattern\":\"1e999\"}\n\"a\\u00a0b\""),
         "<1e999><a\u00a0b>",
         ":3: *no-break*",
         {0}},
    };
    CHECK_EXAMPLES("list.jsonl", examples);
}

static void an_object_may_wrap_the_list(void **state) {
    (void)state;
    static const example examples[] = {
        {BYTES("{\"name\":\"list\",\"a\":{\"list\":[\"no\"]},\"list\":[{\"pattern\":\"he\","
               "\"label\":\"x\"},\"she\"],\"version\":20260101000000000000}"),
         HE_SHE,
         SILENT,
         {0}},
        {BYTES("{\"list\":[]}"), "", ": the file has no patterns*", {0}},
        {BYTES("{\"\\u006cist\":[\"he\"]}\n\"she\""), "<he><she>", SILENT, {0}},
        {BYTES("{\"pattern\":\"he\",\"list\":[\"she\"]}"), "<he>", SILENT, {0}},
        {BYTES("{\n\"name\":\"list\",\n\"list\" : [\n\"10.0.0.0/8\",\n\"x]\"\n]\n}"),
         REFUSED,
         ":5: the pattern ('x]') is refused*",
         {.boundary = TRAWL_BOUNDARY_ADDRESS}},
        {BYTES("{\"list\":[\n\"10.0.0.0/8\"],\"type\":\"cidr\"}"),
         "<10.0.0.0/8>",
         ":2: *--address*",
         {0}},
        {BYTES("{\"list\":[\"a.*\"],\"type\":\"regex\"}"),
         "<a.*>",
         ":1: *regular expression*",
         {0}},
    };
    CHECK_EXAMPLES("list.json", examples);
}

static void what_cannot_be_read_is_refused(void **state) {
    (void)state;
    static const example examples[] = {
        {BYTES("\"a\"\n{\"pattern\":\"b\"\n\"c\"\n"), REFUSED, ":2: this is not valid JSON*", {0}},
        {BYTES("{\n\"pattern\":\"b\",\n\"label\":x\n}\n"),
         REFUSED,
         ":3: this is not valid JSON*",
         {0}},
        {BYTES("{\"term\":\"a\"}"),
         REFUSED,
         ":1: no key is called 'pattern'*--pattern-column*",
         {0}},
        {BYTES("{\"pattern\":\"\"}"), REFUSED, ":1: the pattern is empty*", {0}},
        {BYTES("{\"pattern\":null}"), REFUSED, ":1: the pattern is empty*", {0}},
        {BYTES("{\"pattern\":1.10}"), REFUSED, ":1: 'pattern' must be a string*", {0}},
        {BYTES("{\"pattern\":1e999}"), REFUSED, ":1: 'pattern' must be a string*", {0}},
        {BYTES("{\"id\":1e999,\"pattern\":}"), REFUSED, ":1: this is not valid JSON*", {0}},
        {BYTES("{\"pattern\":\"a\"}"),
         REFUSED,
         ": no key is called 'kind'; correct --label-column*",
         {.label_column = "kind"}},
        {BYTES("{\"pattern\":\"a\",\"case\":true}"), REFUSED, ":1: 'case' must be a string*", {0}},
        {BYTES("{\"pattern\":\"a\",\"tags\":[[\"b\"]]}"),
         REFUSED,
         ":1: 'tags' must be a string or an array*",
         {0}},
        {BYTES("{\"pattern\":\"a\",\"pattern\":\"b\"}"), REFUSED, ":1: *duplicate*", {0}},
        {BYTES("{\"pattern\":\"a\",\"Pattern\":\"b\"}"),
         REFUSED,
         ":1: two keys are called 'pattern'*",
         {0}},
        {BYTES("{\"pattern\":\"caf\xe9\"}"), REFUSED, ":1: *not UTF-8*--encoding*", {0}},
        {BYTES("[\"he\",\"x\"]\n[\"she\",\"y\"]\n"), REFUSED, ":2: more follows the array*", {0}},
        {BYTES("[\"he\",\n\"she\""), REFUSED, ":2: the array has no closing*", {0}},
        {BYTES("12\n"), REFUSED, ":1: an item must be*--format plain*", {0}},
    };
    CHECK_EXAMPLES("list.ndjson", examples);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_key_is_read),
        cmocka_unit_test(saved_forms_agree),
        cmocka_unit_test(no_number_is_too_large),
        cmocka_unit_test(an_object_may_wrap_the_list),
        cmocka_unit_test(what_cannot_be_read_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
