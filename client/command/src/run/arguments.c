#include "run/arguments.h"

#include <unistd.h>

#include "base/files.h"
#include "base/progress.h"
#include "common/pattern_flags.h"
#include "common/text.h"
#include "input/walk.h"

#define FIELD(name) OPTION_FIELD(run_arguments, name)

static bool add_tag(const option_spec *option, const char *value, void *tags, failure *why) {
    if (value[0] == '\0' || !text_is_utf8(value, strlen(value))) {
        return fail_argument(why, "--%s takes UTF-8 text that is not empty, not '%s'", option->name,
                             text_show(value).text);
    }
    return string_list_add(tags, value, why);
}

static const option_spec tag_specs[] = {
    {"tag", 't', "TAG", "use only patterns that have this tag; repeat it to allow several", add_tag,
     FIELD(tags)},
    {"decode", 0, "json,url,html,ansi",
     "search the text as if these escapes were decoded; offsets stay those of the input",
     option_decodings, FIELD(decode)},
    {0}};

static const option_spec input_specs[] = {
    {"raw", 0, NULL, "take the bytes as they are, without decoding gzip, UTF-16 or UTF-32",
     option_flag, FIELD(raw)},
    {"threads", 'j', "N", "work on up to N files at once; by default one for each CPU",
     option_count, FIELD(threads)},
    {"no-progress", 0, NULL, PROGRESS_OPTION_HELP, option_flag, FIELD(no_progress)},
    {0}};

option_group tag_option_group(run_arguments *arguments) {
    return (option_group){"Matching", tag_specs, arguments};
}

option_group input_option_group(run_arguments *arguments) {
    return (option_group){"Input", input_specs, arguments};
}

static bool is_standard_input(const char *path, const void *unused) {
    (void)unused;
    struct stat named, standard;
    return path_is_standard(path) ||
           (stat(path, &named) == 0 && fstat(STDIN_FILENO, &standard) == 0 &&
            S_ISFIFO(named.st_mode) && file_is_same(&named, &standard));
}

static bool prepare_operands(run_arguments *arguments) {
    string_list *operands = &arguments->operands;
    failure why = {0};
    if (operands->count == 0 && !string_list_add(operands, "-", &why))
        return complain("%s", why.message);
    if (pattern_arguments_count_files(&arguments->patterns, is_standard_input, NULL) > 0) {
        for (size_t i = 0; i < operands->count; i++) {
            if (is_standard_input(operands->items[i], NULL)) {
                return complain("standard input cannot hold both the patterns (-f -) and the "
                                "text; name a file to read");
            }
        }
    }
    arguments->input_estimate = walk_estimate(operands);
    return true;
}

bool run_arguments_prepare(run_arguments *arguments, const backend *matcher, const void *settings) {
    if (matcher == NULL || !pattern_arguments_check(&arguments->patterns) ||
        !prepare_operands(arguments))
        return false;
    if (!arguments->no_progress)
        progress_start();
    set_request request = {.connection = &arguments->connection, .settings = settings};
    return open_set_init(&arguments->set, matcher, &arguments->patterns, request) &&
           open_set_check_tags(&arguments->set, &arguments->tags);
}

void run_arguments_free(run_arguments *arguments) {
    progress_stop();
    open_set_close(&arguments->set);
    pattern_arguments_free(&arguments->patterns);
    string_list_free(&arguments->tags);
    string_list_free(&arguments->operands);
}
