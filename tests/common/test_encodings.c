#include "examples.h"

static void a_mark_names_the_encoding(void **state) {
    (void)state;
    static const example examples[] = {
        {BYTES("\xff\xfe\xe9\0\r\0\n\0\x3d\xd8\x00\xde"), "<é><😀>", SILENT, {0}},
        {BYTES("\xfe\xff\0\xe9\0\n\xd8\x3d\xde\x00"), "<é><😀>", SILENT, {0}},
        {BYTES("\xff\xfe\0\0\xe9\0\0\0"), "<é>", SILENT, {0}},
        {BYTES("\0\0\xfe\xff\0\0\0\xe9"), "<é>", SILENT, {0}},
        {BYTES("\ufeffé\n"), "<é>", SILENT, {.encoding = "windows-1252"}},
        {BYTES("\xff\xfex\0\n\0y"),
         REFUSED,
         ":2: the file ends in the middle of a UTF-16LE character*",
         {0}},
        {BYTES("\xff\xfex\0\n\0\x00\xdcy\0"),
         REFUSED,
         ":2: the text is not valid UTF-16LE, though*",
         {0}},
    };
    CHECK_EXAMPLES("list.txt", examples);
}

static void other_encodings_need_the_flag(void **state) {
    (void)state;
    static const example examples[] = {
        {BYTES("x\ncaf\xe9\n"), "<x><caf\\xe9>", ":2: *not UTF-8*('caf\\xe9')*--encoding*", {0}},
        {BYTES("caf\xe9\n\x80\n"), "<café><€>", SILENT, {.encoding = "windows-1252"}},
        {BYTES("\x95\x5c\n"), "<表>", SILENT, {.encoding = "cp932"}},
        {BYTES("\xf9\xec\xe5\xed"), "<שלום>", SILENT, {.encoding = "windows-1255"}},
        {BYTES("x\n\x81\n"),
         REFUSED,
         ":2: *not valid windows-1252*--encoding*",
         {.encoding = "windows-1252"}},
        {BYTES("x\né\n"), "<x><Ã©>", ":2: this looks like UTF-8*", {.encoding = "windows-1252"}},
        {BYTES("é\n"), "<é>", SILENT, {.encoding = "utf8"}},
        {BYTES("h\0i\0\n\0"), REFUSED, ":1: *--encoding UTF-16LE*", {0}},
        {BYTES("\0h\0i\0\n"), REFUSED, ":1: *--encoding UTF-16BE*", {0}},
        {BYTES("h\0\0\0\n\0\0\0"), REFUSED, ":1: *--encoding UTF-32LE*", {0}},
        {BYTES("\0\0\0h\0\0\0\n"), REFUSED, ":1: *--encoding UTF-32BE*", {0}},
        {BYTES("h\0i\0\n\0"), "<hi>", SILENT, {.encoding = "UTF-16LE"}},
        {BYTES("h\0i\0"), "<h\\x00i\\x00>", SILENT, {.literal = true}},
    };
    CHECK_EXAMPLES("list.txt", examples);
}

static void other_kinds_of_file_are_named(void **state) {
    (void)state;
    static const example examples[] = {
        {BYTES("PK\3\4\x14\0\6\0"), REFUSED, ":1: *workbook*CSV*", {0}},
        {BYTES("\x1f\x8b\x08\0\0\0"), REFUSED, ": damaged gzip data*", {0}},
        {BYTES("{\\rtf1\\ansi\\deff0 he}"), REFUSED, ":1: *rich text*", {0}},
        {BYTES("PK\3\4\nMZ\n"), "<PK\\x03\\x04><MZ>", ":1: *control*", {0}},
        {BYTES("\x89TRAWL\n\1\0"), REFUSED, ": not a set file*", {0}},
    };
    CHECK_EXAMPLES("list.txt", examples);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_mark_names_the_encoding),
        cmocka_unit_test(other_encodings_need_the_flag),
        cmocka_unit_test(other_kinds_of_file_are_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
