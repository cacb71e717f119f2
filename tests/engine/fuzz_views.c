/* The decoders, loose case and UTF-16 on arbitrary text. The first bytes choose the options and cut
 * two patterns out of the text, so that there are matches. Each answer must be the same wherever
 * the text is cut, and a decoder that only adds matches must lose none. */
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

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size <= SCRIPT_BYTES)
        return 0;
    dice chance = {.script = {data, SCRIPT_BYTES}, .state = size};
    cutting job = {
        .text = {data + SCRIPT_BYTES, size - SCRIPT_BYTES}, .most_splits = 2, .chance = &chance};
    const uint64_t decode = roll(&chance, ALL_DECODERS + 1);
    trawl_list *list;
    trawl_set *set;
    require(trawl_list_new(&list, NULL) == TRAWL_OK);
    add_own_pattern(list, &chance, job.text);
    add_own_pattern(list, &chance, job.text);
    require(trawl_compile(list, NULL, &set, NULL) == TRAWL_OK &&
            trawl_scanner_new(set, &job.scanner, NULL) == TRAWL_OK);
    job.set = set;
    check(&job, decode);
    trawl_scanner_free(job.scanner);
    trawl_set_free(set);
    trawl_list_free(list);
    return 0;
}
