#include "classic/search.h"

#include <stdlib.h>

#include "automaton/kmp.h"
#include "search/matchers.h"

static classic_matcher *const matchers[CLASSIC_ALGORITHMS] = {
    [CLASSIC_NAIVE] = classic_naive,     [CLASSIC_MP] = classic_mp,
    [CLASSIC_KMP] = classic_kmp,         [CLASSIC_STAGED] = classic_staged,
    [CLASSIC_AC_FAIL] = classic_ac_fail, [CLASSIC_AC_OPT] = classic_ac_delta,
    [CLASSIC_AC_MEMO] = classic_ac_delta};

static bool prepare(classic_search *search) {
    switch (search->algorithm) {
    case CLASSIC_MP:
        search->borders = malloc((search->length + (size_t)1) * sizeof *search->borders);
        if (search->borders != NULL)
            search->borders[0] = -1;
        return search->borders != NULL;
    case CLASSIC_KMP:
        search->effort.setup = classic_kmp_setup(search->part);
        return true;
    case CLASSIC_AC_MEMO:
        return classic_memo_init(&search->automaton, search->part);
    default:
        search->automaton = search->part->automaton;
        return true;
    }
}

static classic_search *search_new(const classic_part *part, classic_algorithm algorithm,
                                  classic_observer observer) {
    classic_search *search = malloc(sizeof *search);
    if (search == NULL)
        return NULL;
    *search = (classic_search){.part = part,
                               .algorithm = algorithm,
                               .observer = observer,
                               .key = tw_key_text(&part->keys, 0),
                               .length = tw_key_length(&part->keys, 0)};
    if (!prepare(search)) {
        classic_search_free(search);
        return NULL;
    }
    return search;
}

classic_search *classic_search_of_part(const classic_set *set, size_t part,
                                       classic_observer observer) {
    return search_new(&set->parts[part], set->algorithm, observer);
}

classic_search *classic_search_new(const classic_set *set, classic_observer observer) {
    return search_new(&set->parts[0], set->algorithm, observer);
}

void classic_search_free(classic_search *search) {
    if (search == NULL)
        return;
    if (search->algorithm == CLASSIC_AC_MEMO)
        tw_automaton_free(&search->automaton);
    free(search->borders);
    free(search);
}

void classic_search_forget_mismatches(classic_search *search) {
    search->forgets_mismatches = true;
}

bool classic_search_feed(classic_search *search, const void *text, size_t size) {
    matchers[search->algorithm](search, text, size);
    search->offset += size;
    return !search->automaton.failed;
}

void classic_search_rewind(classic_search *search) {
    search->offset = 0;
    search->matched = 0;
    search->node = TW_ROOT_NODE;
}

classic_effort classic_search_effort(const classic_search *search) {
    return search->effort;
}

bool classic_set_tables(const classic_set *set, int32_t *pi, int32_t *next) {
    classic_search *search = search_new(&set->parts[0], CLASSIC_MP, (classic_observer){0});
    int32_t *table = search != NULL ? tw_kmp_table(search->key, search->length) : NULL;
    bool ok = table != NULL;
    if (ok) {
        classic_mp_fill(search, search->length);
        memcpy(pi, search->borders + 1, search->length * sizeof *pi);
        memcpy(next, table, search->length * sizeof *next);
    }
    free(table);
    classic_search_free(search);
    return ok;
}
