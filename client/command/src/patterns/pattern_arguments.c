#include "patterns/pattern_arguments.h"

#include <errno.h>
#include <unistd.h>

#include "base/messages.h"
#include "base/progress.h"
#include "common/pattern_flags.h"
#include "common/text.h"

#define FIELD(name) OPTION_FIELD(pattern_arguments, name)

bool pattern_source_add(const option_spec *option, const char *value, void *sources, failure *why) {
    bool is_file = strstr(option->name, "file") != NULL;
    return string_list_add(sources, is_file ? "f" : "e", why) &&
           string_list_add(sources, value, why);
}

static bool set_once(const option_spec *option, const char *value, void *field, failure *why) {
    if (*(const char **)field != NULL)
        return fail_argument(why, "--%s can be given only once", option->name);
    return option_text(option, value, field, why);
}

static const option_spec source_specs[] = {
    {"pattern", 'e', "TEXT", "a pattern; can be repeated", pattern_source_add, FIELD(sources)},
    {"file", 'f', "FILE",
     "a file of patterns: one a line, or .csv, .tsv or .jsonl; - is standard input; can be "
     "repeated",
     pattern_source_add, FIELD(sources)},
    {0}};

static const option_spec set_specs[] = {
    {"set", 0, "NAME_OR_FILE", "a compiled set: a file, or where --server applies a name or id",
     set_once, FIELD(set)},
    {"except", 0, "TEXT", "drop the matches that lie inside this text; can be repeated",
     pattern_source_add, FIELD(exceptions)},
    {"except-file", 0, "FILE", "a file of such exceptions, read as -f is; can be repeated",
     pattern_source_add, FIELD(exceptions)},
    {0}};

option_group pattern_source_group(pattern_arguments *arguments) {
    return (option_group){"Patterns", source_specs, arguments};
}

option_group pattern_set_group(pattern_arguments *arguments) {
    return (option_group){"Patterns", set_specs, arguments};
}

option_group pattern_meaning_group(pattern_arguments *arguments) {
    return (option_group){"Patterns", pattern_meaning_specs, &arguments->options};
}

option_group pattern_file_option_group(pattern_arguments *arguments) {
    return (option_group){"Pattern files", pattern_file_specs, &arguments->options};
}

void pattern_arguments_free(pattern_arguments *arguments) {
    string_list_free(&arguments->sources);
    string_list_free(&arguments->exceptions);
}

size_t pattern_arguments_count_files(const pattern_arguments *arguments,
                                     bool (*is_wanted)(const char *path, const void *context),
                                     const void *context) {
    const string_list *lists[] = {&arguments->sources, &arguments->exceptions};
    size_t count = 0;
    for (size_t list = 0; list < sizeof lists / sizeof lists[0]; list++)
        for (size_t i = 0; i < lists[list]->count; i += 2)
            count += pattern_source_is_file(lists[list], i) &&
                     is_wanted(lists[list]->items[i + 1], context);
    return count;
}

static bool is_dash(const char *path, const void *unused) {
    (void)unused;
    return strcmp(path, "-") == 0;
}

bool pattern_arguments_check(const pattern_arguments *arguments) {
    if (arguments->exceptions.count > 0 &&
        pattern_arguments_count_files(arguments, is_dash, NULL) > 1)
        return complain("standard input can hold only one of the files of -f and --except-file");
    if (arguments->set == NULL)
        return arguments->sources.count > 0 ||
               complain("no patterns: give -e TEXT, -f FILE or --set NAME_OR_FILE");
    if (arguments->sources.count > 0)
        return complain("--set cannot be combined with -e or -f");
    const char *flag = arguments->exceptions.count > 0
                           ? "--except"
                           : pattern_flag_with_meaning(&arguments->options);
    return flag == NULL ||
           complain("%s cannot change a compiled set; give it to 'trawl compile'", flag);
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
                        ? "; a set on a server is for scan, grep, replace and redact with --server"
                        : "");
}

static void print_warning(void *context, const char *message) {
    (void)context;
    complain("warning: %s", message);
}

static bool add_sources(pattern_reader *reader, const string_list *sources) {
    bool ok = true;
    for (size_t i = 0; ok && i < sources->count; i += 2) {
        const char *value = sources->items[i + 1];
        if (pattern_source_is_file(sources, i)) {
            progress_set_activity(is_dash(value, NULL) ? NULL : "Reading patterns");
            ok = pattern_reader_add_file(reader, value);
        } else {
            ok = pattern_reader_add_argument(reader, value);
        }
    }
    return ok;
}

static bool add_all(pattern_reader *reader, const pattern_arguments *arguments) {
    if (arguments->set != NULL)
        return pattern_reader_add_file(reader, arguments->set);
    if (!add_sources(reader, &arguments->sources))
        return false;
    pattern_reader_begin_exceptions(reader);
    return add_sources(reader, &arguments->exceptions);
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
    failure error = {0};
    pattern_reader *reader = pattern_reader_new(&options, &error);
    trawl_list *list = NULL;
    if (reader != NULL && add_all(reader, arguments))
        list = pattern_reader_finish(reader);
    else if (reader != NULL)
        pattern_reader_free(reader);
    if (list == NULL)
        complain("%s", error.message);
    return list;
}
