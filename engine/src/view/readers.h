/* The rules by which a view can read its source. Each reads what its editor is given, but for an
 * end that it cannot judge without more text. */
#ifndef TRAWL_VIEW_READERS_H
#define TRAWL_VIEW_READERS_H

#include "view/editor.h"
#include "view/escapes.h"
#include "view/folding.h"

/* Unicode case or loose case, as the table has it. */
void tw_read_folded(tw_editor *editor, const tw_window *source, const tw_folding *folding);

/* One of the bits of trawl_decode. `idle` is NULL, or says which escapes of JSON need no reading.
 */
void tw_read_escapes(tw_editor *editor, trawl_decode decoder, const tw_idle_escapes *idle);

/* UTF-16 as UTF-8. Its units begin at the even offsets, or at the odd ones. */
void tw_read_utf16(tw_editor *editor, trawl_encoding encoding, bool is_odd);

#endif
