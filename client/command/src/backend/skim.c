#include "backend/skim.h"

#include <stdlib.h>

enum {
    ROUND_LINES = 1024, /* few enough for the round and its text to stay in the cache */
    SHORT_COPY_BYTES = 32
};

/* How much of a line each look takes in. */
static const size_t look_bytes[] = {4, 16, 64, SIZE_MAX};

typedef struct open_line {
    size_t start; /* in the text */
    size_t size;  /* without the LF */
    size_t index; /* in the round */
    size_t copy_start;
    size_t copy_end;
} open_line;

typedef struct skim_round {
    uint64_t offset;
    open_line lines[ROUND_LINES]; /* those without a match so far */
    size_t line_count;
    size_t cursor;                    /* the line that the last match lay in */
    trawl_match matches[ROUND_LINES]; /* for each line; `end` is 0 while it has none */
} skim_round;

void skimmer_free(skimmer *self) {
    free(self->round);
    byte_buffer_free(&self->copies);
}

/* Returns the size of the lines that it took. */
static size_t take_lines(skim_round *round, const char *text, size_t size) {
    size_t start = 0;
    size_t count = 0;
    while (start < size && count < ROUND_LINES) {
        const char *newline = memchr(text + start, '\n', size - start);
        size_t end = newline != NULL ? (size_t)(newline - text) : size - 1;
        round->lines[count].start = start;
        round->lines[count].size = end - start;
        round->lines[count].index = count;
        round->matches[count].end = 0;
        count += end > start;
        start = end + 1;
    }
    round->line_count = count;
    return start;
}

/* Each copy stands between two LFs, as a line does, and is cut between characters. The caller has
 * made room. */
static void copy_line_starts(skimmer *self, const char *text, size_t size, size_t look) {
    skim_round *round = self->round;
    char *copies = self->copies.data;
    size_t used = 0;
    copies[used++] = '\n';
    for (open_line *line = round->lines; line < round->lines + round->line_count; line++) {
        const char *start = text + line->start;
        size_t length = line->size < look ? line->size : look;
        while (length < line->size && (start[length] & 0xC0) == 0x80)
            length++;
        /* A copy of a fixed size is one instruction, where any other is a call. */
        if (length <= SHORT_COPY_BYTES && size - line->start >= SHORT_COPY_BYTES)
            memcpy(copies + used, start, SHORT_COPY_BYTES);
        else
            memcpy(copies + used, start, length);
        line->copy_start = used;
        line->copy_end = used + length;
        used += length;
        copies[used++] = '\n';
    }
    self->copies.size = used;
}

static int take_matches(void *context, const trawl_batch *batch) {
    skimmer *self = context;
    skim_round *round = self->round;
    const open_line *line = &round->lines[round->cursor];
    for (const trawl_match *found = batch->matches; found < batch->matches + batch->count;
         found++) {
        while (found->start > line->copy_end)
            line++;
        if (round->matches[line->index].end != 0 || found->end > line->copy_end)
            continue;
        bool is_cut = line->copy_end - line->copy_start < line->size;
        /* One byte short of the cut is too close as well: a CR there looks like a line's end. */
        if (self->has_boundaries && is_cut && found->end + 1 >= line->copy_end)
            continue;
        uint64_t shift = round->offset + line->start - line->copy_start;
        trawl_match match = {found->start + shift, found->end + shift, found->pattern};
        if (self->accepts == NULL || self->accepts(self->context, &match))
            round->matches[line->index] = match;
    }
    round->cursor = (size_t)(line - round->lines);
    return 0;
}

/* Keeps the lines that have no match and have not been seen whole. */
static void drop_settled_lines(skim_round *round) {
    size_t kept = 0;
    for (size_t i = 0; i < round->line_count; i++) {
        open_line line = round->lines[i];
        round->lines[kept] = line;
        kept +=
            (round->matches[line.index].end == 0) & (line.copy_end - line.copy_start < line.size);
    }
    round->line_count = kept;
}

bool skim_lines(skimmer *self, const char *text, size_t size, uint64_t offset,
                skim_result *result) {
    if (self->round == NULL)
        self->round = malloc(sizeof *self->round);
    skim_round *round = self->round;
    if (round == NULL)
        return false;
    round->offset = offset;
    *result = (skim_result){.matches = round->matches, .size = take_lines(round, text, size)};
    size_t line_count = round->line_count;
    self->copies.size = 0;
    if (!byte_buffer_reserve(&self->copies, 1 + result->size + SHORT_COPY_BYTES))
        return false;
    for (const size_t *look = look_bytes; round->line_count > 0; look++) {
        copy_line_starts(self, text, size, *look);
        self->scanned += self->copies.size;
        round->cursor = 0;
        if (trawl_scan(self->scanner, self->copies.data, self->copies.size, self->options,
                       take_matches, self, NULL) != TRAWL_OK)
            return false;
        drop_settled_lines(round);
    }
    for (size_t i = 0; i < line_count; i++) {
        round->matches[result->count] = round->matches[i];
        result->count += round->matches[i].end != 0;
    }
    return true;
}
