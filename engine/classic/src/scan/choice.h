/* The modes, straight from their definitions: ALL sorts the occurrences, and the other two keep the
 * best one for each start and go through the starts from left to right. */
#ifndef CLASSIC_SCAN_CHOICE_H
#define CLASSIC_SCAN_CHOICE_H

#include "common/buffer.h"
#include "trawl.h"

/* Starts zeroed but for its mode. */
typedef struct match_choice {
    trawl_mode mode;
    byte_buffer chosen; /* of trawl_match */
    byte_buffer best;   /* the same, one for each start from `first` on; `end` is 0 if none */
    uint64_t first;
    uint64_t floor; /* the end of the last one chosen */
} match_choice;

void match_choice_free(match_choice *choice);
void match_choice_rewind(match_choice *choice);
void match_choice_offer(match_choice *choice, trawl_match occurrence);

/* Hands over the matches that are final, given that later offers end after the earlier ones and
 * start at `settled` or after. They last until the next offer. */
bool match_choice_take(match_choice *choice, uint64_t settled, const trawl_match **matches,
                       size_t *count);

#endif
