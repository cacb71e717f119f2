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

static const option_spec matching_specs[] = {
    {"tag", 't', "TAG", "use only patterns that have this tag; repeat it to allow several", add_tag,
     FIELD(tags)},
    {"decode", 0, "json,url,html,ansi",
     "search the text as if these escapes were decoded; offsets stay those of the input",
     option_decodings, FIELD(decode)},
    {0}};

const option_spec run_work_specs[] = {
    {"threads", 'j', "N", "use up to N threads; by default one for each CPU", option_count,
     FIELD(threads)},
    {"no-progress", 0, NULL, PROGRESS_OPTION_HELP, option_flag, FIELD(no_progress)},
    {0}};

option_group matching_option_group(run_arguments *arguments) {
    return (option_group){"Matching", matching_specs, arguments};
}

static bool is_standard_input(const char *path, const void *unused) {
    (void)unused;
    struct stat named, standard;
    return path_is_standard(path) ||
           (stat(path, &named) == 0 && fstat(STDIN_FILENO, &standard) == 0 &&
            S_ISFIFO(named.st_mode) && file_is_same(&named, &standard));
}

static bool check_standard_input(const run_arguments *arguments) {
    if (pattern_arguments_count_files(&arguments->patterns, is_standard_input, NULL) == 0)
        return true;
    for (size_t i = 0; i < arguments->operands.count; i++)
        if (is_standard_input(arguments->operands.items[i], NULL))
            return complain("standard input cannot hold both the patterns (-f -) and the text; "
                            "name a file to read");
    return true;
}

bool run_arguments_begin(run_arguments *arguments) {
    string_list *operands = &arguments->operands;
    failure why = {0};
    if (!input_settings_check(&arguments->reading, &why) ||
        (operands->count == 0 && !string_list_add(operands, "-", &why)))
        return complain("%s", why.message);
    arguments->input_estimate = walk_estimate(operands);
    if (!arguments->no_progress)
        progress_start();
    return true;
}

static set_request request_of(const run_arguments *arguments, const void *settings) {
    bool is_plain_scan = arguments->tags.count == 0 && arguments->decode == 0;
    return (set_request){.connection = &arguments->connection,
                         .settings = settings,
                         .may_prune = arguments->wants_only_lines && is_plain_scan};
}

bool run_arguments_open_list(run_arguments *arguments, const backend *matcher, trawl_list *list) {
    set_request request = request_of(arguments, NULL);
    return open_set_of_list(&arguments->set, matcher, list, request) &&
           open_set_check_tags(&arguments->set, &arguments->tags);
}

bool run_arguments_prepare(run_arguments *arguments, const backend *matcher, const void *settings) {
    set_request request = request_of(arguments, settings);
    return matcher != NULL && pattern_arguments_check(&arguments->patterns) &&
           run_arguments_begin(arguments) && check_standard_input(arguments) &&
           open_set_init(&arguments->set, matcher, &arguments->patterns, request) &&
           open_set_check_tags(&arguments->set, &arguments->tags);
}

trawl_scan_options run_scan_options(const run_arguments *arguments) {
    trawl_scan_options options = TRAWL_SCAN_OPTIONS_INIT;
    options.tags = arguments->tags.items;
    options.tag_count = arguments->tags.count;
    options.decode = arguments->decode;
    return options;
}

void run_arguments_free(run_arguments *arguments) {
    progress_stop();
    open_set_close(&arguments->set);
    pattern_arguments_free(&arguments->patterns);
    name_rules_free(&arguments->walking.rules);
    string_list_free(&arguments->tags);
    string_list_free(&arguments->operands);
}
