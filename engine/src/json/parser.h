/* Parsing records into the tokens of an outline. */
#ifndef TRAWL_JSON_PARSER_H
#define TRAWL_JSON_PARSER_H

#include "json/outline.h"

/* Begins a record at the start of a line. All before it is decided. */
void tw_json_begin_record(tw_outline *outline, uint64_t offset);

/* Parses until `goal` is decided or the window is used up. */
void tw_json_parse(tw_outline *outline, const tw_window *input, uint64_t goal);

#endif
