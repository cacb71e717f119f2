/* Faster ways to do what select.c does, for the usual case: one source of hits.
 */
#ifndef TRAWL_SCAN_SHORTCUTS_H
#define TRAWL_SCAN_SHORTCUTS_H

#include "scan/scanner.h"

/* Queues hits from the front of the source, until a batch is full or a hit needs the general way.
 * Returns false when out of memory. */
typedef bool tw_shortcut(const tw_call *call, tw_source *source);

/* NULL if none applies. */
tw_shortcut *tw_shortcut_for(const tw_cursor *cursor, const tw_source *source);

#endif
