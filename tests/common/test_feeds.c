/* The forms in which lists are published, and the warnings when one is read as plain. */
#include "examples.h"

static void hosts_files_give_their_names(void **state) {
    (void)state;
    static const example examples[] = {
        {BYTES("# ours\r\n127.0.0.1 localhost "
               "Localhost.localdomain\r\n::1\tip6-loopback\r\nfe80::1%lo0 localhost\r\n"
               "0.0.0.0 0.0.0.0\r\n  0.0.0.0\ta.test  b.test#c.test\r\n::  d.test # "
               "why\r\n\r\ne.test\r\n10.1.1.1 printer"),
         "<a.test><b.test><d.test><e.test><printer>",
         SILENT,
         {.format = PATTERN_FORMAT_HOSTS}},
        {BYTES("0.0.0.0\u00a0a[.]test\n"),
         "<a.test boundary=3>",
         SILENT,
         {.format = PATTERN_FORMAT_HOSTS, .refang = true, .boundary = TRAWL_BOUNDARY_DOMAIN}},
        {BYTES("0.0.0.0 a.test\n10.0.0.1\n"),
         "<a.test>",
         ":2: the row has no pattern*",
         {.format = PATTERN_FORMAT_HOSTS}},
        {BYTES("0.0.0.0 a.test\nNot found\n"),
         REFUSED,
         ":2: *an IP address and its names ('Not found')*",
         {.format = PATTERN_FORMAT_HOSTS}},
        {BYTES("<html>\n"),
         REFUSED,
         ":1: *an IP address and its names*",
         {.format = PATTERN_FORMAT_HOSTS}},
    };
    CHECK_EXAMPLES("blocked", examples);
}

static void pairs_give_replacements(void **state) {
    (void)state;
    static const example examples[] = {
        {BYTES("a b==>c d\r\ngone==>\r\n\r\nkept\r\nx==>y==>z"),
         "<a b replacement=c d><gone replacement=><kept><x replacement=y==>z>",
         SILENT,
         {.format = PATTERN_FORMAT_PAIRS}},
        {BYTES("a ==> b\n"),
         "<a  replacement= b>",
         ":1: spaces*--trim*",
         {.format = PATTERN_FORMAT_PAIRS}},
        {BYTES("# c\na ==> b\n"),
         "<a replacement=b>",
         SILENT,
         {.format = PATTERN_FORMAT_PAIRS, .trim = true, .comments = true}},
        {BYTES("4d5a==>4d\n"),
         "<MZ replacement=4d>",
         SILENT,
         {.format = PATTERN_FORMAT_PAIRS, .hex = true}},
        {BYTES("a=>b\n"), "<a=>b>", ":1: *write old==>new*", {.format = PATTERN_FORMAT_PAIRS}},
        {BYTES("regex:a+==>b\n"),
         "<regex:a+ replacement=b>",
         ":1: *regular expression*",
         {.format = PATTERN_FORMAT_PAIRS}},
        {BYTES("a\n==>b\n"),
         REFUSED,
         ":2: nothing stands before ==>*",
         {.format = PATTERN_FORMAT_PAIRS}},
    };
    CHECK_EXAMPLES("renames", examples);
}

static void refanging_restores_indicators(void **state) {
    (void)state;
    static const example examples[] = {
        {BYTES("hXXps[:]//a[.]test/b(.)c\nme[@]a[DOT]test\nHXXP[://]a{.}test\n[x](y)[.\n"),
         "<https://a.test/b.c><me@a.test><HTTP://a.test><[x](y)[.>",
         SILENT,
         {.refang = true}},
        {BYTES("10[.]0[.]0[.]0/8\n"),
         "<10.0.0.0/8 case=1 boundary=4>",
         SILENT,
         {.refang = true, .indicators = true}},
        {BYTES("pattern,label\na[.]test,b[.]test\n"),
         "<a.test label=b[.]test>",
         SILENT,
         {.refang = true, .format = PATTERN_FORMAT_CSV}},
        {BYTES("e\u0301[.]test\n"),
         "<é.test>",
         SILENT,
         {.refang = true, .normalize = PATTERN_NORMALIZE_NFC}},
    };
    CHECK_EXAMPLES("feed", examples);
}

static void a_table_flag_makes_a_table(void **state) {
    (void)state;
    static const example examples[] = {
        {BYTES("n,term\n1,he\n"), "<he>", SILENT, {.pattern_column = "term"}},
        {BYTES("pattern;kind\nhe;x\n"), "<he label=x>", SILENT, {.label_column = "Kind"}},
        {BYTES("pattern\tto\nhe\tx\n"), "<he replacement=x>", SILENT, {.replacement_column = "to"}},
        {BYTES("pattern|label\nhe|x\n"), "<he label=x>", SILENT, {.delimiter = "|"}},
        {BYTES("he,x\n"), "<he label=x>", SILENT, {.no_header = true}},
        {BYTES("he\tx, y\n"), "<he label=x, y>", SILENT, {.no_header = true}},
        {BYTES("[\n {\"term\":\"he\",\"kind\":\"x\"}]"),
         "<he label=x>",
         SILENT,
         {.pattern_column = "term", .label_column = "kind"}},
        {BYTES("Roe, Ann\n10.0.0.1,May\n"),
         "<Roe, Ann><10.0.0.1,May>",
         ":2: *several cells*('10.0.0.1,May');*--delimiter*",
         {.delimiter = ";", .no_header = true}},
        {BYTES("he\nshe\n"),
         REFUSED,
         ":1: no column is called 'term'*",
         {.pattern_column = "term"}},
        {BYTES("he,x\n"), "<he,x>", SILENT, {.no_header = true, .format = PATTERN_FORMAT_PLAIN}},
        {BYTES("; drop list\n10.0.0.0/8 ; S1\n"),
         "<10.0.0.0/8 label=S1 boundary=4>",
         SILENT,
         {.delimiter = ";",
          .no_header = true,
          .comments = true,
          .boundary = TRAWL_BOUNDARY_ADDRESS}},
        {BYTES("; drop list\n10.0.0.1;S1\n"),
         REFUSED,
         ":1: *--comments*",
         {.delimiter = ";", .no_header = true}},
    };
    CHECK_EXAMPLES("(standard input)", examples);
}

static void columns_have_any_name(void **state) {
    (void)state;
    static const example examples[] = {
        {BYTES("old,new,label\nhe,x,y\n"),
         "<he label=x replacement=x>",
         SILENT,
         {.pattern_column = "old", .label_column = "new", .replacement_column = "new"}},
        {BYTES("pattern,case,tags\nhe,C-17,a\n"),
         "<he label=C-17 tag=a>",
         SILENT,
         {.label_column = "case"}},
        {BYTES("pattern\nhe\n"), "<he label=he>", SILENT, {.label_column = "pattern"}},
        {BYTES("he,1,x,y\n"),
         "<he label=y replacement=x>",
         SILENT,
         {.no_header = true, .label_column = "4", .replacement_column = "3"}},
        {BYTES("pattern,sort\nhe,x\n"),
         REFUSED,
         ":1: no column is called 'kind' ('pattern,sort'); correct --label-column*",
         {.label_column = "kind"}},
        {BYTES("he,x\n"),
         REFUSED,
         ":1: with --no-header, --label-column is a number*",
         {.no_header = true, .label_column = "kind"}},
    };
    CHECK_EXAMPLES("feed.csv", examples);
}

static void a_header_may_stand_behind_a_comment_sign(void **state) {
    (void)state;
    static const example examples[] = {
        {BYTES("#####\n# Each host, and \"why\n#\n# host,day,kind\nhe,1,x\n# \"END, 1 entry\n"),
         "<he label=x>",
         SILENT,
         {.pattern_column = "host", .label_column = "kind"}},
        {BYTES("# day,host\n1,he\n# 2,she\n"),
         "<he><she>",
         ":3: *--comments*",
         {.pattern_column = "host"}},
        {BYTES("# host,day\nhe,1\n# she,2\n"), "<he>", SILENT, {.pattern_column = "host"}},
        {BYTES("#label,pattern\nx,he\n"), "<he>", ":1: *column is ignored*", {0}},
        {BYTES("#label,pattern\nx,he\n"), "<he label=x>", SILENT, {.comments = true}},
        {BYTES("// day,pattern\n// 1,he\n// end\n"), "<he>", SILENT, {.comments = true}},
        {BYTES("#day,host\n1,he\n#2,she\n"),
         "<he>",
         SILENT,
         {.pattern_column = "host", .comments = true}},
        {BYTES("#day,pattern,notes\n#1,he\n# 2,she,x\n#end\n"),
         "<he><she>",
         ":3: *--comments*",
         {0}},
        {BYTES("# pattern, with care\npattern\nhe\n"), "<he>", ":2: *rows above*", {0}},
        {BYTES("#day,host\n1,he\n#2,she\n"), "<he><she>", SILENT, {.pattern_column = "host"}},
        {BYTES("# \"label\", \"pattern\"\n\"x\", \"he\"\n"),
         "<he label=x>",
         SILENT,
         {.comments = true}},
        {BYTES("#separator \\x09\n#fields\thost\tkind\nhe\tx\n#close\n"),
         "<he>",
         SILENT,
         {.pattern_column = "host"}},
        {BYTES("// pattern;label\nhe;x\n// done\n"), "<he label=x>", SILENT, {0}},
        {BYTES("#,pattern\n1,he\n"), "<he>", SILENT, {.comments = true}},
        {BYTES("# host\nhe\n# end\n"), "<he>", SILENT, {.pattern_column = "host"}},
        {BYTES("# Patterns\npattern\nhe\n"), "<he>", SILENT, {.comments = true}},
        {BYTES("# host,kind\nhe,x\nshe,y\nhost,z\n"),
         "<he><she><host>",
         SILENT,
         {.pattern_column = "host"}},
    };
    CHECK_EXAMPLES("feed.csv", examples);
}

static void a_lookalike_gets_one_warning(void **state) {
    (void)state;
    static const example examples[] = {
        {BYTES("# ours\n0.0.0.0 a.test \n"),
         "<# ours><0.0.0.0 a.test >",
         ":2: *hosts file*; use --format hosts,*",
         {0}},
        {BYTES("127.0.0.1\tlocalhost\n"),
         REFUSED,
         ":1: *no host name*; use --format hosts\n",
         {.boundary = TRAWL_BOUNDARY_DOMAIN}},
        {BYTES("a\nb==>c\n"), "<a><b==>c>", ":2: *; use --format pairs,*", {0}},
        {BYTES("::1;home\n"), "<::1;home>", ":1: *; use --delimiter ';' --no-header,*", {0}},
        {BYTES("1,a.test\n"),
         "<1,a.test>",
         ":1: *; use --delimiter ',' --no-header --pattern-column 2,*",
         {0}},
        {BYTES("a[.]test\tx\n"), "<a[.]test\\tx>", ":1: *; use --delimiter tab --no-header,*", {0}},
        {BYTES("n,term\n1,he\n2,she\n"),
         "<n,term><1,he><2,she>",
         ":1: *--pattern-column NAME*",
         {0}},
        {BYTES("# label,pattern\nx,he\n"), "<# label,pattern><x,he>", ":1: *--format csv*", {0}},
        {BYTES("10.0.0.1 # May\n"), "<10.0.0.1 # May>", ":1: *use --indicators*", {0}},
        {BYTES("! rules\n||a.test^\n"), "<! rules><||a.test^>", ":2: *Adblock*", {0}},
        {BYTES("{\n\"list\":[]}"), "<{><\"list\":[]}>", ":1: *--format jsonl*", {0}},
        {BYTES("a.test\nb[.]test\nhxxp://c.test\nthe last line\n"),
         "<a.test><b[.]test><hxxp://c.test><the last line>",
         ":2: *defanged*1 more line; use --refang*",
         {0}},
        {BYTES("10.0.0.0/8\n2001:db8::/112\nthe last line\n"),
         "<10.0.0.0/8><2001:db8::/112><the last line>",
         ":1: *1 more line; use --address*",
         {0}},
        {BYTES("*.a.test\nthe last line\n"),
         "<*.a.test><the last line>",
         ":1: *use --domain*",
         {0}},
    };
    CHECK_EXAMPLES("feed.txt", examples);
}

static void ordinary_lists_get_none(void **state) {
    (void)state;
    static const example examples[] = {
        {BYTES("Roe, Ann\nDoe, Bo\nPoe, Cy\n"), "<Roe, Ann><Doe, Bo><Poe, Cy>", SILENT, {0}},
        {BYTES("a;\nb;\nc;\n"), "<a;><b;><c;>", SILENT, {0}},
        {BYTES("(.)\ns[:]\n*.exe\n1/2\n[a]\n"), "<(.)><s[:]><*.exe><1/2><[a]>", SILENT, {0}},
        {BYTES("10.0.0.1\na.test\n10.0.0.1 failed\n"),
         "<10.0.0.1><a.test><10.0.0.1 failed>",
         SILENT,
         {0}},
        {BYTES("0.0.0.0 a.test\n"), "<0.0.0.0 a.test>", SILENT, {.format = PATTERN_FORMAT_PLAIN}},
        {BYTES("a[.]test==>b\n"), "<a[.]test==>b>", SILENT, {.literal = true}},
    };
    CHECK_EXAMPLES("words.txt", examples);
}

static void a_plain_file_may_stand_beside_a_table(void **state) {
    (void)state;
    pattern_options options = {.pattern_column = "host", .label_column = "kind"};
    failure error;
    pattern_reader *reader = pattern_reader_new(&options, &error);
    assert_true(pattern_reader_add_bytes(reader, "feed.csv", BYTES("host,kind\nhe,x\n")));
    assert_true(pattern_reader_add_bytes(reader, "more.txt", BYTES("she\n")));
    pattern_reader_begin_exceptions(reader);
    assert_true(pattern_reader_add_bytes(reader, "allowed.txt", BYTES("the\n")));
    assert_true(pattern_reader_add_bytes(reader, "allowed", BYTES("day,host\n1,shed\n")));
    trawl_list *list = pattern_reader_finish(reader);
    assert_patterns(list, "<he label=x><she><the exception><shed exception>");
    trawl_list_free(list);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hosts_files_give_their_names),
        cmocka_unit_test(pairs_give_replacements),
        cmocka_unit_test(refanging_restores_indicators),
        cmocka_unit_test(a_table_flag_makes_a_table),
        cmocka_unit_test(columns_have_any_name),
        cmocka_unit_test(a_header_may_stand_behind_a_comment_sign),
        cmocka_unit_test(a_lookalike_gets_one_warning),
        cmocka_unit_test(ordinary_lists_get_none),
        cmocka_unit_test(a_plain_file_may_stand_beside_a_table),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
