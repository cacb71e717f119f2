#include "grep/patterns.h"

#include <stdlib.h>
#include <unistd.h>

#include "base/messages.h"
#include "common/pattern_flags.h"
#include "common/text.h"
#include "grep/characters.h"
#include "input/path.h"

bool grep_patterns_are_plain(const pattern_arguments *patterns) {
    pattern_options rest = patterns->options;
    if (rest.case_mode == TRAWL_CASE_UNICODE)
        rest.case_mode = TRAWL_CASE_EXACT;
    if (rest.boundary == TRAWL_BOUNDARY_WORD || rest.boundary == TRAWL_BOUNDARY_LINE)
        rest.boundary = TRAWL_BOUNDARY_NONE;
    bool has_file_flag = rest.format != PATTERN_FORMAT_AUTO || rest.encoding != NULL ||
                         rest.pattern_column != NULL || rest.label_column != NULL ||
                         rest.replacement_column != NULL || rest.delimiter != NULL ||
                         rest.no_header || rest.comments || rest.trim || rest.hex;
    return patterns->set == NULL && patterns->exceptions.count == 0 && !has_file_flag &&
           pattern_flag_with_meaning(&rest) == NULL;
}

static bool add_source(string_list *sources, const char *kind, const char *value) {
    failure why = {0};
    return string_list_add(sources, kind, &why) && string_list_add(sources, value, &why);
}

static bool add_lines(string_list *sources, const char *kind, const char *value,
                      string_list *owned) {
    failure why = {0};
    char *copy = strdup(value);
    if (copy == NULL || !string_list_add(owned, copy, &why)) {
        free(copy);
        return false;
    }
    char *rest;
    /* NOLINTNEXTLINE(clang-analyzer-unix.Malloc): `owned` has it */
    for (char *line = strtok_r(copy, "\n", &rest); line != NULL; line = strtok_r(NULL, "\n", &rest))
        if (!add_source(sources, kind, line))
            return false;
    return true;
}

bool grep_patterns_split(pattern_arguments *patterns, string_list *owned) {
    string_list given = patterns->sources;
    patterns->sources = (string_list){0};
    bool ok = true;
    for (size_t i = 0; ok && i < given.count; i += 2) {
        const char *kind = given.items[i];
        const char *value = given.items[i + 1];
        if (pattern_source_is_file(&given, i) || strchr(value, '\n') == NULL)
            ok = add_source(&patterns->sources, kind, value);
        else
            ok = add_lines(&patterns->sources, kind, value, owned);
    }
    string_list_free(&given);
    return ok || complain("out of memory");
}

static bool append_file(byte_buffer *lines, const char *path) {
    size_t start = lines->size;
    int error = path_is_standard(path) ? byte_buffer_append_file(lines, STDIN_FILENO, SIZE_MAX)
                                       : byte_buffer_append_path(lines, path, SIZE_MAX);
    if (error != 0)
        return complain("%s: %s", text_show(path).text, strerror(error));
    if (lines->size > start && lines->data[lines->size - 1] != '\n')
        byte_buffer_append_char(lines, '\n');
    return true;
}

/* Every pattern is followed by an LF. */
static bool gather_lines(const string_list *sources, byte_buffer *lines) {
    for (size_t i = 0; i < sources->count; i += 2) {
        const char *value = sources->items[i + 1];
        if (!pattern_source_is_file(sources, i)) {
            byte_buffer_append_string(lines, value);
            byte_buffer_append_char(lines, '\n');
        } else if (!append_file(lines, value)) {
            return false;
        }
    }
    return !lines->failed || complain("out of memory");
}

/* Readies the lines for -i. An ASCII list can then do with the engine's ASCII case, which is the
 * faster. */
static trawl_case ignore_case(byte_buffer *lines, grep_rules *rules) {
    byte_buffer mapped = {0}, shrunk = {0};
    case_map_to_ascii(lines->data, lines->size, &mapped, &shrunk);
    byte_buffer_free(&shrunk);
    byte_buffer_free(lines);
    *lines = mapped;
    bool is_ascii = true;
    for (size_t i = 0; i < lines->size; i++) {
        int lower = lines->data[i] | ('a' - 'A');
        rules->maps_to_ascii |= lower == 'i' || lower == 's';
        is_ascii &= (unsigned char)lines->data[i] < 0x80;
    }
    rules->checks_case = !is_ascii;
    rules->list_has_loners = !is_ascii && case_has_loner(lines->data, lines->size);
    return is_ascii ? TRAWL_CASE_ASCII : TRAWL_CASE_UNICODE;
}

static bool gnu_grep_takes_as_fixed(const byte_buffer *lines, const grep_rules *rules) {
    return characters_are_valid(lines->data, lines->size) && !rules->maps_to_ascii &&
           !(rules->checks_case && case_varies_beyond_ascii(lines->data, lines->size));
}

static trawl_list *list_of_lines(const byte_buffer *lines, trawl_case case_mode,
                                 grep_rules *rules) {
    trawl_list *list = NULL;
    trawl_error error;
    trawl_status status = trawl_list_new(&list, &error);
    trawl_pattern pattern = TRAWL_PATTERN_INIT;
    pattern.case_mode = case_mode;
    for (size_t at = 0; status == TRAWL_OK && at < lines->size; at += pattern.literal_size + 1) {
        const char *line = lines->data + at;
        pattern.literal = line;
        pattern.literal_size = (size_t)((const char *)rawmemchr(line, '\n') - line);
        if (pattern.literal_size == 0)
            rules->has_empty_pattern = true;
        else
            status = trawl_list_add(list, &pattern, &error);
    }
    if (status == TRAWL_OK)
        return list;
    trawl_list_free(list);
    complain("%s", error.message);
    return NULL;
}

trawl_list *grep_patterns_read(const pattern_arguments *patterns, grep_rules *rules) {
    byte_buffer lines = {0};
    trawl_list *list = NULL;
    if (gather_lines(&patterns->sources, &lines)) {
        trawl_case case_mode = patterns->options.case_mode;
        if (case_mode != TRAWL_CASE_EXACT)
            case_mode = ignore_case(&lines, rules);
        rules->whole_words = patterns->options.boundary == TRAWL_BOUNDARY_WORD;
        rules->has_odd_word_starts = rules->whole_words && gnu_grep_takes_as_fixed(&lines, rules);
        rules->whole_lines = patterns->options.boundary == TRAWL_BOUNDARY_LINE;
        rules->may_span_lines = lines.size > 0 && memchr(lines.data, '\0', lines.size) != NULL;
        if (lines.failed)
            complain("out of memory");
        else
            list = list_of_lines(&lines, case_mode, rules);
    }
    byte_buffer_free(&lines);
    return list;
}
