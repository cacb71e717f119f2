/* A validating parser of RFC 8259 that can stop anywhere. It moves over a number, a keyword or an
 * escape only once that is whole, so where it finds a fault does not depend on how the input is
 * cut.
 */
#include "json/parser.h"

#include "base/memory.h"
#include "text/boundary.h"
#include "view/escapes.h"

typedef enum outcome {
    MOVED,
    NEEDS_MORE,
    FAULT
} outcome;

static void add_token(tw_outline *outline, uint64_t start, uint64_t end, tw_json_kind kind) {
    /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): with no tokens, count is 0 */
    while (outline->first < outline->count && outline->tokens[outline->first].end < outline->wanted)
        outline->first++;
    size_t live = outline->count - outline->first;
    if (outline->first > live) {
        memmove(outline->tokens, outline->tokens + outline->first, live * sizeof *outline->tokens);
        outline->first = 0;
        outline->count = live;
    }
    if (outline->count == outline->capacity) {
        tw_json_token *tokens =
            tw_grow(outline->tokens, &outline->capacity, outline->count + 1, sizeof *tokens);
        outline->failed |= !tokens;
        if (!tokens)
            return;
        outline->tokens = tokens;
    }
    outline->tokens[outline->count++] = (tw_json_token){start, end, kind};
}

static tw_json_token *last_token(tw_outline *outline) {
    return outline->count > outline->first ? &outline->tokens[outline->count - 1] : NULL;
}

static void add_text(tw_outline *outline, uint64_t start, uint64_t end) {
    tw_json_token *last = last_token(outline);
    if (last && last->kind == TW_JSON_TEXT && last->end == start)
        last->end = end;
    else if (end > start)
        add_token(outline, start, end, TW_JSON_TEXT);
}

/* Drops the tokens that are not decided. A number is never cut. */
static void drop_undecided(tw_outline *outline) {
    tw_json_token *last;
    while ((last = last_token(outline)) && last->start >= outline->decided)
        outline->count--;
    if (last && last->kind == TW_JSON_NUMBER)
        outline->decided = TW_MAX(outline->decided, last->end);
    else if (last)
        last->end = TW_MIN(last->end, outline->decided);
}

static void begin_record(tw_outline *outline, uint64_t offset) {
    outline->position = outline->decided = outline->line = offset;
    outline->state = TW_JSON_VALUE;
    outline->depth = 0;
}

void tw_json_begin_record(tw_outline *outline, uint64_t offset) {
    drop_undecided(outline);
    begin_record(outline, offset);
}

static void give_up_record(tw_outline *outline) {
    drop_undecided(outline);
    outline->retry_end = TW_MAX(outline->retry_end, outline->line);
    outline->position = outline->decided;
    outline->state = TW_JSON_REST_OF_TEXT;
    outline->after_text = true;
}

static outcome end_line(tw_outline *outline, uint64_t end) {
    if (outline->depth) {
        if (outline->position < outline->retry_end)
            return FAULT;
        outline->position = outline->line = end;
        return MOVED;
    }
    outline->after_text &= outline->state == TW_JSON_VALUE;
    if (outline->after_text)
        add_text(outline, outline->decided, end);
    begin_record(outline, end);
    return MOVED;
}

static outcome read_text(tw_outline *outline, const uint8_t *text, size_t size) {
    const uint8_t *line_feed = memchr(text, '\n', size);
    uint64_t end = outline->position + (line_feed ? (size_t)(line_feed - text) + 1 : size);
    add_text(outline, outline->position, end);
    outline->position = outline->decided = end;
    if (line_feed)
        begin_record(outline, end);
    return MOVED;
}

/* The top bit of each byte that is below `limit`; exact for the first such byte. */
static inline uint64_t bytes_below(uint64_t word, uint8_t limit) {
    return (word - TW_EACH_BYTE(limit)) & ~word & TW_EACH_BYTE(0x80);
}

/* The length of what comes before the first quote, backslash or control character. */
static inline size_t ordinary_length(const uint8_t *text, size_t size) {
    size_t at = 0;
    for (; at + 8 <= size; at += 8) {
        uint64_t word = tw_load64(text + at);
        uint64_t special = bytes_below(word, ' ') | bytes_below(word ^ TW_EACH_BYTE('"'), 1) |
                           bytes_below(word ^ TW_EACH_BYTE('\\'), 1);
        if (special)
            return at + (size_t)__builtin_ctzll(special) / 8;
    }
    while (at < size && text[at] >= ' ' && text[at] != '"' && text[at] != '\\')
        at++;
    return at;
}

static outcome read_string(tw_outline *outline, const uint8_t *text, size_t size, bool last) {
    size_t length = ordinary_length(text, size);
    outline->position += length;
    if (length == size)
        return MOVED;
    if (text[length] == '"') {
        tw_json_token *token = last_token(outline);
        if (token)
            token->end = outline->position;
        outline->position++;
        outline->state =
            outline->state == TW_JSON_REST_OF_KEY ? TW_JSON_COLON : TW_JSON_COMMA_OR_CLOSE;
        return MOVED;
    }
    tw_unescaped unused;
    int escape = text[length] == '\\'
                     ? tw_unescape_json(text + length, size - length, last, &unused)
                     : TW_NO_ESCAPE;
    if (escape <= 0)
        return escape == TW_NO_ESCAPE ? FAULT : NEEDS_MORE;
    outline->position += (size_t)escape;
    return MOVED;
}

static bool skip_digits(const uint8_t *text, size_t size, size_t *at) {
    size_t start = *at;
    while (*at < size && tw_is_digit(text[*at]))
        ++*at;
    return *at > start;
}

static bool is_number(const uint8_t *text, size_t size) {
    size_t start = text[0] == '-', at = start;
    if (!skip_digits(text, size, &at) || (text[start] == '0' && at > start + 1))
        return false;
    if (at < size && text[at] == '.') {
        at++;
        if (!skip_digits(text, size, &at))
            return false;
    }
    if (at == size || tw_lower(text[at]) != 'e')
        return at == size;
    at += 1 + (at + 1 < size && (text[at + 1] == '+' || text[at + 1] == '-'));
    return skip_digits(text, size, &at) && at == size;
}

static outcome read_number(tw_outline *outline, const uint8_t *text, size_t size, bool last) {
    size_t length = 0;
    for (; length < size && tw_is_json_number_byte(text[length]); length++)
        if (length == TW_JSON_MAX_NUMBER_BYTES)
            return FAULT;
    if (length == size && !last)
        return NEEDS_MORE;
    if (!is_number(text, length))
        return FAULT;
    add_token(outline, outline->position, outline->position + length, TW_JSON_NUMBER);
    outline->position += length;
    outline->state = TW_JSON_COMMA_OR_CLOSE;
    return MOVED;
}

static outcome read_word(tw_outline *outline, const uint8_t *text, size_t size, bool last,
                         const char *word, tw_json_state next) {
    size_t length = strlen(word);
    if (memcmp(text, word, TW_MIN(size, length)) != 0)
        return FAULT;
    if (size < length)
        return last ? FAULT : NEEDS_MORE;
    outline->position += length;
    outline->state = next;
    return MOVED;
}

/* Moves over one byte. */
static outcome step(tw_outline *outline, tw_json_state next) {
    outline->position++;
    outline->state = next;
    return MOVED;
}

static outcome open_string(tw_outline *outline, tw_json_state state) {
    add_token(outline, outline->position + 1, UINT64_MAX, TW_JSON_STRING);
    return step(outline, state);
}

static outcome open_container(tw_outline *outline, bool is_object) {
    if (outline->depth == TW_JSON_MAX_DEPTH)
        return FAULT;
    uint8_t *bits = &outline->in_object[outline->depth / 8];
    unsigned place = outline->depth++ % 8;
    *bits = (uint8_t)((*bits & ~(1u << place)) | (unsigned)is_object << place);
    return step(outline, is_object ? TW_JSON_KEY_OR_CLOSE : TW_JSON_VALUE_OR_CLOSE);
}

static outcome read_value(tw_outline *outline, const uint8_t *text, size_t size, bool last) {
    if (text[0] == '"')
        return open_string(outline, TW_JSON_REST_OF_STRING);
    if (text[0] == '{' || text[0] == '[')
        return open_container(outline, text[0] == '{');
    if (text[0] == '-' || tw_is_digit(text[0]))
        return read_number(outline, text, size, last);
    if (!outline->position && text[0] >= 0x80)
        return read_word(outline, text, size, last, "\xef\xbb\xbf", TW_JSON_VALUE);
    const char *word = text[0] == 't' ? "true" : text[0] == 'f' ? "false" : "null";
    return read_word(outline, text, size, last, word, TW_JSON_COMMA_OR_CLOSE);
}

static outcome read_comma_or_close(tw_outline *outline, uint8_t byte) {
    if (!outline->depth)
        return FAULT;
    size_t level = outline->depth - 1;
    bool is_object = outline->in_object[level / 8] >> level % 8 & 1;
    if (byte == ',')
        return step(outline, is_object ? TW_JSON_KEY : TW_JSON_VALUE);
    if (byte != (is_object ? '}' : ']'))
        return FAULT;
    outline->depth--;
    return step(outline, TW_JSON_COMMA_OR_CLOSE);
}

static outcome read_next(tw_outline *outline, const uint8_t *text, size_t size, bool last) {
    const tw_json_state state = outline->state;
    if (state == TW_JSON_REST_OF_TEXT)
        return read_text(outline, text, size);
    if (state == TW_JSON_REST_OF_KEY || state == TW_JSON_REST_OF_STRING)
        return read_string(outline, text, size, last);
    const uint8_t byte = text[0];
    if (byte == '\n')
        return end_line(outline, outline->position + 1);
    if (byte == ' ' || byte == '\t' || byte == '\r')
        return step(outline, state);
    if (state == TW_JSON_COLON)
        return byte == ':' ? step(outline, TW_JSON_VALUE) : FAULT;
    if (state == TW_JSON_COMMA_OR_CLOSE || (state == TW_JSON_VALUE_OR_CLOSE && byte == ']') ||
        (state == TW_JSON_KEY_OR_CLOSE && byte == '}'))
        return read_comma_or_close(outline, byte);
    if (state == TW_JSON_KEY || state == TW_JSON_KEY_OR_CLOSE)
        return byte == '"' ? open_string(outline, TW_JSON_REST_OF_KEY) : FAULT;
    return read_value(outline, text, size, last);
}

static outcome end_input(tw_outline *outline) {
    bool is_whole = !outline->depth && outline->state != TW_JSON_REST_OF_STRING;
    return is_whole ? end_line(outline, outline->position) : FAULT;
}

void tw_json_parse(tw_outline *outline, const tw_window *input, uint64_t goal) {
    assert(goal <= input->end);
    while (outline->decided < goal && !outline->failed) {
        size_t size = input->end - outline->position;
        outcome result = NEEDS_MORE;
        if (size)
            result = read_next(outline, tw_window_at(input, outline->position), size, input->last);
        else if (input->last)
            result = end_input(outline);
        while (TW_UNLIKELY(outline->position - outline->decided > TW_JSON_TRUSTED_BYTES))
            outline->decided += TW_JSON_TRUSTED_BYTES;
        if (result == NEEDS_MORE)
            return;
        if (result == FAULT)
            give_up_record(outline);
    }
}
