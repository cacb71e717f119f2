#include "search/matchers.h"

void classic_report(const classic_search *search, uint32_t key, size_t end) {
    if (search->observer.on_occurrence == NULL)
        return;
    const tw_keys *keys = &search->part->keys;
    trawl_match occurrence = {.end = search->offset + end};
    occurrence.start = occurrence.end - tw_key_length(keys, key);
    do {
        occurrence.pattern = keys->items[key].pattern;
        search->observer.on_occurrence(search->observer.context, occurrence);
    } while (keys->items[key++].repeated);
}
