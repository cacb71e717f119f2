/* Plain lists: a pattern on each line. These are the lists with millions of lines, so they are
 * read a block at a time, and a line of ordinary ASCII is looked at only once. */
#include "reader/formats.h"
#include "reader/lookalike.h"
#include "reader/refang.h"
#include "word.h"

enum {
    BATCH_SIZE = 32,
    /* Bounds the memory spent on a guess, should a file's first lines be its shortest. */
    MOST_LINES_EXPECTED = 32 * 1000 * 1000,
    SAMPLE_BYTES = 16 * 1024
};

/* A pattern that has been hashed, and waits for its slot to reach the cache. */
typedef struct waiting_pattern {
    trawl_pattern pattern;
    uint64_t hash;
    uint64_t line;
    byte_buffer storage;
} waiting_pattern;

typedef struct plain_list {
    file_reading *reading;
    bool transforms;      /* options that every line must go through */
    bool may_be_defanged; /* the current block */
    waiting_pattern batch[BATCH_SIZE];
    size_t waiting;
} plain_list;

static bool add_batch(plain_list *list) {
    file_reading *reading = list->reading;
    uint64_t current_line = reading->report.line;
    for (size_t at = 0; at < list->waiting; at++) {
        const waiting_pattern *next = &list->batch[at];
        reading->report.line = next->line;
        if (!reading_add_hashed(reading, &next->pattern, next->hash))
            return false;
    }
    reading->report.line = current_line;
    list->waiting = 0;
    return unique_list_reserve(reading->patterns, BATCH_SIZE) || report_no_memory(&reading->report);
}

/* How many bytes at the start are printable ASCII; may stop short in the last eight. */
static size_t printable_prefix(span text) {
    size_t at = 0;
    for (; text.size - at >= sizeof(uint64_t); at += sizeof(uint64_t)) {
        uint64_t word = word_at(text.data + at);
        uint64_t flags = ((word - EACH_BYTE(' ')) | (word + EACH_BYTE(1)) | word) & EACH_BYTE(0x80);
        if (flags)
            return at + bytes_before_flag(flags);
    }
    return at;
}

/* A range's prefix has up to three digits. */
static bool may_be_range(span line) {
    const char *end = line.data + line.size;
    return line.size >= 4 && end[-1] <= '9' && (end[-2] == '/' || end[-3] == '/' || end[-4] == '/');
}

/* Whether a line of printable ASCII is beyond doubt. */
static bool is_ordinary(span line) {
    return line.size && line.data[0] != ' ' && line.data[0] != '#' && line.data[0] != '*' &&
           line.data[line.size - 1] != ' ' && !spelling_may_be_leftover(line) &&
           !may_be_range(line);
}

static bool has_trailing_comment(span text) {
    return span_holds(text, " #") || span_holds(text, "\t#");
}

/* The line without its comment, where the options leave no doubt that it is one. */
static span drop_comment(const pattern_options *options, span line) {
    span before = span_first(line, span_find(line, "#"));
    if (boundary_is_of_network(options->boundary) || (options->hex && options->comments))
        return before;
    if (options->comments && !span_trim(before).size)
        return before;
    bool follows_indicator = options->indicators && has_trailing_comment(line) &&
                             lookalike_is_indicator(span_trim(before));
    return follows_indicator ? before : line;
}

/* Leaves the literal empty if the line is to be skipped. */
static bool interpret(file_reading *reading, span line, waiting_pattern *next) {
    file_report *report = &reading->report;
    const pattern_options *options = report->options;
    next->pattern = reading_default_pattern(reading);
    line = drop_comment(options, span_skip_mark(line));
    span trimmed = span_trim(line);
    if (!trimmed.size)
        return true;
    if (!options->hex && span_starts_with(trimmed, "#"))
        report_doubt(report, DOUBT_COMMENT, line);
    else if (options->comments && has_trailing_comment(trimmed))
        report_doubt(report, DOUBT_TRAILING_COMMENT, line);
    return reading_set_literal(reading, &next->pattern, (list_entry){line, .is_bare = true},
                               &next->storage);
}

static bool read_lines(plain_list *list, span text) {
    file_reading *reading = list->reading;
    list->may_be_defanged = refang_may_be_needed(text);
    for (; text.size; reading->report.line++) {
        span line = span_first(text, printable_prefix(text));
        bool printable = line.size < text.size && is_line_end(text.data[line.size]);
        if (!printable)
            line.size += span_first_line(span_after(text, line.size)).size;
        text = span_after(text, line.size);
        text = span_after(text, span_line_end_size(text));

        waiting_pattern *next = &list->batch[list->waiting];
        if (printable && !list->transforms && !list->may_be_defanged && is_ordinary(line)) {
            next->pattern.literal = line.data;
            next->pattern.literal_size = line.size;
        } else if (!interpret(reading, line, next)) {
            return false;
        } else if (!next->pattern.literal_size) {
            continue;
        }
        next->line = reading->report.line;
        next->hash = unique_list_hash(reading->patterns, &next->pattern);
        if (++list->waiting == BATCH_SIZE && !add_batch(list))
            return false;
    }
    return add_batch(list);
}

/* A table of the right size from the start saves hashing everything again as it grows. */
static size_t expected_lines(span first_lines, uint64_t file_size) {
    span sample = span_first(first_lines, SAMPLE_BYTES);
    uint64_t lines = sample.size ? file_size * span_count_line_ends(sample) / sample.size : 0;
    return lines < MOST_LINES_EXPECTED ? (size_t)lines : MOST_LINES_EXPECTED;
}

static bool read_blocks(plain_list *list, file_source *source) {
    file_reading *reading = list->reading;
    span lines;
    if (!source_next_lines(source, &lines))
        return false;
    lookalike_check(&reading->report, lines);
    size_t expected = expected_lines(lines, source->size);
    uint64_t allowed = reading->report.options->max_patterns;
    if (allowed && allowed < expected)
        expected = (size_t)allowed;
    if (!unique_list_reserve(reading->patterns, BATCH_SIZE + expected))
        return report_no_memory(&reading->report);
    while (lines.size)
        if (!read_lines(list, lines) || !source_next_lines(source, &lines))
            return false;
    return true;
}

bool plain_read(file_reading *reading, file_source *source) {
    const pattern_options *options = reading->report.options;
    plain_list list = {.reading = reading};
    list.transforms = options->hex || options->comments || options->refang || options->indicators ||
                      options->encodings || boundary_is_of_network(options->boundary);
    for (size_t at = 0; at < BATCH_SIZE; at++)
        list.batch[at].pattern = reading_default_pattern(reading);
    bool read = read_blocks(&list, source);
    for (size_t at = 0; at < BATCH_SIZE; at++)
        byte_buffer_free(&list.batch[at].storage);
    return read;
}
