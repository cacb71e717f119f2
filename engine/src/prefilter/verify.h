/* Running a verifier. */
#ifndef TRAWL_PREFILTER_VERIFY_H
#define TRAWL_PREFILTER_VERIFY_H

#include "prefilter/entries.h"
#include "prefilter/hunt.h"

/* Adds to the hunt's hits, in no order, the keys at the candidates that a screen has left in the
 * workspace. Their positions count from `base`. Unless they are `tagged`, each shape is tried.
 * Returns false if the budget or the room for hits ran out. */
bool tw_verify(const tw_verifier *verifier, tw_hunt *hunt, size_t base, size_t count, bool tagged);

#endif
