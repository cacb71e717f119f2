/* Which stretches of an input are JSON strings, JSON numbers, or no JSON at all. Only those may
 * hold a match; the rest is the punctuation and the keywords of valid JSON.
 *
 * The input is taken as records. A record begins with a line, and is JSON if it is one value that
 * ends with a line. Otherwise its first line is plain text, and the lines after that are tried
 * again, each by itself up to the one with the fault. So that a stream need not hold a record
 * whole, each 64 KiB of one that are without fault count as JSON, whatever follows.
 *
 * Parsing is several times slower than searching, so it is done only where a match asks for it. In
 * valid JSON, a line that begins with { or [ never follows one that ends with } or ]. So a record
 * begins at each such place, whatever came before, and the parser can start there. */
#ifndef TRAWL_JSON_OUTLINE_H
#define TRAWL_JSON_OUTLINE_H

#include "json/parser.h"

void tw_outline_reset(tw_outline *outline);

/* How far, up to `limit`, the input can be judged without more of it. Nothing before `from` will be
 * asked for that has not been. If the result is the outline's `known_record`, a second call may get
 * further. */
uint64_t tw_outline_decidable(tw_outline *outline, const tw_window *input, uint64_t from,
                              uint64_t limit);

/* Whether a match may have this span. Calls come in the order of their ends, which are decidable.
 * If `quickly`, the span's token may be left unknown. */
bool tw_outline_admits(tw_outline *outline, const tw_window *input, uint64_t start, uint64_t end,
                       bool quickly);

/* The token that holds the byte before `end`; NULL if none is known to. */
const tw_json_token *tw_outline_token(const tw_outline *outline, uint64_t end);

#endif
