#include "examples.h"

static void lines_are_literal(void **state) {
    (void)state;
    static const example examples[] = {
        {BYTES("a|b\n\"q\"\nc\\d\nx#y\n//z\na,b;c\td\n"),
         "<a|b><\"q\"><c\\\\d><x#y><//z><a,b;c\\td>",
         SILENT,
         {0}},
        {BYTES("pattern\nlabel\n"), "<pattern><label>", SILENT, {0}},
        {BYTES("he\nshe\nhe\nHe\nshe"), "<he><she><He>", SILENT, {0}},
        {BYTES("he\n"),
         "<he case=2 boundary=1>",
         SILENT,
         {.case_mode = TRAWL_CASE_UNICODE, .boundary = TRAWL_BOUNDARY_WORD}},
        {BYTES("café\nहिन्दी\n한국어\n東京\n"), "<café><हिन्दी><한국어><東京>", SILENT, {0}},
        {BYTES("می\u200cخواهم\n"), "<می\\u{200c}خواهم>", SILENT, {0}},
    };
    CHECK_EXAMPLES("list.txt", examples);
}

static void line_ends_make_no_difference(void **state) {
    (void)state;
    static const example examples[] = {
        {BYTES("he\r\nshe\r\n"), "<he><she>", SILENT, {0}},
        {BYTES("he\rshe\r"), "<he><she>", SILENT, {0}},
        {BYTES("he\nshe"), "<he><she>", SILENT, {0}},
        {BYTES("\n\nhe\r\n \t\n\u00a0\r\rshe\n\n"), "<he><she>", SILENT, {0}},
        {BYTES("\ufeffhe\n\ufeffshe\n"), "<he><she>", SILENT, {0}},
    };
    CHECK_EXAMPLES("list.txt", examples);
}

static void each_doubt_is_one_warning(void **state) {
    (void)state;
    static const example examples[] = {
        {BYTES("a\r\n# one\r\nb\r\n#two\r\n#3"),
         "<a><# one><b><#two><#3>",
         ":2: *comment*('# one'), as on 2 more lines; use --comments *--literal*",
         {0}},
        {BYTES("a\rb \r c\r"),
         "<a><b >< c>",
         ":2: spaces *('b '), as on 1 more line; use --trim*",
         {0}},
        {BYTES("a\u00a0\n"), "<a\u00a0>", ":1: spaces *--trim*", {0}},
        {BYTES("a\u00a0b\n"), "<a\u00a0b>", ":1: *no-break space*", {0}},
        {BYTES("a\nsoft\u00adhyphen\n"),
         "<a><soft\\u{00ad}hyphen>",
         ":2: *invisible*('soft\\u{00ad}hyphen')*",
         {0}},
        {BYTES("\x1b(Bred\n"), "<\\x1b(Bred>", ":1: *control*", {0}},
        {BYTES("long enough\x7f\nthe next line\n"),
         "<long enough\\x7f><the next line>",
         ":1: *control*",
         {0}},
        {BYTES("one\0two\n"), "<one\\x00two>", ":1: *NUL*--encoding UTF-16LE*", {0}},
        {BYTES("caf\ufffd\n"), "<caf\ufffd>", ":1: *U+FFFD*", {0}},
        {BYTES("a\ncafe\u0301\n"), "<a><cafe\u0301>", ":2: decomposed*--normalize nfc*", {0}},
        {BYTES("\u1112\u1161\u11ab\n"), "<\u1112\u1161\u11ab>", ":1: decomposed*", {0}},
        {BYTES("\u304b\u3099\n"), "<\u304b\u3099>", ":1: decomposed*", {0}},
        {BYTES("1E+5\n4.11111E+15\nthe last line\n"),
         "<1E+5><4.11111E+15><the last line>",
         ":2: *spreadsheet*('4.11111E+15');*",
         {0}},
        {BYTES("```text\nsomething\n```"), "<```text><something><```>", ":1: *Markdown*", {0}},
        {BYTES("Label;Pattern\na;b\n"), "<Label;Pattern><a;b>", ":1: *table*--format csv*", {0}},
        {BYTES("{\"pattern\":\"a\"}\n"), "<{\"pattern\":\"a\"}>", ":1: *--format jsonl*", {0}},
        {BYTES(""), "", ": the file has no patterns*", {0}},
        {BYTES("a # note\n"), "<a # note>", ":1: what follows #*", {.comments = true}},
    };
    CHECK_EXAMPLES("list.txt", examples);
}

static void flags_settle_the_doubts(void **state) {
    (void)state;
    static const example examples[] = {
        {BYTES("# one\n  # two\na#b\nthe last line\n"),
         "<a#b><the last line>",
         SILENT,
         {.comments = true}},
        {BYTES(" a \t\n\u3000b c\u00a0\u200b\na\n"), "<a><b c>", SILENT, {.trim = true}},
        {BYTES("cafe\u0301\ncafé\n"), "<café>", SILENT, {.normalize = PATTERN_NORMALIZE_NFC}},
        {BYTES("café\n"), "<cafe\u0301>", SILENT, {.normalize = PATTERN_NORMALIZE_NFD}},
        {BYTES("# a\nb \n\xff\n"), "<# a><b ><\\xff>", SILENT, {.literal = true}},
        {BYTES("pattern,label\n"), "<pattern,label>", SILENT, {.format = PATTERN_FORMAT_PLAIN}},
        {BYTES("pattern,label\na,b"), "<a label=b>", SILENT, {.format = PATTERN_FORMAT_CSV}},
    };
    CHECK_EXAMPLES("list.txt", examples);
}

static void hex_has_many_spellings(void **state) {
    (void)state;
    static const example examples[] = {
        {BYTES("4d5a\n4D 5A \n0x4d5a\n0x4d, 0X5a\n\\x4d\\x5A\n4d:5a\n0x4d0x5a"),
         "<MZ>",
         SILENT,
         {.hex = true}},
        {BYTES("000a0dff\n"), "<\\x00\\n\\r\\xff>", SILENT, {.hex = true}},
        {BYTES("65cc81\n"), "<e\u0301>", SILENT, {.hex = true, .normalize = PATTERN_NORMALIZE_NFC}},
        {BYTES("4d\n4d5\n"), REFUSED, ":2: *two digits*position 3 *('4d5')*", {.hex = true}},
        {BYTES("4 d\n"), REFUSED, ":1: *position 1 stands alone*", {.hex = true}},
        {BYTES("4d5g\n"), REFUSED, ":1: *position 4 has none*", {.hex = true}},
        {BYTES("0x\n"), REFUSED, ":1: *position 2 has none*", {.hex = true}},
        {BYTES(", :\n"), REFUSED, ":1: *there are none*", {.hex = true}},
        {BYTES("# magic\n4d\n"), REFUSED, ":1: *--comments*", {.hex = true}},
        {BYTES("# magic\n4d # M\n"), "<M>", SILENT, {.hex = true, .comments = true}},
    };
    CHECK_EXAMPLES("list.txt", examples);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lines_are_literal),         cmocka_unit_test(line_ends_make_no_difference),
        cmocka_unit_test(each_doubt_is_one_warning), cmocka_unit_test(flags_settle_the_doubts),
        cmocka_unit_test(hex_has_many_spellings),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
