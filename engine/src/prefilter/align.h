/* Ways to split keys so that they look alike before their splits. */
#ifndef TRAWL_PREFILTER_ALIGN_H
#define TRAWL_PREFILTER_ALIGN_H

#include "prefilter/design.h"

typedef enum tw_alignment_kind {
    TW_ALIGN_NONE,
    TW_ALIGN_ONE_KEY, /* at its rarest part */
    TW_ALIGN_SUFFIX,  /* after a suffix that all keys share */
    TW_ALIGN_PREFIX,  /* at one offset, since all keys begin alike */
    TW_ALIGN_PIVOT,   /* just after a byte that nearly all keys hold, such as the dot of a domain */
    TW_ALIGN_END,     /* at the end, where the keys have only their alphabet in common */
    TW_ALIGNMENT_KINDS
} tw_alignment_kind;

typedef struct tw_alignment {
    tw_alignment_kind kind;
    uint32_t size; /* every key's head, with a prefix; the bytes after a pivot */
    uint8_t pivot;
} tw_alignment;

/* Its kind is TW_ALIGN_NONE if the keys cannot be aligned in that way. */
tw_alignment tw_alignment_find(tw_alignment_kind kind, const tw_planner *planner);

/* The head of a key; 0 if the key does not fit, and is left over for another prefilter. */
uint32_t tw_align(tw_alignment alignment, tw_pooled_key key, const tw_planner *planner);

#endif
