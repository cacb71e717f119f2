/* Encodes matches and counts, which have the same field numbers in every response. */
#ifndef SERVER_CODEC_MATCHES_H
#define SERVER_CODEC_MATCHES_H

#include <common/buffer.h>
#include <trawl.h>

enum {
    RESULT_MATCHES = 1,
    RESULT_MATCH_COUNT = 2,
    RESULT_TRUNCATED = 3,
    RESULT_SET_ID = 4,
    RESULT_COUNTS = 5,
    RESULT_STOPPED_EARLY = 6,
    RESULT_DECODED = 9,
    BATCH_RESULTS = 1,
    BATCH_SET_ID = 2,
    REPLACE_DATA = 1
};

enum {
    MATCH_PATTERN = 1,
    MATCH_START = 2,
    MATCH_END = 3,
    MATCH_LABEL = 4,
    MATCH_TEXT = 5,
    MATCH_CHAR_START = 6,
    MATCH_CHAR_END = 7,
    MATCH_ENCODING = 8
};

enum {
    COUNT_PATTERN = 1,
    COUNT_COUNT = 2,
    COUNT_LABEL = 3
};

typedef struct match_format {
    const trawl_list *labels; /* NULL if no pattern has one */
    bool include_text;
} match_format;

/* Writes the batch's matches from `first` up to `end`, while the buffer stays within `max_size`.
 * Returns the index of the first that it did not write. */
size_t write_matches(byte_buffer *out, size_t max_size, const match_format *format,
                     const trawl_batch *batch, size_t first, size_t end);

/* Returns false, and writes nothing, if the buffer would pass `max_size`. */
bool write_count(byte_buffer *out, size_t max_size, const match_format *format, uint32_t pattern,
                 uint64_t count);

#endif
