/* Plain lists: a pattern on each line. These are the lists with millions of lines, so they are
 * read a block at a time, and a line of ordinary ASCII is looked at only once. */
#include "reader/formats.h"
#include "reader/header.h"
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
    bool transforms; /* options that every line must go through */
    waiting_pattern batch[BATCH_SIZE];
    size_t waiting;
} plain_list;

static bool add_batch(plain_list *list) {
    file_reading *reading = list->reading;
    for (size_t at = 0; at < list->waiting; at++) {
        const waiting_pattern *next = &list->batch[at];
        trawl_error cause;
        if (unique_list_add(reading->patterns, &next->pattern, next->hash, &cause) != TRAWL_OK) {
            reading->report.line = next->line;
            return report_error(&reading->report, "%s", cause.message);
        }
    }
    reading->found_pattern |= list->waiting > 0;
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

/* Whether a line of printable ASCII is beyond doubt. */
static bool is_ordinary(span line) {
    return line.size && line.data[0] != ' ' && line.data[0] != '#' &&
           line.data[line.size - 1] != ' ' && !spelling_may_be_leftover(line);
}

static bool has_trailing_comment(span text) {
    return memmem(text.data, text.size, " #", 2) || memmem(text.data, text.size, "\t#", 2);
}

/* Turns a line into its literal, which is empty if the line is to be skipped. */
static bool interpret(file_reading *reading, span *line, byte_buffer *storage) {
    file_report *report = &reading->report;
    const pattern_options *options = report->options;
    *line = span_skip_mark(*line);
    span trimmed = span_trim(*line);
    bool like_comment = span_starts_with(trimmed, "#");
    if (!trimmed.size || (like_comment && options->comments)) {
        line->size = 0;
        return true;
    }
    if (!options->hex) {
        if (like_comment)
            report_doubt(report, DOUBT_COMMENT, *line);
        else if (options->comments && has_trailing_comment(trimmed))
            report_doubt(report, DOUBT_TRAILING_COMMENT, *line);
        if (trimmed.size != line->size)
            *line = reading_trim(reading, *line);
        spelling_check_characters(report, &reading->harmless, *line);
        spelling_check_leftovers(report, trimmed);
    } else if (options->comments && span_has(*line, '#')) {
        line->size = (size_t)((const char *)memchr(line->data, '#', line->size) - line->data);
    }
    return reading_transform(reading, line, storage);
}

static bool read_lines(plain_list *list, span text) {
    file_reading *reading = list->reading;
    for (; text.size; reading->report.line++) {
        span line = span_first(text, printable_prefix(text));
        bool printable = line.size < text.size && is_line_end(text.data[line.size]);
        if (!printable)
            line.size += span_first_line(span_after(text, line.size)).size;
        text = span_after(text, line.size);
        text = span_after(text, span_line_end_size(text));

        waiting_pattern *next = &list->batch[list->waiting];
        if (!printable || list->transforms || !is_ordinary(line)) {
            span literal = line;
            if (!interpret(reading, &literal, &next->storage))
                return false;
            if (!literal.size)
                continue;
            line = literal;
        }
        next->pattern.literal = line.data;
        next->pattern.literal_size = line.size;
        next->line = reading->report.line;
        next->hash = unique_list_hash(reading->patterns, &next->pattern);
        if (++list->waiting == BATCH_SIZE && !add_batch(list))
            return false;
    }
    return add_batch(list);
}

static void doubt_format(file_report *report, span text) {
    if (report->options->format != PATTERN_FORMAT_AUTO)
        return;
    span line = span_first_line(text);
    if (span_starts_with(line, "{\"") && line.data[line.size - 1] == '}')
        report_doubt(report, DOUBT_JSON_AS_PLAIN, line);
    else if (header_suggests_table(report->options, text))
        report_doubt(report, DOUBT_TABLE_AS_PLAIN, line);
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
    doubt_format(&reading->report, lines);
    if (!unique_list_reserve(reading->patterns, BATCH_SIZE + expected_lines(lines, source->size)))
        return report_no_memory(&reading->report);
    while (lines.size)
        if (!read_lines(list, lines) || !source_next_lines(source, &lines))
            return false;
    return true;
}

bool plain_read(file_reading *reading, file_source *source) {
    const pattern_options *options = reading->report.options;
    plain_list list = {.reading = reading, .transforms = options->hex || options->comments};
    for (size_t at = 0; at < BATCH_SIZE; at++)
        list.batch[at].pattern = reading_default_pattern(reading);
    bool read = read_blocks(&list, source);
    for (size_t at = 0; at < BATCH_SIZE; at++)
        byte_buffer_free(&list.batch[at].storage);
    return read;
}
