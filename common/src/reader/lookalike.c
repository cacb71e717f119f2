/* A header or a brace tells a format at once. The others are told by a vote among the first lines,
 * since any one line of a plain list may look like anything. */
#include "reader/lookalike.h"

#include "reader/header.h"
#include "reader/reading.h"
#include "reader/refang.h"

#include <stdio.h>

#define CELL_DELIMITERS ";\t,|"

enum {
    VOTING_LINES = 200,
    LONGEST_VOTING_LINE = 4096,
    DELIMITER_COUNT = sizeof CELL_DELIMITERS - 1,
    /* Fewer lines of ordinary words have the same number of commas too easily. */
    LEAST_REGULAR_ROWS = 3
};

bool lookalike_is_hosts_address(span word) {
    word.size = span_find(word, "%");
    return !span_has(word, '/') && indicator_kind(word) == TRAWL_BOUNDARY_ADDRESS;
}

/* MD5, SHA-1 or SHA-256. */
static bool is_file_hash(span text) {
    if (text.size != 32 && text.size != 40 && text.size != 64)
        return false;
    for (size_t at = 0; at < text.size; at++) {
        char digit = ascii_lower(text.data[at]);
        if ((digit < '0' || digit > '9') && (digit < 'a' || digit > 'f'))
            return false;
    }
    return true;
}

bool lookalike_is_indicator(span text) {
    if (indicator_kind(text) != TRAWL_BOUNDARY_WORD || is_file_hash(text))
        return true;
    if (!refang_seems_needed(text))
        return false;
    byte_buffer meant = {0};
    refang_append(&meant, text);
    bool is_indicator = indicator_kind(span_of_buffer(&meant)) != TRAWL_BOUNDARY_WORD;
    byte_buffer_free(&meant);
    return is_indicator;
}

static span skip_white_space(span text) {
    while (text.size && (text.data[0] == ' ' || text.data[0] == '\t' || is_line_end(text.data[0])))
        text = span_after(text, 1);
    return text;
}

bool lookalike_is_json(span text) {
    text = skip_white_space(text);
    bool in_array = span_starts_with(text, "[");
    text = skip_white_space(span_after(text, in_array));
    bool in_object = span_starts_with(text, "{");
    text = skip_white_space(span_after(text, in_object));
    return (in_array || in_object) && span_starts_with(text, "\"");
}

/* The lines that speak for one format, and the first of them. */
typedef struct votes {
    size_t count;
    uint64_t line;
    span text;
} votes;

typedef struct cell_votes {
    votes with_indicator; /* one of the line's cells is an indicator */
    size_t indicator_column;
    votes
        regular; /* the line has as many cells as the first, and they are not spaced as prose is */
    size_t width;
} cell_votes;

typedef struct ballot {
    size_t voters;
    uint64_t line;
    votes hosts;
    votes pairs;
    votes notes;
    votes adblock;
    cell_votes cells[DELIMITER_COUNT];
} ballot;

static void vote(const ballot *poll, votes *side, span line) {
    if (side->count++ == 0) {
        side->line = poll->line;
        side->text = line;
    }
}

static void vote_on_cells(const ballot *poll, cell_votes *sides, char delimiter, span line) {
    size_t width = 0;
    size_t indicator_column = 0;
    bool is_spaced = false;
    for (size_t start = 0; start < line.size; width++) {
        span cell = span_after(line, start);
        cell.size = span_find(cell, (const char[]){delimiter, '\0'});
        start += cell.size + 1;
        is_spaced |= span_starts_with(cell, " ") || (width == 0 && !cell.size);
        if (!indicator_column && cell.size < line.size && lookalike_is_indicator(span_trim(cell)))
            indicator_column = width + 1;
    }
    if (poll->voters == 1)
        sides->width = width;
    if (width > 1 && width == sides->width && !is_spaced)
        vote(poll, &sides->regular, line);
    if (indicator_column && !sides->indicator_column)
        sides->indicator_column = indicator_column;
    if (indicator_column && indicator_column == sides->indicator_column)
        vote(poll, &sides->with_indicator, line);
}

static void vote_on_line(ballot *poll, span line) {
    poll->voters++;
    span rest = line;
    span first = span_take_word(&rest);
    span second = span_take_word(&rest);
    bool is_name = indicator_kind(second) == TRAWL_BOUNDARY_DOMAIN ||
                   span_holds(second, "localhost") || span_starts_with(second, "ip6-");
    if (is_name && lookalike_is_hosts_address(first))
        vote(poll, &poll->hosts, line);
    if (span_starts_with(second, "#") && lookalike_is_indicator(first)) {
        vote(poll, &poll->notes, line);
        return;
    }
    if (span_holds(span_after(line, 1), PAIR_ARROW))
        vote(poll, &poll->pairs, line);
    if (span_starts_with(line, "||") && span_has(line, '^'))
        vote(poll, &poll->adblock, line);
    for (size_t at = 0; at < DELIMITER_COUNT; at++)
        vote_on_cells(poll, &poll->cells[at], CELL_DELIMITERS[at], line);
}

static ballot take_votes(span text) {
    ballot poll = {0};
    for (poll.line = 1; text.size && poll.voters < VOTING_LINES; poll.line++) {
        span line = span_trim(span_first(span_take_line(&text), LONGEST_VOTING_LINE));
        if (line.size && !strchr("#;!", line.data[0]))
            vote_on_line(&poll, line);
    }
    return poll;
}

/* Raises the doubt if at least one voter in `out_of` is for it. */
static bool elect(file_report *report, doubt kind, const ballot *poll, const votes *side,
                  size_t out_of) {
    if (!side->count || side->count * out_of < poll->voters)
        return false;
    report->line = side->line;
    report_doubt(report, kind, side->text);
    report->line = 1;
    return true;
}

static void advise_on_cells(file_report *report, char delimiter, const char *header, size_t place) {
    char name[] = {'\'', delimiter, '\'', '\0'};
    char more[48] = "";
    if (place > 0)
        snprintf(more, sizeof more, " --pattern-column %zu", place);
    snprintf(report->cell_flags, sizeof report->cell_flags, "use --delimiter %s%s%s",
             delimiter == '\t' ? "tab" : name, header, more);
}

static void elect_cells(file_report *report, const ballot *poll) {
    for (size_t at = 0; at < DELIMITER_COUNT; at++) {
        const cell_votes *sides = &poll->cells[at];
        /* Further cells would be taken for tags and options. */
        bool needs_column = sides->indicator_column > 1 || sides->width > 2;
        if (elect(report, DOUBT_CELLS_AS_PLAIN, poll, &sides->with_indicator, 4)) {
            advise_on_cells(report, CELL_DELIMITERS[at], " --no-header",
                            needs_column ? sides->indicator_column : 0);
            return;
        }
    }
    for (size_t at = 0; at < DELIMITER_COUNT && poll->voters >= LEAST_REGULAR_ROWS; at++) {
        if (elect(report, DOUBT_CELLS_AS_PLAIN, poll, &poll->cells[at].regular, 1)) {
            advise_on_cells(report, CELL_DELIMITERS[at],
                            " with --pattern-column NAME or --no-header", 0);
            return;
        }
    }
}

void lookalike_check(file_report *report, span first_lines) {
    const pattern_options *options = report->options;
    if (options->format != PATTERN_FORMAT_AUTO || options->hex)
        return;
    if (lookalike_is_json(first_lines)) {
        report_doubt(report, DOUBT_JSON_AS_PLAIN, span_first_line(first_lines));
        return;
    }
    if (header_suggests_table(options, first_lines)) {
        report_doubt(report, DOUBT_TABLE_AS_PLAIN, span_first_line(first_lines));
        return;
    }
    ballot poll = take_votes(first_lines);
    bool drops_notes = options->indicators || boundary_is_of_network(options->boundary);
    /* Pairs and notes may be few, since a line without its second part is still in that format. */
    if (!elect(report, DOUBT_HOSTS_AS_PLAIN, &poll, &poll.hosts, 3) &&
        !elect(report, DOUBT_PAIRS_AS_PLAIN, &poll, &poll.pairs, 10) &&
        !elect(report, DOUBT_ADBLOCK_AS_PLAIN, &poll, &poll.adblock, 3) &&
        (drops_notes || !elect(report, DOUBT_NOTES_AS_PLAIN, &poll, &poll.notes, 10)))
        elect_cells(report, &poll);
}
