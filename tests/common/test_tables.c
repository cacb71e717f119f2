#include "examples.h"

#define HE_SHE "<he label=x><she label=y>"

static void every_column_is_read(void **state) {
    (void)state;
    static const example examples[] = {
        {BYTES("pattern,label,tags,case,boundary,replacement\nhe,x,\"a, b;c|d\",ASCII, Word ,y\n"),
         "<he label=x tag=a tag=b tag=c tag=d case=1 boundary=1 replacement=y>",
         SILENT,
         {0}},
        {BYTES("pattern,case,boundary\na,,\nb,exact,none\nc\n"),
         "<a case=2 boundary=2><b><c case=2 boundary=2>",
         SILENT,
         {.case_mode = TRAWL_CASE_UNICODE, .boundary = TRAWL_BOUNDARY_LINE}},
        {BYTES("pattern,replacement\na,\nb,\"\"\nc,\" \"\n"),
         "<a><b><c replacement= >",
         SILENT,
         {0}},
        {BYTES("pattern,label,tags\na,x,p;q\na,x,q;p;p\na,y,p;q\na\n"),
         "<a label=x tag=p tag=q><a label=y tag=p tag=q><a>",
         SILENT,
         {0}},
        {BYTES("pattern,label\n4d 5a ,4d\n"), "<MZ label=4d>", SILENT, {.hex = true}},
        {BYTES("pattern,tags\ne\u0301,e\u0301\n"),
         "<é tag=é>",
         SILENT,
         {.normalize = PATTERN_NORMALIZE_NFC}},
    };
    CHECK_EXAMPLES("list.csv", examples);
}

static void saved_forms_agree(void **state) {
    (void)state;
    static const example examples[] = {
        {BYTES("\ufeffpattern,label\r\nhe,x\r\nshe,y"), HE_SHE, SILENT, {0}},
        {BYTES("pattern;label\rhe;x\rshe;y\r"), HE_SHE, SILENT, {0}},
        {BYTES("pattern\tlabel\t\nhe\tx\t\n\t\t\nshe\ty\t\n"), HE_SHE, SILENT, {0}},
        {BYTES(
             "\"Labels "
             "\",\"notes\",\"PATTERN\"\n\"x\",\"\",\"he\"\n\"\",\"\",\"\"\n\"y\",\"z\",\"she\"\n"),
         HE_SHE,
         SILENT,
         {0}},
        {BYTES("pattern, label\nhe, x\n  \nshe , \"y\" \n,\n"), HE_SHE, SILENT, {0}},
        {BYTES("sep=|\npattern|label\nhe|x\nshe|y\n"), HE_SHE, SILENT, {0}},
        {BYTES("pattern:label\nhe:x\nshe:y\n"), HE_SHE, SILENT, {.delimiter = ":"}},
        {BYTES("Patterns\n\"Our\" list, May\n\npattern;label\nhe;x\nshe;y\n"), HE_SHE, SILENT, {0}},
        {BYTES("Patterns,2026-12-01\n,\nlabel,pattern\nx,he\ny,she\n"), HE_SHE, SILENT, {0}},
        {BYTES("pattern,label\nhe,x\n\ufeffpattern,label\nshe,y\n"), HE_SHE, SILENT, {0}},
        {BYTES("# a, b, c\npattern,label\nhe,x\n# \"d\nshe,y\n"),
         HE_SHE,
         SILENT,
         {.comments = true}},
        {BYTES("pattern,Term,label\n1,he,x\n2,she,y\n"),
         HE_SHE,
         SILENT,
         {.pattern_column = "term"}},
        {BYTES("he,x\nshe,y\n"), HE_SHE, SILENT, {.no_header = true}},
        {BYTES("he\tx\nshe\ty\n"), HE_SHE, SILENT, {.no_header = true, .delimiter = "tab"}},
        {BYTES("pattern,label\n he ,x\n\"she \",y\n"), HE_SHE, SILENT, {.trim = true}},
        {BYTES("1,he,x\n2,she,y\n"),
         "<he><she>",
         SILENT,
         {.no_header = true, .pattern_column = "2"}},
        {BYTES("Our list\n\npattern\nhe\npattern\na;b\n"), "<he><pattern><a;b>", SILENT, {0}},
    };
    CHECK_EXAMPLES("LIST.CSV", examples);
}

static void quotes_keep_text(void **state) {
    (void)state;
    static const example examples[] = {
        {BYTES("pattern\n\"a,b\"\n\"say \"\"hi\"\"\"\n\" c \"\n\" \"\n\"#d\"\n\"e\""),
         "<a,b><say \"hi\">< c >< ><#d><e>",
         SILENT,
         {0}},
        {BYTES("pattern,label\n5\" disk,say \"hi\"\n"), "<5\" disk label=say \"hi\">", SILENT, {0}},
        {BYTES("pattern,label\r\na,\"x\r\ny\"\r\n"), "<a label=x\\ny>", SILENT, {0}},
        {BYTES("pattern\tlabel\n\"a\" b\t\"x\nc\ty\n"),
         "<\"a\" b label=\"x><c label=y>",
         SILENT,
         {0}},
    };
    CHECK_EXAMPLES("list.csv", examples);
}

static void each_doubt_is_one_warning(void **state) {
    (void)state;
    static const example examples[] = {
        {BYTES("pattern,label\na,\"x\ny\"\nb ,z\n"),
         "<a label=x\\ny><b  label=z>",
         ":4: spaces *--trim*",
         {0}},
        {BYTES("pattern\n# note\n"), "<# note>", ":2: *--comments*", {0}},
        {BYTES("pattern\ncaf\xe9\n"), "<caf\\xe9>", ":2: *--encoding*", {0}},
        {BYTES("pattern,tags\na,e\u0301\n"), "<a tag=e\u0301>", ":2: *--normalize*", {0}},
        {BYTES("pattern;label\n4,11111E+15;x\n"),
         "<4,11111E+15 label=x>",
         ":2: *spreadsheet*",
         {0}},
        {BYTES("he\nshe\npattern\nhis\n"), "<his>", ":3: *rows above*--no-header*", {0}},
        {BYTES("pattern\nhe\npattern,label\nshe,y\n"), "<she label=y>", ":3: *rows above*", {0}},
        {BYTES("pattern,notes\nhe,\n\npattern,label\nshe,y\n"),
         "<she label=y>",
         ":4: *rows above*",
         {0}},
        {BYTES("Patterns,\n,\nNote,Keyword\nx,he\n"),
         "<Note><x>",
         ":3: this may be a header*--pattern-column*",
         {0}},
        {BYTES("pattern,label\nhe,x\nlabel,pattern\n"),
         "<he label=x><label label=pattern>",
         ":3: this may be a header*",
         {0}},
        {BYTES("pattern,lable\na,x\n"), "<a>", ":1: a column is ignored*('lable')*", {0}},
        {BYTES("pattern,Replace with\na,x\n"), "<a>", ":1: a column is ignored*", {0}},
        {BYTES("pattern,label\na;x\n"), "<a;x>", ":2: *--delimiter*", {0}},
        {BYTES("a;x\n"), "<a;x>", ":1: *--delimiter*", {.no_header = true}},
        {BYTES("pattern,label\nSmith, John,\n"), "<Smith label=John>", ":2: *more cells*", {0}},
        {BYTES("pattern\n\"a\nb\n5\"\n"), "<a\\nb\\n5>", ":2: a quoted cell runs over*", {0}},
        {BYTES("pattern,hits\na,1\nTotal,1\n"), "<a><Total>", ":3: *totals*", {0}},
        {BYTES("pattern,notes\na,\n,to check\n"), "<a>", ":3: the row has no pattern*", {0}},
        {BYTES("pattern,label\n"), "", ": the file has no patterns*", {0}},
        {BYTES("\n,,\n"), "", ": the file has no patterns*", {0}},
    };
    CHECK_EXAMPLES("list.csv", examples);
}

static void what_cannot_be_read_is_refused(void **state) {
    (void)state;
    static const example examples[] = {
        {BYTES("\nterm,note\nhe,x\n"),
         REFUSED,
         ":2: no column is called 'pattern' ('term,note')*--pattern-column*--no-header*",
         {0}},
        {BYTES("pattern\nhe\n"),
         REFUSED,
         ":1: no column is called 'term'*",
         {.pattern_column = "term"}},
        {BYTES("he\n"),
         REFUSED,
         ":1: *a number from 1, not 'term'*",
         {.no_header = true, .pattern_column = "term"}},
        {BYTES("pattern,label,Label\n"),
         REFUSED,
         ":1: columns 2 and 3 are both called 'label'*",
         {0}},
        {BYTES("pattern\na \nSmith, John\n"),
         REFUSED,
         ":3: the row has more cells*('Smith, John')*",
         {0}},
        {BYTES("pattern\n# a, b\n"), REFUSED, ":2: *--comments*", {0}},
        {BYTES("pattern,label\n,x\n"), REFUSED, ":2: the pattern is empty*", {0}},
        {BYTES("pattern\na\n\"b\nc\n"), REFUSED, ":3: a cell begins with a quote*('\"b')*", {0}},
        {BYTES("pattern\n\"b\"c\n"), REFUSED, ":2: a cell begins with a quote*", {0}},
        {BYTES("pattern,case\na,yes\n"),
         REFUSED,
         ":2: unknown case ('yes'); write exact, ascii, unicode or loose*",
         {0}},
        {BYTES("pattern,boundary\na,words\n"),
         REFUSED,
         ":2: unknown boundary ('words'); write none, word, line, domain or address*",
         {0}},
        {BYTES("pattern,label\na,caf\xe9\n"),
         REFUSED,
         ":2: the label is not UTF-8*--encoding*",
         {0}},
        {BYTES("pattern,tags\na,x\0y\n"), REFUSED, ":2: the tag has a NUL byte*", {0}},
    };
    CHECK_EXAMPLES("list.csv", examples);
}

static void a_lone_tsv_column_keeps_its_commas(void **state) {
    (void)state;
    static const example examples[] = {
        {BYTES("pattern\nSmith, John\n"), "<Smith, John>", SILENT, {0}},
    };
    CHECK_EXAMPLES("list.tsv", examples);
}

static void a_lone_column_is_noticed_in_a_plain_list(void **state) {
    (void)state;
    static const example examples[] = {
        {BYTES("pattern\n\"a, b\"\n"), "<pattern><\"a, b\">", ":1: this looks like a table*", {0}},
        {BYTES("pattern\na\n"), "<pattern><a>", SILENT, {0}},
    };
    CHECK_EXAMPLES("list.txt", examples);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_column_is_read),
        cmocka_unit_test(saved_forms_agree),
        cmocka_unit_test(quotes_keep_text),
        cmocka_unit_test(each_doubt_is_one_warning),
        cmocka_unit_test(what_cannot_be_read_is_refused),
        cmocka_unit_test(a_lone_tsv_column_keeps_its_commas),
        cmocka_unit_test(a_lone_column_is_noticed_in_a_plain_list),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
