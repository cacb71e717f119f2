#include "plan/part.h"

#include "base/cancel.h"
#include "network/finder.h"

#include <stdlib.h>

/* Loose case tests its boundaries on the characters that the text had before it was read, so the
 * bytes next to a hit prove nothing. */
static void fill_neighbours(tw_neighbours *neighbours, const tw_part *part) {
    bool is_bounded = !(part->boundaries & TW_NO_BOUNDARY) && part->method != TW_BY_LOOSE_CASE;
    bool has_words = part->boundaries & TW_WORD_BOUNDARY;
    for (unsigned byte = 0; byte < 256; byte++) {
        bool joins =
            tw_is_alphanumeric((uint8_t)byte) || byte == '_' || (byte == '-' && !has_words);
        neighbours->never_before[byte] = neighbours->never_after[byte] = is_bounded && joins;
    }
}

static trawl_status build_dictionary(tw_part *part, tw_forms *forms, tw_group *group,
                                     const tw_tier *tier, const trawl_compile_options *options,
                                     trawl_error *error) {
    part->dictionary = calloc(1, sizeof *part->dictionary);
    if (!part->dictionary)
        return tw_fail_memory(error, "making a set");
    tw_keys keys[TW_MAX_KEY_SETS] = {0};
    size_t count = 0;
    trawl_status status = TRAWL_OK;
    for (size_t caseless = 0; status == TRAWL_OK && caseless < TW_MAX_KEY_SETS; caseless++) {
        if (group->strings[caseless].count)
            status = tw_forms_take_keys(forms, group, caseless, &keys[count++], error);
        if (status == TRAWL_OK)
            status = tw_check_cancel(options, error);
    }
    if (status != TRAWL_OK) {
        while (count)
            tw_keys_free(&keys[--count]);
        return status;
    }
    tw_neighbours neighbours;
    fill_neighbours(&neighbours, part);
    status = tw_dictionary_build(part->dictionary, keys, count, &neighbours, tier, options, error);
    if (status != TRAWL_OK)
        return status;
    part->longest = part->dictionary->longest;
    part->shortest = part->longest;
    part->key_set_count = count;
    for (size_t at = 0; at < count; at++) {
        part->keys[at] = &part->dictionary->key_sets[at].keys;
        part->shortest = TW_MIN(part->shortest, part->keys[at]->shortest);
    }
    return TRAWL_OK;
}

static trawl_status build_ranges(tw_part *part, tw_forms *forms, tw_group *group,
                                 trawl_error *error) {
    tw_ranges *ranges = part->ranges = calloc(1, sizeof *ranges);
    if (!ranges)
        return tw_fail_memory(error, "making a set");
    ranges->is_ipv6 = part->method == TW_BY_IPV6;
    part->shortest = ranges->is_ipv6 ? sizeof "::" - 1 : sizeof "0.0.0.0" - 1;
    part->longest = ranges->is_ipv6 ? TW_MAX_ADDRESS_BYTES : TW_MAX_IPV4_BYTES;
    part->keys[part->key_set_count++] = &ranges->keys;
    trawl_status status = tw_forms_take_keys(forms, group, false, &ranges->keys, error);
    if (status == TRAWL_OK && !tw_ranges_link(ranges))
        return tw_fail_memory(error, "indexing the ranges");
    return status;
}

trawl_status tw_part_build(tw_part *part, tw_forms *forms, tw_group *group, const tw_tier *tier,
                           const trawl_compile_options *options, trawl_error *error) {
    part->is_exception = group->is_exception;
    part->encoding = group->encoding;
    part->method = group->method;
    part->boundaries = group->boundaries;
    trawl_status status = part->method >= TW_BY_IPV4
                              ? build_ranges(part, forms, group, error)
                              : build_dictionary(part, forms, group, tier, options, error);
    for (size_t at = 0; status == TRAWL_OK && at < part->key_set_count; at++)
        if (!tw_duplicates_build(&part->duplicates[at], part->keys[at], forms->ids,
                                 part->boundaries))
            status = tw_fail_memory(error, "indexing the duplicates");
    if (status == TRAWL_OK && part->is_exception && part->dictionary &&
        !tw_pieces_build(&part->pieces, part->keys, part->key_set_count))
        status = tw_fail_memory(error, "indexing the exceptions");
    return status;
}

static void note_spaces(tw_part *part, const uint8_t *key, size_t size) {
    if (key[0] == ' ')
        memset(part->before_space, true, sizeof part->before_space);
    for (size_t at = 1; at < size; at++)
        part->before_space[key[at - 1]] |= key[at] == ' ';
}

static void note_bytes(tw_part *part, const tw_keys *keys) {
    bool ends_key[256] = {0};
    for (size_t key = 0; part->looks_around && key < keys->count; key++) {
        const uint8_t *text = tw_key_text(keys, key);
        size_t size = tw_key_length(keys, key);
        ends_key[text[size - 1]] = true;
        if (part->method == TW_BY_LOOSE_CASE)
            note_spaces(part, text, size);
    }
    for (unsigned byte = 0; byte < 256; byte++) {
        uint8_t spelled = tw_keys_spell(keys, (uint8_t)byte);
        part->in_hit[byte] |= keys->byte_counts[spelled] != 0;
        part->ends_hit[byte] |= ends_key[spelled];
    }
}

void tw_part_finish(tw_part *part, const tw_folding *folding) {
    part->folding = folding;
    part->looks_around = part->boundaries != TW_NO_BOUNDARY ||
                         (folding && (folding->is_loose || folding->has_stray_bytes));
    for (unsigned byte = 0; part->ranges && byte < 256; byte++)
        part->in_hit[byte] = tw_is_address_byte((uint8_t)byte, part->ranges->is_ipv6);
    for (size_t at = 0; part->dictionary && at < part->key_set_count; at++)
        note_bytes(part, part->keys[at]);
}

void tw_part_free(tw_part *part) {
    if (part->dictionary)
        tw_dictionary_free(part->dictionary);
    if (part->ranges)
        tw_ranges_free(part->ranges);
    free(part->pieces.bits);
    free(part->dictionary);
    free(part->ranges);
    for (size_t at = 0; at < TW_MAX_KEY_SETS; at++)
        free(part->duplicates[at].items);
}

size_t tw_part_bytes(const tw_part *part) {
    size_t bytes = part->ranges ? sizeof *part->ranges + tw_ranges_bytes(part->ranges)
                                : sizeof *part->dictionary + tw_dictionary_bytes(part->dictionary);
    for (size_t at = 0; at < part->key_set_count; at++)
        bytes += part->duplicates[at].count * sizeof(tw_duplicate);
    return bytes + tw_pieces_bytes(&part->pieces);
}
