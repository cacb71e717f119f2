/* The decoders, loose case and UTF-16 on arbitrary text, whose first bytes choose the options. Each
 * answer must be the same wherever the text is cut, and a decoder that only adds matches must lose
 * none. */
#include "support/cuts.h"
#include "support/everything.h"

#include <stdlib.h>
#include <string.h>

enum {
    SCRIPT_BYTES = 16
};

static void require(bool condition) {
    if (!condition)
        abort();
}

/* A piece of the text is sure to match. */
static void add_own_pattern(trawl_list *list, dice *chance, view text) {
    const size_t start = roll(chance, text.size);
    trawl_pattern pattern = {.struct_size = sizeof pattern,
                             .literal = (const uint8_t *)text.data + start};
    pattern.literal_size = 1 + roll(chance, smaller(text.size - start, 8));
    pattern.case_mode = (trawl_case)roll(chance, 4);
    pattern.boundary = (trawl_boundary)roll(chance, 3);
    pattern.encodings = one_in(chance, 4) ? 7 : 0;
    pattern.encodings = trawl_pattern_encodings(&pattern, NULL);
    trawl_status status = trawl_list_add(list, &pattern, NULL);
    require(status == TRAWL_OK || status == TRAWL_ERROR_PATTERN);
}

/* Both are in the same order. */
static bool holds_all(const buffer *many, const buffer *few) {
    size_t found = 0;
    for (size_t at = 0; at < many->size && found < few->size; at += sizeof(full_match))
        if (memcmp(many->data + at, few->data + found, sizeof(full_match)) == 0)
            found += sizeof(full_match);
    return found == few->size;
}

static void check(const cutting *job, uint64_t decode) {
    dice *chance = job->chance;
    buffer decoded = {0}, other = {0};
    require(answer_at_every_cut(job, (request){.scan.decode = decode}, &decoded));
    require(answer_at_every_cut(job, (request){.scan.decode = decode & TRAWL_DECODE_JSON}, &other));
    require(holds_all(&decoded, &other));
    request asked = {
        .rewrites = one_in(chance, 2), .scan.decode = decode, .rewrite.decode = decode};
    asked.scan.mode = (trawl_mode)roll(chance, 3);
    asked.scan.unit = (trawl_unit)roll(chance, 3);
    asked.rewrite.action = (trawl_action)roll(chance, 3);
    asked.rewrite.masking = (trawl_masking)roll(chance, 3);
    asked.rewrite.replacement = "\"";
    asked.rewrite.replacement_size = 1;
    require(answer_at_every_cut(job, asked, &other));
    buffer_free(&decoded);
    buffer_free(&other);
}

/* Compiling takes far longer than scanning, so most inputs share a few sets. */
static cutting shared_job(dice *chance) {
    const problem lists[] = {
        {PATTERNS(EXACT("n1"), WORD("ab"), EXACT("\xc3")), {0}},
        {PATTERNS(KIND("e e", LOOSE, NONE), KIND("ss", LOOSE, WORD), KIND("1", LOOSE, LINE)), {0}},
        {PATTERNS(
             FOLDED("É"), EXACT("\\"), EXACT("\""), KIND("::/0", EXACT, ADDRESS),
             PATTERN("a", .boundary = TRAWL_BOUNDARY_DOMAIN, .encodings = TRAWL_ENCODING_UTF16LE)),
         {0}}};
    static cutting jobs[COUNT_OF(lists)];
    const size_t choice = roll(chance, COUNT_OF(lists));
    if (!jobs[choice].set)
        jobs[choice] = cutting_open(make_list(&lists[choice]));
    return jobs[choice];
}

static cutting own_job(dice *chance, view text) {
    trawl_list *list = make_list(&(problem){0});
    add_own_pattern(list, chance, text);
    add_own_pattern(list, chance, text);
    return cutting_open(list);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size <= SCRIPT_BYTES)
        return 0;
    dice chance = {.script = {data, SCRIPT_BYTES}, .state = size};
    const view text = {data + SCRIPT_BYTES, size - SCRIPT_BYTES};
    const uint64_t decode = roll(&chance, ALL_DECODERS + 1);
    const bool is_own = one_in(&chance, 16);
    cutting job = is_own ? own_job(&chance, text) : shared_job(&chance);
    job.text = text;
    job.most_splits = 2;
    job.chance = &chance;
    check(&job, decode);
    if (is_own)
        cutting_close(&job);
    return 0;
}
