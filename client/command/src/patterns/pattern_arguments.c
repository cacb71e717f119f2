#include "patterns/pattern_arguments.h"

#include <errno.h>
#include <unistd.h>

#include "base/messages.h"
#include "base/progress.h"
#include "common/text.h"

#define FIELD(name) offsetof(pattern_arguments, name)

static bool add_source(const option_spec *option, const char *value, void *sources) {
    return string_list_add(sources, option->letter == 'e' ? "e" : "f") &&
           string_list_add(sources, value);
}

static bool set_once(const option_spec *option, const char *value, void *field) {
    if (*(const char **)field != NULL)
        return complain("--%s can be given only once", option->name);
    return option_text(option, value, field);
}

static bool set_case(const option_spec *option, const char *value, void *field) {
    (void)value;
    *(trawl_case *)field = option->letter == 'i' ? TRAWL_CASE_UNICODE : TRAWL_CASE_ASCII;
    return true;
}

/* A whole line has word boundaries too, so -x wins over -w in any order. */
static bool set_boundary(const option_spec *option, const char *value, void *field) {
    (void)value;
    trawl_boundary *boundary = field;
    bool is_line = option->letter == 'x' || *boundary == TRAWL_BOUNDARY_LINE;
    *boundary = is_line ? TRAWL_BOUNDARY_LINE : TRAWL_BOUNDARY_WORD;
    return true;
}

static const option_spec pattern_specs[] = {
    {"pattern", 'e', "TEXT", "a pattern; can be repeated", add_source, FIELD(sources)},
    {"file", 'f', "FILE",
     "a file of patterns: one a line, or .csv, .tsv or .jsonl; - is standard input; can be "
     "repeated",
     add_source, FIELD(sources)},
    {"set", 0, "NAME_OR_FILE", "a compiled set: a file, or where --server applies a name or id",
     set_once, FIELD(set)},
    {"ignore-case", 'i', NULL, "ignore case, by Unicode", set_case, FIELD(options.case_mode)},
    {"ascii-case", 0, NULL, "ignore the case of A to Z only", set_case, FIELD(options.case_mode)},
    {"whole-word", 'w', NULL, "match whole words only", set_boundary, FIELD(options.boundary)},
    {"whole-line", 'x', NULL, "match whole lines only", set_boundary, FIELD(options.boundary)},
    {"hex", 0, NULL, "patterns are hex digits, such as 4d5a, '4d 5a' or 0x4d5a", option_flag,
     FIELD(options.hex)},
    {"normalize", 0, "none|nfc|nfd", "compose or decompose the accents in patterns", option_choice,
     FIELD(options.normalize)},
    {0}};

static const option_spec file_specs[] = {
    {"format", 0, "auto|plain|csv|tsv|jsonl", "the format; by default the file's name tells",
     option_choice, FIELD(options.format)},
    {"encoding", 0, "NAME", "the encoding, such as windows-1252, if it is not UTF-8", option_text,
     FIELD(options.encoding)},
    {"comments", 0, NULL, "skip lines that start with #", option_flag, FIELD(options.comments)},
    {"trim", 0, NULL, "remove white space around each pattern", option_flag, FIELD(options.trim)},
    {"literal", 0, NULL, "take what looks doubtful as it stands, without a warning", option_flag,
     FIELD(options.literal)},
    {"pattern-column", 0, "NAME", "the column or key that holds the patterns; default pattern",
     option_text, FIELD(options.pattern_column)},
    {"delimiter", 0, "CHAR", "what separates cells: one character, or tab", option_text,
     FIELD(options.delimiter)},
    {"no-header", 0, NULL, "the first row of a table is a pattern too", option_flag,
     FIELD(options.no_header)},
    {0}};

option_group pattern_option_group(pattern_arguments *arguments) {
    return (option_group){"Patterns", pattern_specs, arguments};
}

option_group pattern_file_option_group(pattern_arguments *arguments) {
    return (option_group){"Pattern files", file_specs, arguments};
}

void pattern_arguments_free(pattern_arguments *arguments) {
    string_list_free(&arguments->sources);
}

bool pattern_arguments_any_file(const pattern_arguments *arguments,
                                bool (*is_wanted)(const char *path, const void *context),
                                const void *context) {
    const string_list *sources = &arguments->sources;
    for (size_t i = 0; i < sources->count; i += 2)
        if (sources->items[i][0] == 'f' && is_wanted(sources->items[i + 1], context))
            return true;
    return false;
}

bool pattern_arguments_check(const pattern_arguments *arguments) {
    const pattern_options *options = &arguments->options;
    if (arguments->set == NULL) {
        return arguments->sources.count > 0 ||
               complain("no patterns: give -e TEXT, -f FILE or --set NAME_OR_FILE");
    }
    if (arguments->sources.count > 0)
        return complain("--set cannot be combined with -e or -f");
    if (options->case_mode != TRAWL_CASE_EXACT || options->boundary != TRAWL_BOUNDARY_NONE ||
        options->normalize != PATTERN_NORMALIZE_NONE) {
        return complain("-i, --ascii-case, -w, -x and --normalize cannot change a compiled set; "
                        "give them to 'trawl compile'");
    }
    return true;
}

const char *pattern_arguments_set_name(const pattern_arguments *arguments) {
    return arguments->set == NULL || pattern_file_is_compiled(arguments->set) ? NULL
                                                                              : arguments->set;
}

static bool refuse_set_name(const char *name) {
    if (access(name, R_OK) == 0) {
        return complain("%s: not a compiled set in a regular file; for patterns or a pipe use -f",
                        text_show(name).text);
    }
    const char *cause = strerror(errno);
    return complain("%s: %s%s", text_show(name).text, cause,
                    strchr(name, '/') == NULL
                        ? "; a set on a server is for scan, replace and redact with --server"
                        : "");
}

static void print_warning(void *context, const char *message) {
    (void)context;
    complain("warning: %s", message);
}

static bool add_sources(pattern_reader *reader, const pattern_arguments *arguments) {
    bool ok = arguments->set == NULL || pattern_reader_add_file(reader, arguments->set);
    for (size_t i = 0; ok && i < arguments->sources.count; i += 2) {
        const char *value = arguments->sources.items[i + 1];
        if (arguments->sources.items[i][0] == 'e') {
            ok = pattern_reader_add_argument(reader, value);
        } else {
            progress_set_activity(strcmp(value, "-") == 0 ? NULL : "Reading patterns");
            ok = pattern_reader_add_file(reader, value);
        }
    }
    return ok;
}

trawl_list *pattern_arguments_read(const pattern_arguments *arguments) {
    if (!pattern_arguments_check(arguments))
        return NULL;
    if (pattern_arguments_set_name(arguments) != NULL) {
        refuse_set_name(arguments->set);
        return NULL;
    }
    pattern_options options = arguments->options;
    options.warn = print_warning;
    pattern_error error;
    pattern_reader *reader = pattern_reader_new(&options, &error);
    trawl_list *list = NULL;
    if (reader != NULL && add_sources(reader, arguments))
        list = pattern_reader_finish(reader);
    else if (reader != NULL)
        pattern_reader_free(reader);
    if (list == NULL)
        complain("%s", error.message);
    return list;
}
