/* Finds one match in each line that has any, without scanning the rest of that line.
 *
 * The plain way is to scan a line, stop at its first match, and start again at the next line. But
 * the engine earns its speed on long stretches of text, and a start costs more than a short line.
 * So the first few bytes of many lines are copied side by side and scanned in one go. The lines
 * that this leaves without a match get a longer look, and in the end a whole one.
 *
 * That pays only when most lines match early, as they do with a whole dictionary for a list. */
#ifndef COMMAND_SKIM_H
#define COMMAND_SKIM_H

#include "common/buffer.h"
#include "trawl.h"

/* Whether a match counts. It gets offsets into the text that is being skimmed. */
typedef bool skim_filter(void *context, const trawl_match *match);

/* Starts as {0}, but for the first five fields. */
typedef struct skimmer {
    trawl_scanner *scanner;
    const trawl_scan_options *options;
    bool has_boundaries;  /* then a match at the cut may be false */
    skim_filter *accepts; /* may be NULL */
    void *context;

    struct skim_round *round;
    byte_buffer copies;
    uint64_t scanned; /* the bytes that the engine has been given */
} skimmer;

void skimmer_free(skimmer *self);

typedef struct skim_result {
    const trawl_match *matches; /* in order; they last until the next call */
    size_t count;
    size_t size; /* of the lines that were dealt with */
} skim_result;

/* Deals with the first few hundred lines of a text that ends in LF and lies at `offset` in its
 * input. Fails only when memory runs out. */
bool skim_lines(skimmer *self, const char *text, size_t size, uint64_t offset, skim_result *result);

#endif
