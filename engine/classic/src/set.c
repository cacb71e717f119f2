#include "classic/set.h"

#include "parts.h"

bool classic_supports(const trawl_list *list, trawl_error *error) {
    return classic_check_options(list, error);
}

classic_set *classic_set_new(const trawl_list *list, classic_algorithm algorithm,
                             trawl_error *error) {
    classic_set *set = classic_set_with_keys(list, error);
    if (set != NULL && !classic_set_build(set, algorithm, error)) {
        classic_set_free(set);
        return NULL;
    }
    return set;
}

void classic_set_free(classic_set *set) {
    classic_parts_free(set);
}

const uint8_t *classic_set_key(const classic_set *set, size_t *length) {
    *length = tw_key_length(&set->parts[0].keys, 0);
    return tw_key_text(&set->parts[0].keys, 0);
}
