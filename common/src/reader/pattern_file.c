#include "common/pattern_file.h"

#include "reader/formats.h"
#include "reader/header.h"
#include "reader/signature.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

struct pattern_reader {
    const pattern_options *options;
    pattern_error *error;
    unique_list patterns;
    size_t arguments;
    bool adds_exceptions;
};

static const struct {
    const char *ending;
    pattern_format format;
} endings[] = {
    {".csv", PATTERN_FORMAT_CSV},     {".tsv", PATTERN_FORMAT_TSV},
    {".jsonl", PATTERN_FORMAT_JSONL}, {".ndjson", PATTERN_FORMAT_JSONL},
    {".json", PATTERN_FORMAT_JSONL},
};

static pattern_format format_of(const file_report *report) {
    if (report->options->format != PATTERN_FORMAT_AUTO)
        return report->options->format;
    const char *dot = strrchr(report->name, '.');
    for (size_t at = 0; dot && at < sizeof endings / sizeof *endings; at++)
        if (span_agrees(span_of_string(dot), span_of_string(endings[at].ending)))
            return endings[at].format;
    return PATTERN_FORMAT_PLAIN;
}

static bool check_options(const pattern_options *options, pattern_error *error) {
    if (options->encoding && !source_knows_encoding(options->encoding))
        snprintf(error->message, sizeof error->message,
                 "--encoding: '%s' is not known; iconv --list gives the names",
                 text_show(options->encoding).text);
    else if (options->delimiter && !header_parse_delimiter(options->delimiter))
        snprintf(error->message, sizeof error->message,
                 "--delimiter: '%s' is not \"tab\" or one ASCII character other than a quote",
                 text_show(options->delimiter).text);
    else if (options->pattern_column && !span_trim(span_of_string(options->pattern_column)).size)
        snprintf(error->message, sizeof error->message, "--pattern-column: the name is empty");
    else
        return true;
    return false;
}

pattern_reader *pattern_reader_new(const pattern_options *options, pattern_error *error) {
    if (!check_options(options, error))
        return NULL;
    pattern_reader *reader = calloc(1, sizeof *reader);
    if (!reader || trawl_list_new(&reader->patterns.list, NULL) != TRAWL_OK) {
        free(reader);
        snprintf(error->message, sizeof error->message, "out of memory");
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

size_t pattern_file_stem_length(const char *name) {
    const char *dot = strrchr(name, '.');
    return dot ? (size_t)(dot - name) : strlen(name);
}

static void start_reading(file_reading *reading, pattern_reader *reader, const char *name) {
    *reading = (file_reading){
        .report = {.options = reader->options, .error = reader->error, .name = name},
        .patterns = &reader->patterns,
    };
}

static bool add_compiled_set(file_reading *reading, span file) {
    const pattern_options *options = reading->report.options;
    if (options->case_mode || options->boundary || options->normalize)
        report_doubt(&reading->report, DOUBT_OPTIONS_UNUSED, (span){0});
    trawl_list **list = &reading->patterns->list;
    trawl_list *loaded;
    trawl_error cause;
    trawl_status status = trawl_list_load(file.data, file.size, &loaded, &cause);
    if (status == TRAWL_OK && !trawl_list_count(*list)) {
        trawl_list_free(*list);
        *list = loaded;
        return true;
    }
    for (size_t index = 0; status == TRAWL_OK && index < trawl_list_count(loaded); index++) {
        trawl_pattern pattern = TRAWL_PATTERN_INIT;
        trawl_list_get(loaded, index, &pattern, NULL);
        status = trawl_list_add(*list, &pattern, &cause);
    }
    trawl_list_free(loaded);
    return status == TRAWL_OK || report_error(&reading->report, "%s", cause.message);
}

static bool read_format(file_reading *reading, file_source *source) {
    pattern_format format = format_of(&reading->report);
    if (format == PATTERN_FORMAT_PLAIN && !source->is_compiled_set)
        return plain_read(reading, source);
    span text;
    if (!source_read_all(source, &text))
        return false;
    if (source->is_compiled_set)
        return add_compiled_set(reading, text);
    if (format == PATTERN_FORMAT_JSONL)
        return json_read(reading, text);
    return table_read(reading, text, format == PATTERN_FORMAT_TSV ? '\t' : ',');
}

static bool add_source(pattern_reader *reader, const char *name, int descriptor, span memory) {
    file_reading reading;
    start_reading(&reading, reader, name);
    file_source source = {.report = &reading.report, .descriptor = descriptor, .memory = memory};
    bool added = source_open(&source) && read_format(&reading, &source);
    source_close(&source);
    if (!added)
        return false;
    reading.report.line = 0;
    if (!reading.found_pattern && !source.is_compiled_set)
        report_doubt(&reading.report, DOUBT_NO_PATTERNS, (span){0});
    report_warnings(&reading.report);
    return true;
}

bool pattern_reader_add_bytes(pattern_reader *reader, const char *name, const void *data,
                              size_t size) {
    return add_source(reader, name, -1, (span){size ? data : "", size});
}

bool pattern_reader_add_file(pattern_reader *reader, const char *path) {
    if (strcmp(path, "-") == 0)
        return add_source(reader, "(standard input)", STDIN_FILENO, (span){0});
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    if (descriptor < 0) {
        int cause = errno;
        file_report report = {.options = reader->options, .error = reader->error, .name = path};
        return report_errno(&report, cause);
    }
    bool added = add_source(reader, path, descriptor, (span){0});
    close(descriptor);
    return added;
}

bool pattern_reader_add_argument(pattern_reader *reader, const char *text) {
    char name[48];
    snprintf(name, sizeof name, "-e number %zu", ++reader->arguments);
    file_reading reading;
    start_reading(&reading, reader, name);
    span literal = span_of_string(text);
    if (!literal.size)
        return report_error(&reading.report, "the pattern is empty");
    byte_buffer storage = {0};
    bool added = reading_transform(&reading, &literal, &storage);
    trawl_pattern pattern = reading_default_pattern(&reading);
    pattern.literal = literal.data;
    pattern.literal_size = literal.size;
    added = added && reading_add(&reading, &pattern);
    byte_buffer_free(&storage);
    return added;
}

trawl_list *pattern_file_read(const char *path, const pattern_options *options,
                              pattern_error *error) {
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
