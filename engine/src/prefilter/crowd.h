/* Crowded slots. Many keys share a slot when the bytes before their splits are the same, and a
 * list can be made so that every choice of splits leaves them so.
 *
 * Such a slot is sorted by its keys' heads, read backwards from the split. A binary search then
 * finds the longest head that the text has before the position. Every shorter head that it has is a
 * suffix of that one, and `shorter` links each entry to the next such. So a slot of n entries takes
 * log n steps, and not n. */
#ifndef TRAWL_PREFILTER_CROWD_H
#define TRAWL_PREFILTER_CROWD_H

#include "prefilter/entries.h"

#define TW_NO_ENTRY UINT32_MAX

/* Sorts and links the crowded slots, of which the largest has `most` entries. Returns false when
 * out of memory. */
bool tw_crowds_sort(tw_verifier *verifier, size_t most);

typedef struct tw_crowd_work {
    size_t entries, bytes; /* compared */
} tw_crowd_work;

/* The entry with the longest head that the text has before the position, or TW_NO_ENTRY. */
uint32_t tw_crowd_search(const tw_verifier *verifier, const tw_slot *slot, const uint8_t *text,
                         size_t position, tw_crowd_work *work);

#endif
