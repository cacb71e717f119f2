#include "classic/survey.h"

#include <stdlib.h>

#include "classic/spelling.h"
#include "network/host.h"
#include "parts.h"
#include "unicode/loose.h"

enum {
    SHORT_BYTES = 3,
    COMMON_BYTES = 6, /* more than this many common bytes in a row are rare, unless they repeat */
    BEGINNING_BYTES = 4
};

struct classic_survey {
    const trawl_list *list;
    trawl_list *literals; /* for each pattern, the text that the engine searches for */
    classic_set *set;     /* of those */
};

static bool add_literal(trawl_list *literals, const trawl_pattern *pattern, byte_buffer *reading) {
    trawl_pattern plain = TRAWL_PATTERN_INIT;
    plain.literal = pattern->literal;
    plain.literal_size = pattern->literal_size;
    plain.case_mode = pattern->case_mode;
    if (pattern->boundary == TRAWL_BOUNDARY_DOMAIN) {
        plain.literal = tw_host_trim(plain.literal, &plain.literal_size);
        plain.case_mode = TW_MAX(plain.case_mode, TRAWL_CASE_ASCII);
    }
    if (plain.case_mode == TRAWL_CASE_LOOSE) {
        if (!byte_buffer_reserve(reading,
                                 tw_loose_read_text(plain.literal, plain.literal_size, NULL)))
            return false;
        plain.literal_size =
            tw_loose_read_text(plain.literal, plain.literal_size, (uint8_t *)reading->data);
        plain.literal = reading->data;
        plain.case_mode = TRAWL_CASE_UNICODE;
    }
    return trawl_list_add(literals, &plain, NULL) == TRAWL_OK;
}

classic_survey *classic_survey_new(const trawl_list *list) {
    classic_survey *survey = calloc(1, sizeof *survey);
    bool ok = survey != NULL && trawl_list_new(&survey->literals, NULL) == TRAWL_OK;
    byte_buffer reading = {0};
    for (size_t index = 0; ok && index < trawl_list_count(list); index++) {
        trawl_pattern pattern = pattern_at(list, index);
        ok = add_literal(survey->literals, &pattern, &reading);
    }
    byte_buffer_free(&reading);
    trawl_error error;
    if (!ok || (survey->set = classic_set_with_keys(survey->literals, &error)) == NULL) {
        classic_survey_free(survey);
        return NULL;
    }
    survey->list = list;
    return survey;
}

void classic_survey_free(classic_survey *survey) {
    if (survey == NULL)
        return;
    classic_parts_free(survey->set);
    trawl_list_free(survey->literals);
    free(survey);
}

static bool has_only_common_bytes(const uint8_t *key, size_t length) {
    static const char common[] = "etaoinsrh0 \t\r\n\xff"; /* and the NUL at its end */
    unsigned seen = 0;
    for (size_t at = 0; at < length; at++) {
        const char *found = memchr(common, key[at], sizeof common);
        if (found == NULL)
            return false;
        seen |= 1u << (found - common);
    }
    return length <= COMMON_BYTES || __builtin_popcount(seen) <= 2;
}

/* The options that have been met among equal keys: a bit for each set of encodings. */
typedef struct options_seen {
    uint8_t encodings[TRAWL_CASE_LOOSE + 1][TRAWL_BOUNDARY_ADDRESS + 1][2];
} options_seen;

static bool is_duplicate(options_seen *seen, const trawl_pattern *pattern) {
    uint8_t *met = &seen->encodings[pattern->case_mode][pattern->boundary][pattern->exception];
    bool was_met = *met >> pattern->encodings & 1;
    *met |= 1 << pattern->encodings;
    return was_met;
}

void classic_find_flaws(const classic_survey *survey, uint8_t *flaws) {
    for (size_t at = 0; at < survey->set->part_count; at++) {
        const tw_keys *keys = &survey->set->parts[at].keys;
        options_seen seen = {0};
        for (size_t key = 0; key < keys->count; key++) {
            size_t index = keys->items[key].pattern;
            trawl_pattern pattern = pattern_at(survey->list, index);
            if (tw_key_is_first(keys, key))
                seen = (options_seen){0};
            flaws[index] = is_duplicate(&seen, &pattern) << CLASSIC_FLAW_DUPLICATE;
            /* An address is looked up as a number, so its spelling costs nothing. */
            if (pattern.boundary == TRAWL_BOUNDARY_ADDRESS)
                continue;
            size_t length = tw_key_length(keys, key);
            flaws[index] |= (length <= SHORT_BYTES) << CLASSIC_FLAW_SHORT;
            flaws[index] |= has_only_common_bytes(tw_key_text(keys, key), length)
                            << CLASSIC_FLAW_COMMON;
        }
    }
}

/* For each node, the times that the text ended in its prefix. */
typedef struct visits {
    tw_automaton automaton;
    byte_buffer counts; /* of uint64_t */
} visits;

static uint64_t *counts_of(const visits *seen) {
    return (uint64_t *)(void *)seen->counts.data;
}

static bool cover_new_nodes(visits *seen) {
    while (seen->counts.size < seen->automaton.node_count * sizeof(uint64_t) &&
           !seen->counts.failed)
        byte_buffer_append(&seen->counts, &(uint64_t){0}, sizeof(uint64_t));
    return !seen->counts.failed && !seen->automaton.failed;
}

static bool walk(visits *seen, const byte_buffer *text) {
    tw_state state = TW_ROOT_STATE;
    bool ok = cover_new_nodes(seen);
    for (size_t at = 0; ok && at < text->size; at++) {
        state = tw_automaton_step(&seen->automaton, state, (uint8_t)text->data[at]);
        ok = cover_new_nodes(seen);
        if (ok)
            counts_of(seen)[tw_state_node(&seen->automaton, state)]++;
    }
    return ok;
}

static int descending(const void *left, const void *right) {
    uint64_t one = tw_load64(left), other = tw_load64(right);
    return (one < other) - (one > other);
}

/* A state stands for every prefix along its failure links too. The deepest pass theirs on first. */
static bool credit_suffixes(visits *seen) {
    const tw_automaton *automaton = &seen->automaton;
    uint64_t *order = malloc(automaton->node_count * sizeof *order);
    if (order == NULL)
        return false;
    size_t count = 0;
    for (uint32_t node = TW_ROOT_NODE + 1; node < automaton->node_count; node++)
        if (automaton->nodes[node].linked)
            order[count++] = (uint64_t)automaton->nodes[node].depth << 32 | node;
    qsort(order, count, sizeof *order, descending);
    for (size_t at = 0; at < count; at++) {
        uint32_t node = (uint32_t)order[at];
        counts_of(seen)[automaton->nodes[node].failure] += counts_of(seen)[node];
    }
    free(order);
    return true;
}

static uint64_t count_beginning(visits *seen, const uint8_t *key, size_t length) {
    size_t wanted = TW_MIN(length, TW_MAX((length + 1) / 2, BEGINNING_BYTES));
    uint32_t node = TW_ROOT_NODE;
    for (size_t at = 0; at < wanted; at++) {
        if (!seen->automaton.nodes[node].expanded)
            return 0; /* the text never went on from here */
        node = tw_automaton_child(&seen->automaton, node, key[at]);
    }
    return counts_of(seen)[node];
}

bool classic_count_beginnings(const classic_survey *survey, const void *text, size_t size,
                              uint64_t *counts) {
    const classic_set *set = survey->set;
    bool ok = true;
    for (const classic_part *part = set->parts; ok && part < set->parts + set->part_count; part++) {
        const tw_keys *keys = &part->keys;
        byte_buffer spelled = {0};
        visits seen = {0};
        ok = classic_memo_init(&seen.automaton, part) &&
             classic_spell(text, size, part->case_mode, &spelled) && walk(&seen, &spelled) &&
             credit_suffixes(&seen);
        for (size_t key = 0; ok && key < keys->count; key++) {
            size_t index = keys->items[key].pattern;
            if (pattern_at(survey->list, index).boundary != TRAWL_BOUNDARY_ADDRESS)
                counts[index] =
                    count_beginning(&seen, tw_key_text(keys, key), tw_key_length(keys, key));
        }
        tw_automaton_free(&seen.automaton);
        byte_buffer_free(&seen.counts);
        byte_buffer_free(&spelled);
    }
    return ok;
}
