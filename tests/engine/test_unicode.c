/* Case folding, word characters and UTF-8 itself, exhaustively, against the standard's data. */
#include "support/configurations.h"
#include "support/testing.h"
#include "support/unicode.h"

#include <string.h>

enum {
    CASED_PLANES_END = 0x20000
};

static void require_one_version(void) {
    if (strcmp(unicode_version(), trawl_unicode_version()) != 0) {
        print_message("the data files are of Unicode %s, but the library has %s\n",
                      unicode_version(), trawl_unicode_version());
        skip();
    }
}

static void add_folded(draft *work, uint32_t code) {
    buffer literal = {0};
    put_character(&literal, code);
    draft_add(work, (trawl_pattern){.case_mode = TRAWL_CASE_UNICODE}, &literal);
    buffer_free(&literal);
}

/* Goes round the tiers from call to call. */
static void check_on_tiers(draft *work, trawl_unit unit, size_t turns) {
    static trawl_isa isa;
    problem task = draft_problem(work);
    trial test;
    assert_true(trial_open(&test, &task, SIZE_MAX));
    assert_true(test.truth.by_end.count >= task.count);
    trawl_scan_options options = {.unit = unit};
    for (; turns; turns--) {
        do
            isa = isa % TRAWL_ISA_NEON + 1;
        while (!cpu_has(isa));
        assert_trial(&test,
                     trial_compile(&test, (trawl_compile_options){.isa = isa}) &&
                         trial_scan(&test, options, (feeding){0}) &&
                         trial_scan(&test, options, (feeding){.streamed = true, .rest = 1021}));
    }
    trial_close(&test);
    draft_free(work);
}

TEST(every_character_agrees_with_exactly_those_that_fold_alike) {
    require_one_version();
    draft work = {0};
    for (uint32_t code = 0; code < CODE_SPACE; code++) {
        if (is_surrogate(code))
            continue;
        put_character(&work.text, code);
        if (code < CASED_PLANES_END)
            add_folded(&work, code);
    }
    check_on_tiers(&work, TRAWL_UNIT_UTF16, tier_count());
}

/* A set may fold only what its own patterns need, so each class is also tried alone. */
TEST(each_cased_character_finds_its_variants) {
    require_one_version();
    size_t stride = 100 / smaller(scaled_rounds(100), 100);
    for (uint32_t code = 0, cased = 0; code < CODE_SPACE; code++) {
        if (next_case_variant(code) == code || cased++ % stride)
            continue;
        draft work = {0};
        add_folded(&work, code);
        uint32_t variant = code;
        do {
            put_character(&work.text, variant ^ 1);
            put_character(&work.text, variant);
            put_character(&work.text, variant ^ 0x20);
        } while ((variant = next_case_variant(variant)) != code);
        check_on_tiers(&work, TRAWL_UNIT_BYTES, 1);
    }
}

TEST(every_character_is_a_boundary_or_in_words) {
    require_one_version();
    engine matcher = ENGINE(WORD("<<"), WORD(">>"));
    buffer text = {0};
    for (uint32_t code = 0; code < CODE_SPACE; code++) {
        if (is_surrogate(code) || code == '<' || code == '>')
            continue;
        text.size = 0;
        buffer_put_text(&text, "<<");
        put_character(&text, code);
        buffer_put_text(&text, ">>");
        digest found = {0};
        assert_ok(
            trawl_scan(matcher.scanner, text.data, text.size, NULL, digest_batch, &found, NULL));
        if (found.count != (is_word_character(code) ? 0 : 2))
            fail_msg("U+%04X is a boundary on %d sides", code, (int)found.count);
    }
    buffer_free(&text);
    engine_close(&matcher);
}

TEST(every_edge_of_valid_utf8_is_read_alike) {
    static const uint8_t edges[] = {'a',  0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xaa, 0xbf, 0xc1,
                                    0xc2, 0xdf, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5};
    const size_t base = COUNT_OF(edges);
    draft work = {0};
    for (size_t number = 0; number < base * base * base * base; number++) {
        for (size_t digits = number, place = 0; place < 4; place++, digits /= base)
            buffer_put(&work.text, &edges[digits % base], 1);
        buffer_put_text(&work.text, "-");
    }
    add_folded(&work, CODE_SPACE + 0xbf);
    add_folded(&work, CODE_SPACE + 0xf0);
    draft_add(&work, (trawl_pattern){.boundary = TRAWL_BOUNDARY_WORD},
              &(buffer){.data = (uint8_t[]){'-'}, .size = 1});
    check_on_tiers(&work, TRAWL_UNIT_UTF16, tier_count());
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_character_agrees_with_exactly_those_that_fold_alike),
        cmocka_unit_test(each_cased_character_finds_its_variants),
        cmocka_unit_test(every_character_is_a_boundary_or_in_words),
        cmocka_unit_test(every_edge_of_valid_utf8_is_read_alike),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
