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

#include "text/window.h"

enum {
    TW_JSON_MAX_DEPTH = 8192,
    TW_JSON_MAX_NUMBER_BYTES = 1024,
    TW_JSON_TRUSTED_BYTES = 65536
};

typedef enum tw_json_kind {
    TW_JSON_TEXT,
    TW_JSON_STRING, /* its content, without the quotes */
    TW_JSON_NUMBER
} tw_json_kind;

typedef struct tw_json_token {
    uint64_t start, end;
    tw_json_kind kind;
} tw_json_token;

/* What the parser expects next. */
typedef enum tw_json_state {
    TW_JSON_VALUE,
    TW_JSON_VALUE_OR_CLOSE,
    TW_JSON_KEY,
    TW_JSON_KEY_OR_CLOSE,
    TW_JSON_COLON,
    TW_JSON_COMMA_OR_CLOSE,
    TW_JSON_REST_OF_KEY,
    TW_JSON_REST_OF_STRING,
    TW_JSON_REST_OF_TEXT
} tw_json_state;

/* Starts zeroed. */
typedef struct tw_outline {
    uint64_t wanted;    /* set by the caller: no token that ends earlier will be asked for */
    uint64_t decided;   /* the tokens before this are final, and the input before it is done with */
    uint64_t position;  /* of the parser */
    uint64_t line;      /* where the parser's line begins */
    uint64_t retry_end; /* the lines before this are each tried by themselves */
    uint64_t known_record; /* the last start of a record that was found without parsing */
    tw_json_state state;
    bool after_text; /* blank lines go with what they follow */
    bool failed;     /* memory ran out */
    size_t depth;
    uint8_t in_object[TW_JSON_MAX_DEPTH / 8]; /* a bit for each level */

    tw_json_token *tokens; /* ascending, from `first` to `count` */
    size_t first, count, capacity;
} tw_outline;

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

/* A byte that can be part of a number. */
static inline bool tw_is_json_number_byte(uint8_t byte) {
    return tw_is_digit(byte) || byte == '-' || byte == '+' || byte == '.' || tw_lower(byte) == 'e';
}

#endif
