/* Parsing records into the tokens of an outline, which outline.h explains. */
#ifndef TRAWL_JSON_PARSER_H
#define TRAWL_JSON_PARSER_H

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

/* Begins a record at the start of a line. All before it is decided. */
void tw_json_begin_record(tw_outline *outline, uint64_t offset);

/* Parses until `goal` is decided or the window is used up. */
void tw_json_parse(tw_outline *outline, const tw_window *input, uint64_t goal);

/* A byte that can be part of a number. */
static inline bool tw_is_json_number_byte(uint8_t byte) {
    return tw_is_digit(byte) || byte == '-' || byte == '+' || byte == '.' || tw_lower(byte) == 'e';
}

#endif
