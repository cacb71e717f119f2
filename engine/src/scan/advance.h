/* Moving a cursor through a window of its input. */
#ifndef TRAWL_SCAN_ADVANCE_H
#define TRAWL_SCAN_ADVANCE_H

#include "scan/scanner.h"

/* Scans as far as the window allows, and delivers what is final. The window begins no later than
 * the cursor's `keep`. Returns TRAWL_OK, TRAWL_STOPPED or TRAWL_ERROR_MEMORY. */
trawl_status tw_advance(const tw_call *call);

/* Raises the cursor's `keep` to the start of the next chunk, if that chunk's first bytes show that
 * no match reaches into it. */
void tw_skip_seam(tw_cursor *cursor, const tw_window *chunk);

/* Describes a result of tw_advance in `error`, and returns it. */
trawl_status tw_report(trawl_status status, trawl_error *error);

#endif
