/* Turns the engine's matches in a block of whole lines into grep's: the lines that match, and for
 * -o and --color the leftmost, longest matches in them. */
#ifndef COMMAND_GREP_FINDER_H
#define COMMAND_GREP_FINDER_H

#include "common/buffer.h"
#include "grep/rules.h"

/* Offsets into the block. A line includes its end. */
typedef struct text_range {
    size_t start;
    size_t end;
} text_range;

/* Starts as {0}, but for the first two fields. */
typedef struct grep_finder {
    const grep_rules *rules;
    bool wants_spans;

    const char *text; /* what the engine is to scan: the block, or `mapped` */
    size_t size;
    byte_buffer lines; /* of text_range, in order */
    byte_buffer spans; /* likewise */
    size_t decided;    /* the end of the last line in `lines` */
    byte_buffer mapped;
    byte_buffer shrunk;
} grep_finder;

void finder_free(grep_finder *finder);

/* The block is not empty, and its last byte is a line end. These two fail when memory runs out. */
bool finder_begin(grep_finder *finder, const char *block, size_t size);
bool finder_end(grep_finder *finder);

bool finder_accepts(const grep_finder *finder, const trawl_match *match);

/* Takes matches in the order of their ends. */
void finder_take(grep_finder *finder, const trawl_match *matches, size_t count);

static inline text_range *ranges_of(const byte_buffer *ranges) {
    return (text_range *)ranges->data;
}

static inline size_t range_count(const byte_buffer *ranges) {
    return ranges->size / sizeof(text_range);
}

/* The index of the first range that starts at or after the offset. */
size_t ranges_find(const byte_buffer *ranges, size_t offset);

#endif
