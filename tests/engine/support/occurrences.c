#include "support/occurrences.h"

#include "support/unicode.h"

#include <stdlib.h>
#include <string.h>

enum {
    WIDTH_COUNT = 4,          /* texts are indexed by their next 1, 2, 4 and 8 symbols */
    STEPS_PER_OCCURRENCE = 64 /* what an occurrence is worth against the limit */
};

/* Bytes as a case mode sees them: symbols that are equal if they agree. */
typedef struct symbols {
    uint32_t *values;
    size_t *offsets; /* count + 1 */
    size_t count;
} symbols;

/* The only short cut: chains of the positions whose next symbols hash alike, each plus 1. */
typedef struct chains {
    uint32_t *first;
    uint32_t *next;
} chains;

static symbols read_symbols(const uint8_t *bytes, size_t size, trawl_case case_mode) {
    symbols read = {allocate(size, sizeof(uint32_t)), allocate(size + 1, sizeof(size_t)), 0};
    for (size_t at = 0; at < size;) {
        character next = {bytes[at], 1};
        if (case_mode == TRAWL_CASE_UNICODE)
            next = read_character(bytes + at, size - at);
        if (case_mode == TRAWL_CASE_UNICODE)
            next.code = simple_fold(next.code);
        else if (case_mode == TRAWL_CASE_ASCII && next.code >= 'A' && next.code <= 'Z')
            next.code += 'a' - 'A';
        read.values[read.count++] = next.code;
        read.offsets[read.count] = at += next.size;
    }
    return read;
}

static void free_symbols(symbols *read) {
    free(read->values);
    free(read->offsets);
}

static size_t chain_of(const symbols *text, const uint32_t *values, size_t width) {
    uint32_t hash = 0;
    for (size_t at = 0; at < width; at++)
        hash = (hash + values[at]) * 2654435761u;
    return (uint64_t)hash * (text->count + 1) >> 32;
}

static chains make_chains(const symbols *text, size_t width) {
    chains made = {allocate(text->count + 1, sizeof(uint32_t)),
                   allocate(text->count, sizeof(uint32_t))};
    for (size_t at = 0; at + width <= text->count; at++) {
        uint32_t *first = &made.first[chain_of(text, text->values + at, width)];
        made.next[at] = *first;
        *first = (uint32_t)at + 1;
    }
    return made;
}

static bool is_whole_word(const uint8_t *text, size_t size, size_t start, size_t end) {
    for (size_t length = 1; length <= smaller(4, start); length++) {
        character before = read_character(text + start - length, length);
        if (before.size == length && is_word_character(before.code))
            return false;
    }
    return end == size || !is_word_character(read_character(text + end, size - end).code);
}

static bool is_whole_line(const uint8_t *text, size_t size, size_t start, size_t end) {
    const bool follows_mark = start == 3 && memcmp(text, "\xef\xbb\xbf", 3) == 0;
    if (start && text[start - 1] != '\n' && !follows_mark)
        return false;
    if (end == size)
        return true;
    if (text[end] == '\n')
        return text[end - 1] != '\r';
    return text[end] == '\r' && end + 1 < size && text[end + 1] == '\n';
}

static bool passes_boundary(const problem *task, trawl_match match) {
    trawl_boundary boundary = task->patterns[match.pattern].boundary;
    return boundary == TRAWL_BOUNDARY_NONE ||
           (boundary == TRAWL_BOUNDARY_WORD ? is_whole_word : is_whole_line)(
               task->text.data, task->text.size, match.start, match.end);
}

typedef struct search {
    const problem *task;
    buffer *matches;
    size_t steps, limit;
    symbols text;
    chains by_width[WIDTH_COUNT];
} search;

static bool within_limit(const search *work) {
    return work->steps / STEPS_PER_OCCURRENCE <= work->limit;
}

static void find_pattern(search *work, uint32_t index, const symbols *wanted) {
    const symbols *text = &work->text;
    size_t level = (wanted->count >= 2) + (wanted->count >= 4) + (wanted->count >= 8);
    size_t width = (size_t)1 << level;
    chains *positions = &work->by_width[level];
    if (!positions->first)
        *positions = make_chains(text, width);
    size_t link = positions->first[chain_of(text, wanted->values, width)];
    for (; link && within_limit(work); link = positions->next[link - 1]) {
        size_t start = link - 1;
        size_t same = 0;
        while (same < smaller(wanted->count, text->count - start) &&
               text->values[start + same] == wanted->values[same])
            same++;
        work->steps += same + 1;
        trawl_match match = {text->offsets[start], text->offsets[start + same], index};
        if (same == wanted->count && passes_boundary(work->task, match)) {
            buffer_put(work->matches, &match, sizeof match);
            work->steps += STEPS_PER_OCCURRENCE;
        }
    }
}

static void find_case_mode(search *work, trawl_case case_mode) {
    const problem *task = work->task;
    work->text = (symbols){0};
    for (uint32_t index = 0; index < task->count && within_limit(work); index++) {
        const trawl_pattern *pattern = &task->patterns[index];
        if (pattern->case_mode != case_mode)
            continue;
        if (!work->text.values)
            work->text = read_symbols(task->text.data, task->text.size, case_mode);
        symbols wanted = read_symbols(pattern->literal, pattern->literal_size, case_mode);
        find_pattern(work, index, &wanted);
        free_symbols(&wanted);
    }
    free_symbols(&work->text);
    for (size_t level = 0; level < WIDTH_COUNT; level++) {
        free(work->by_width[level].first);
        free(work->by_width[level].next);
        work->by_width[level] = (chains){0};
    }
}

bool find_occurrences(const problem *task, size_t limit, buffer *matches) {
    search work = {.task = task, .matches = matches, .limit = limit};
    find_case_mode(&work, TRAWL_CASE_EXACT);
    find_case_mode(&work, TRAWL_CASE_ASCII);
    find_case_mode(&work, TRAWL_CASE_UNICODE);
    return within_limit(&work);
}
