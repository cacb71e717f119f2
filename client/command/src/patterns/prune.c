/* Finding every pattern inside every other would take the very automaton that this is to spare. So
 * only patterns of one or two ASCII bytes are looked for, in a table. They are the ones that many
 * others hold. */
#include "patterns/prune.h"

#include "backend/list_traits.h"
#include "common/pattern.h"

enum {
    ASCII_COUNT = 128,
    LONGEST_SHORT = 2
};

typedef struct short_patterns {
    bool has_byte[ASCII_COUNT];
    bool has_pair[ASCII_COUNT][ASCII_COUNT];
} short_patterns;

/* Returns false if there are none, or if the patterns differ in their case mode. */
static bool find_short_patterns(const trawl_list *list, short_patterns *found) {
    bool has_any = false;
    trawl_case case_mode = pattern_at(list, 0).case_mode;
    for (size_t i = 0, count = trawl_list_count(list); i < count; i++) {
        trawl_pattern pattern = pattern_at(list, i);
        if (pattern.case_mode != case_mode)
            return false;
        if (pattern.literal_size > LONGEST_SHORT)
            continue;
        const uint8_t *bytes = pattern.literal;
        uint8_t last = bytes[pattern.literal_size - 1];
        if (bytes[0] >= ASCII_COUNT || last >= ASCII_COUNT)
            continue;
        if (pattern.literal_size == 1)
            found->has_byte[last] = true;
        else
            found->has_pair[bytes[0]][last] = true;
        has_any = true;
    }
    return has_any;
}

static bool holds_shorter(const trawl_pattern *pattern, const short_patterns *known) {
    const uint8_t *bytes = pattern->literal;
    size_t size = pattern->literal_size;
    for (size_t at = 0; at < size; at++) {
        if (bytes[at] >= ASCII_COUNT)
            continue;
        if (size > 1 && known->has_byte[bytes[at]])
            return true;
        bool ends_pair = at > 0 && bytes[at - 1] < ASCII_COUNT;
        if (size > 2 && ends_pair && known->has_pair[bytes[at - 1]][bytes[at]])
            return true;
    }
    return false;
}

/* NULL if memory runs out. */
static trawl_list *copy_the_rest(const trawl_list *list, const short_patterns *known) {
    trawl_list *rest = NULL;
    trawl_status status = trawl_list_new(&rest, NULL);
    for (size_t i = 0, count = trawl_list_count(list); status == TRAWL_OK && i < count; i++) {
        trawl_pattern pattern = pattern_at(list, i);
        if (!holds_shorter(&pattern, known))
            status = trawl_list_add(rest, &pattern, NULL);
    }
    if (status == TRAWL_OK)
        return rest;
    trawl_list_free(rest);
    return NULL;
}

trawl_list *prune_for_lines(trawl_list *list) {
    short_patterns known = {0};
    if (trawl_list_count(list) == 0 || !find_short_patterns(list, &known))
        return list;
    list_traits traits = list_traits_of(list, 0);
    trawl_list *rest =
        traits.can_skim && !traits.has_boundaries ? copy_the_rest(list, &known) : NULL;
    if (rest == NULL)
        return list;
    trawl_list_free(list);
    return rest;
}
