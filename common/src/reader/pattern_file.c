#include "common/pattern_file.h"

#include "reader/formats.h"
#include "reader/header.h"
#include "reader/lookalike.h"
#include "reader/signature.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

struct pattern_reader {
    const pattern_options *options;
    failure *error;
    unique_list patterns;
    size_t arguments;
    bool adds_exceptions;
    bool has_read_table; /* one that its name made so */
};

static const struct {
    const char *ending;
    pattern_format format;
} endings[] = {
    {".csv", PATTERN_FORMAT_CSV},     {".tsv", PATTERN_FORMAT_TSV},
    {".jsonl", PATTERN_FORMAT_JSONL}, {".ndjson", PATTERN_FORMAT_JSONL},
    {".json", PATTERN_FORMAT_JSONL},
};

static span without_compressions(const char *name) {
    span rest = span_of_string(name);
    for (size_t size; (size = compression_ending_length(rest.data, rest.size)) > 0;)
        rest.size -= size;
    return rest;
}

size_t pattern_file_stem_length(const char *name) {
    span rest = without_compressions(name);
    const char *dot = memrchr(rest.data, '.', rest.size);
    return dot ? (size_t)(dot - name) : rest.size;
}

static pattern_format format_of_name(const char *name) {
    span ending = span_after(without_compressions(name), pattern_file_stem_length(name));
    for (size_t at = 0; at < sizeof endings / sizeof *endings; at++)
        if (span_spells(ending, endings[at].ending))
            return endings[at].format;
    return PATTERN_FORMAT_PLAIN;
}

static pattern_format choose_format(pattern_reader *reader, const char *name, span head) {
    const pattern_options *options = reader->options;
    if (options->format != PATTERN_FORMAT_AUTO)
        return options->format;
    pattern_format named = format_of_name(name);
    bool names_column =
        options->pattern_column || options->label_column || options->replacement_column;
    bool describes_rows = options->delimiter || options->no_header;
    if (named == PATTERN_FORMAT_JSONL && describes_rows && !lookalike_is_json(head))
        return PATTERN_FORMAT_CSV;
    if (named != PATTERN_FORMAT_PLAIN) {
        reader->has_read_table = true;
        return named;
    }
    if (!names_column && !describes_rows)
        return PATTERN_FORMAT_PLAIN;
    if (!describes_rows && lookalike_is_json(head))
        return PATTERN_FORMAT_JSONL;
    /* One set of flags serves all the files, so they may be meant for another. */
    bool may_be_bystander = reader->adds_exceptions || reader->has_read_table;
    if (may_be_bystander && !options->no_header && !header_is_in(options, head))
        return PATTERN_FORMAT_PLAIN;
    /* Without a header, nothing else would tell a tab from a comma. */
    return span_has(span_first_line(head), '\t') ? PATTERN_FORMAT_TSV : PATTERN_FORMAT_CSV;
}

static bool check_options(const pattern_options *options, failure *error) {
    if (options->encoding && !charset_is_known(options->encoding))
        return fail_argument(error, "--encoding: '%s' is not known; iconv --list gives the names",
                             text_show(options->encoding).text);
    if (options->delimiter && !header_parse_delimiter(options->delimiter))
        return fail_argument(
            error, "--delimiter: '%s' is not \"tab\" or one ASCII character other than a quote",
            text_show(options->delimiter).text);
    for (column which = COLUMN_PATTERN; which < COLUMN_COUNT; which++) {
        const char *chosen = column_chosen_name(options, which);
        if (chosen && !span_trim(span_of_string(chosen)).size)
            return fail_argument(error, "--%s-column: the name is empty", column_usual_name(which));
    }
    return true;
}

pattern_reader *pattern_reader_new(const pattern_options *options, failure *error) {
    if (!check_options(options, error))
        return NULL;
    pattern_reader *reader = calloc(1, sizeof *reader);
    if (!reader || trawl_list_new(&reader->patterns.list, NULL) != TRAWL_OK) {
        free(reader);
        failure_replace(error, FAILURE_RESOURCE_EXHAUSTED, "out of memory");
        return NULL;
    }
    reader->options = options;
    reader->error = error;
    reader->patterns.on_repeat = options->on_repeat;
    reader->patterns.repeat_context = options->repeat_context;
    return reader;
}

void pattern_reader_free(pattern_reader *reader) {
    if (reader)
        unique_list_free(&reader->patterns);
    free(reader);
}

trawl_list *pattern_reader_finish(pattern_reader *reader) {
    trawl_list *list = reader->patterns.list;
    reader->patterns.list = NULL;
    pattern_reader_free(reader);
    return list;
}

void pattern_reader_begin_exceptions(pattern_reader *reader) {
    reader->adds_exceptions = true;
    reader->arguments = 0;
}

static void start_reading(file_reading *reading, pattern_reader *reader, const char *name) {
    *reading = (file_reading){
        .report = {.options = reader->options,
                   .error = reader->error,
                   .name = name,
                   .is_of_exceptions = reader->adds_exceptions},
        .patterns = &reader->patterns,
    };
}

/* Returns `is_sound`. */
static bool end_reading(file_reading *reading, bool is_sound) {
    byte_buffer_free(&reading->refanged);
    if (is_sound)
        report_warnings(&reading->report);
    return is_sound;
}

static bool add_compiled_set(file_reading *reading, span file) {
    file_report *report = &reading->report;
    if (pattern_flag_with_meaning(report->options))
        report_doubt(report, DOUBT_OPTIONS_UNUSED, (span){0});
    trawl_list **list = &reading->patterns->list;
    trawl_list *loaded;
    trawl_error cause;
    trawl_status status = trawl_list_load(file.data, file.size, &loaded, &cause);
    if (status == TRAWL_OK && !trawl_list_count(*list) && !report->is_of_exceptions) {
        trawl_list_free(*list);
        *list = loaded;
        return reading_check_count(reading);
    }
    for (size_t index = 0; status == TRAWL_OK && index < trawl_list_count(loaded); index++) {
        trawl_pattern pattern = TRAWL_PATTERN_INIT;
        trawl_list_get(loaded, index, &pattern, NULL);
        pattern.exception |= report->is_of_exceptions;
        status = trawl_list_add(*list, &pattern, &cause);
    }
    trawl_list_free(loaded);
    if (status == TRAWL_OK)
        return reading_check_count(reading);
    report_error(report, "%s", cause.message);
    return report_code(report, failure_code_of_status(status));
}

static bool read_format(pattern_reader *reader, file_reading *reading, file_source *source) {
    span text;
    if (source->is_compiled_set)
        return source_read_all(source, &text) && add_compiled_set(reading, text);
    pattern_format format = choose_format(reader, reading->report.name, source_head(source));
    switch (format) {
    case PATTERN_FORMAT_HOSTS:
        return hosts_read(reading, source);
    case PATTERN_FORMAT_PAIRS:
        return pairs_read(reading, source);
    case PATTERN_FORMAT_JSONL:
        return source_read_all(source, &text) && json_read(reading, text);
    case PATTERN_FORMAT_CSV:
    case PATTERN_FORMAT_TSV:
        return source_read_all(source, &text) &&
               table_read(reading, text, format == PATTERN_FORMAT_TSV ? '\t' : ',');
    default:
        return plain_read(reading, source);
    }
}

static bool add_source(pattern_reader *reader, const char *name, byte_source *bytes,
                       uint64_t size) {
    file_reading reading;
    start_reading(&reading, reader, name);
    file_source source = {.report = &reading.report, .bytes = bytes, .size = size};
    bool added = source_open(&source) && read_format(reader, &reading, &source);
    source_close(&source);
    reading.report.line = 0;
    if (!reading.found_pattern && !source.is_compiled_set)
        report_doubt(&reading.report, DOUBT_NO_PATTERNS, (span){0});
    return end_reading(&reading, added);
}

bool pattern_reader_add_bytes(pattern_reader *reader, const char *name, const void *data,
                              size_t size) {
    memory_source memory;
    memory_source_init(&memory, data, size);
    return add_source(reader, name, &memory.source, size);
}

static bool add_descriptor(pattern_reader *reader, const char *name, int descriptor) {
    struct stat status;
    bool is_regular = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode);
    descriptor_source file;
    descriptor_source_init(&file, descriptor, !is_regular);
    return add_source(reader, name, &file.source, is_regular ? (uint64_t)status.st_size : 0);
}

bool pattern_reader_add_file(pattern_reader *reader, const char *path) {
    if (strcmp(path, "-") == 0)
        return add_descriptor(reader, "(standard input)", STDIN_FILENO);
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    if (descriptor < 0) {
        int cause = errno;
        file_report report = {.options = reader->options, .error = reader->error, .name = path};
        return report_errno(&report, cause);
    }
    bool added = add_descriptor(reader, path, descriptor);
    close(descriptor);
    return added;
}

bool pattern_reader_add_argument(pattern_reader *reader, const char *text) {
    char name[48];
    snprintf(name, sizeof name, "%s number %zu", reader->adds_exceptions ? "--except" : "-e",
             ++reader->arguments);
    file_reading reading;
    start_reading(&reading, reader, name);
    if (!*text)
        return report_error(&reading.report, "the pattern is empty");
    byte_buffer storage = {0};
    trawl_pattern pattern = reading_default_pattern(&reading);
    list_entry entry = {span_of_string(text), .is_argument = true};
    bool added =
        reading_set_literal(&reading, &pattern, entry, &storage) && reading_add(&reading, &pattern);
    byte_buffer_free(&storage);
    return end_reading(&reading, added);
}

trawl_list *pattern_file_read(const char *path, const pattern_options *options, failure *error) {
    pattern_reader *reader = pattern_reader_new(options, error);
    if (reader && pattern_reader_add_file(reader, path))
        return pattern_reader_finish(reader);
    pattern_reader_free(reader);
    return NULL;
}

bool pattern_file_is_compiled(const char *path) {
    /* Opening a pipe could block, and reading it would take bytes from its real reader. */
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return false;
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return false;
    char head[TRAWL_FILE_MAGIC_BYTES];
    ssize_t got = pread(descriptor, head, sizeof head, 0);
    close(descriptor);
    return got > 0 && signature_is_compiled_set((span){head, (size_t)got});
}
