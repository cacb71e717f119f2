/* A part of a set finds one group of forms, in one pass over one text. */
#ifndef TRAWL_PLAN_PART_H
#define TRAWL_PLAN_PART_H

#include "network/ranges.h"
#include "plan/duplicates.h"
#include "plan/forms.h"
#include "plan/pieces.h"
#include "search/dictionary.h"
#include "view/folding.h"

typedef struct tw_part {
    bool is_exception;
    trawl_encoding encoding; /* of the text that it reads */
    tw_method method;
    tw_boundaries boundaries;   /* those that its hits are tested for */
    bool looks_around;          /* a hit may be no match, for the text next to it */
    uint32_t shortest, longest; /* of its hits, in the text that it reads */

    tw_dictionary *dictionary; /* NULL for addresses */
    tw_ranges *ranges;         /* NULL for all else */
    const tw_folding *folding; /* with Unicode or loose case; the set owns it */
    size_t key_set_count;
    const tw_keys *keys[TW_MAX_KEY_SETS];
    tw_duplicates duplicates[TW_MAX_KEY_SETS];
    tw_pieces pieces; /* of exceptions that are strings */

    /* These let a slow stream settle early, most often at the end of each line. */
    bool in_hit[256];
    bool ends_hit[256];     /* set only if it looks around */
    bool before_space[256]; /* set only in loose case: a hit may hold a space that follows this */
} tw_part;

/* Takes the group's strings. The part starts zeroed, and must be freed even if this fails. */
trawl_status tw_part_build(tw_part *part, tw_forms *forms, tw_group *group, const tw_tier *tier,
                           const trawl_compile_options *options, trawl_error *error);

/* The last step; `folding` is NULL unless the part's method needs it. */
void tw_part_finish(tw_part *part, const tw_folding *folding);

void tw_part_free(tw_part *part);
size_t tw_part_bytes(const tw_part *part);

/* A text in UTF-16 is read twice, since its characters may begin at even or at odd offsets. */
static inline size_t tw_part_passes(const tw_part *part) {
    return part->encoding == TRAWL_ENCODING_PLAIN ? 1 : 2;
}

#endif
