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
        {BYTES("{\"pattern\":99999999999999999999}"), REFUSED, ":1: a number is too large*", {0}},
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
        cmocka_unit_test(what_cannot_be_read_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
