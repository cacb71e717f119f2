#include "grep/arguments.h"

#include <errno.h>
#include <inttypes.h>
#include <strings.h>

#include "common/pattern_flags.h"
#include "common/text.h"

#define FIELD(name) OPTION_FIELD(grep_arguments, name)
#define SETTING(name) FIELD(settings.name)
#define WHOLE .offset = 0

static const char about[] =
    "Print the lines that hold any of the patterns, as 'grep -F' does in a UTF-8\n"
    "locale: the flags, the output and the exit status are GNU grep's. Without -e, -f\n"
    "or --set, the first operand holds the patterns, one a line.\n"
    "\n"
    "With one of Trawl's own pattern flags, such as --loose or --format, patterns are\n"
    "read and matched as by 'trawl scan'.\n"
    "\n"
    "The exit status is 0 if a line is selected, 1 if none is, and 2 on an error.\n";

static const char examples[] = "trawl grep -n password src/config.py\n"
                               "trawl grep -rliw -f names.txt --include '*.txt' mail/\n"
                               "trawl grep -C2 --indicators -f feed.txt access.log\n"
                               "trawl grep --decompress -c 'Out of memory' syslog.2.gz\n";

/* For an enum or an int: stores what the row has in `least`. */
static bool set_constant(const option_spec *option, const char *value, void *field, failure *why) {
    (void)value;
    (void)why;
    int constant = (int)option->least;
    memcpy(field, &constant, sizeof constant);
    return true;
}

static bool set_whole_word(const option_spec *option, const char *value, void *options,
                           failure *why) {
    (void)option;
    return pattern_flag_set(options, "whole-word", value, why);
}

static bool refuse_expressions(const option_spec *option, const char *value, void *field,
                               failure *why) {
    (void)value;
    (void)field;
    return fail_argument(
        why,
        "-%c (--%s) asks for regular expressions, but Trawl matches fixed strings "
        "only, as grep -F does; give each alternative with its own -e, or use grep",
        option->letter, option->name);
}

/* As GNU grep reads numbers: one that is too large is the largest. */
static bool read_integer(const option_spec *option, const char *value, intmax_t *number,
                         failure *why) {
    char *end;
    *number = strtoimax(value, &end, 10);
    return (end != value && *end == '\0') ||
           fail_argument(why, "--%s takes a whole number, not '%s'", option->name,
                         text_show(value).text);
}

static bool set_context(const option_spec *option, const char *value, void *field, failure *why) {
    intmax_t lines;
    if (!read_integer(option, value, &lines, why))
        return false;
    *(uint64_t *)field = (uint64_t)lines;
    return lines >= 0 || fail_argument(why, "--%s takes a number of lines from 0 up, not '%s'",
                                       option->name, text_show(value).text);
}

static bool set_max_count(const option_spec *option, const char *value, void *field, failure *why) {
    intmax_t lines;
    if (!read_integer(option, value, &lines, why))
        return false;
    *(uint64_t *)field = lines < 0 ? UINT64_MAX : (uint64_t)lines;
    return true;
}

static bool set_color(const option_spec *option, const char *value, void *field, failure *why) {
    static const char *const words[][3] = {[COLOR_CHOICE_AUTO] = {"auto", "tty", "if-tty"},
                                           [COLOR_CHOICE_ALWAYS] = {"always", "yes", "force"},
                                           [COLOR_CHOICE_NEVER] = {"never", "no", "none"}};
    const char *word = value != NULL ? value : "auto";
    for (size_t choice = 0; choice < sizeof words / sizeof words[0]; choice++) {
        for (size_t i = 0; i < sizeof words[0] / sizeof words[0][0]; i++) {
            if (strcasecmp(word, words[choice][i]) == 0) {
                *(color_choice *)field = (color_choice)choice;
                return true;
            }
        }
    }
    return fail_argument(why, "--%s takes one of auto|always|never, not '%s'", option->name,
                         text_show(word).text);
}

static bool set_devices(const option_spec *option, const char *value, void *field, failure *why) {
    int position = 0;
    bool is_known = option_choice(option, value, &position, why);
    *(bool *)field = position == 1;
    return is_known;
}

static bool follow_links(const option_spec *option, const char *value, void *field, failure *why) {
    grep_arguments *arguments = field;
    arguments->folders = FOLDERS_RECURSE;
    return option_flag(option, value, &arguments->run.walking.follows_links, why);
}

static bool exclude_from(const option_spec *option, const char *path, void *field, failure *why) {
    (void)option;
    grep_arguments *arguments = field;
    byte_buffer text = {0};
    int error = path_is_standard(path) ? byte_buffer_append_file(&text, STDIN_FILENO, SIZE_MAX)
                                       : byte_buffer_append_path(&text, path, SIZE_MAX);
    byte_buffer_append_char(&text, '\0');
    if (error != 0 || text.failed || !string_list_add(&arguments->owned, text.data, why)) {
        byte_buffer_free(&text);
        return fail_system(why, error != 0 ? error : ENOMEM, "read", path);
    }
    const option_group groups[] = {{"", walk_rule_specs, &arguments->run.walking}, {0}};
    char *rest;
    for (char *glob = strtok_r(text.data, "\r\n", &rest); glob != NULL;
         glob = strtok_r(NULL, "\r\n", &rest))
        if (!options_set(groups, "exclude", glob, why))
            return false;
    return true;
}

static const option_spec pattern_specs[] = {
    {"regexp", 'e', "TEXT", "patterns, one a line; can be repeated", pattern_source_add,
     FIELD(run.patterns.sources)},
    {"file", 'f', "FILE", "a file of patterns, one a line; - is standard input; can be repeated",
     pattern_source_add, FIELD(run.patterns.sources)},
    {"fixed-strings", 'F', NULL, "patterns are literal, as they always are", option_flag,
     FIELD(is_ignored)},
    {"word-regexp", 0, NULL, "the same as -w", set_whole_word, FIELD(run.patterns.options)},
    {"line-regexp", 0, NULL, "the same as -x", set_constant, FIELD(run.patterns.options.boundary),
     .least = TRAWL_BOUNDARY_LINE},
    {"no-ignore-case", 0, NULL, "undo an earlier -i", set_constant,
     FIELD(run.patterns.options.case_mode), .least = TRAWL_CASE_EXACT},
    {"", 'y', NULL, NULL, set_constant, FIELD(run.patterns.options.case_mode),
     .least = TRAWL_CASE_UNICODE},
    {"extended-regexp", 'E', NULL, NULL, refuse_expressions, WHOLE},
    {"basic-regexp", 'G', NULL, NULL, refuse_expressions, WHOLE},
    {"perl-regexp", 'P', NULL, NULL, refuse_expressions, WHOLE},
    {0}};

static const option_spec matching_specs[] = {
    {"invert-match", 'v', NULL, "select the lines that do not match", option_flag,
     SETTING(inverts)},
    {"max-count", 'm', "N", "leave each input after N selected lines", set_max_count,
     SETTING(max_count)},
    {"null-data", 'z', NULL, "lines end in NUL, in the input and the output", option_flag,
     FIELD(nul_data)},
    {0}};

static const option_spec output_specs[] = {
    {"count", 'c', NULL, "print only the number of selected lines in each input", option_flag,
     FIELD(counts)},
    {"files-with-matches", 'l', NULL, "print only the names of inputs with a selected line",
     set_constant, SETTING(output), .least = GREP_MATCHING_FILES},
    {"files-without-match", 'L', NULL, "print only the names of the other inputs", set_constant,
     SETTING(output), .least = GREP_OTHER_FILES},
    {"only-matching", 'o', NULL, "print each match on a line of its own", option_flag,
     SETTING(only_matching)},
    {"quiet", 'q', NULL, "print nothing, and stop at the first selected line", option_flag,
     FIELD(quiet)},
    {"silent", 0, NULL, NULL, option_flag, FIELD(quiet)},
    {"no-messages", 's', NULL, "say nothing of files that cannot be read", option_flag,
     FIELD(hides_errors)},
    {"line-number", 'n', NULL, "number the lines", option_flag, SETTING(shows_line_numbers)},
    {"byte-offset", 'b', NULL, "show the offset of each line, or with -o of each match",
     option_flag, SETTING(shows_byte_offsets)},
    {"with-filename", 'H', NULL, "show the name even of a single input", set_constant,
     SETTING(paths), .least = PATHS_ALWAYS},
    {"no-filename", 'h', NULL, "never show the name", set_constant, SETTING(paths),
     .least = PATHS_NEVER},
    {"label", 0, "NAME", "what to call standard input", option_text, FIELD(label)},
    {"null", 'Z', NULL, "end each name with NUL", option_flag, SETTING(ends_names_with_nul)},
    {"initial-tab", 'T', NULL, "line the text up with a tab", option_flag,
     SETTING(aligns_with_tab)},
    {"color", 0, "[WHEN]", "auto (without WHEN), always or never; GREP_COLORS sets the colours",
     set_color, FIELD(color)},
    {"colour", 0, "[WHEN]", NULL, set_color, FIELD(color)},
    {"line-buffered", 0, NULL, "changes nothing: lines are never held back", option_flag,
     FIELD(is_ignored)},
    {"version", 'V', NULL, "show the version", option_flag, FIELD(wants_version)},
    {0}};

static const option_spec context_specs[] = {
    {"after-context", 'A', "N", "also print N lines after each selected one", set_context,
     FIELD(after)},
    {"before-context", 'B', "N", "also print N lines before it", set_context, FIELD(before)},
    {"context", 'C', "N", "both; -2 is short for -C2", set_context, FIELD(around)},
    {"", OPTION_DIGITS, "N", NULL, set_context, FIELD(around)},
    {"group-separator", 0, "TEXT", "the line between groups; default --", option_text,
     SETTING(group_separator)},
    {"no-group-separator", 0, NULL, "print none", option_text, SETTING(group_separator)},
    {0}};

static const option_spec input_specs[] = {
    {"recursive", 'r', NULL, "read the files below folders; by default the current one",
     set_constant, FIELD(folders), .least = FOLDERS_RECURSE},
    {"dereference-recursive", 'R', NULL, "the same, and follow every link", follow_links, WHOLE},
    {"directories", 'd', "read|recurse|skip", "what to do with a folder", option_choice,
     FIELD(folders)},
    {"devices", 'D', "read|skip", "what to do with a device or a pipe", set_devices,
     SETTING(skips_devices)},
    {"binary-files", 0, "binary|text|without-match",
     "only say that a binary file matches (the default), print its lines, or skip it",
     option_choice, SETTING(binary)},
    {"text", 'a', NULL, "the same as --binary-files=text", set_constant, SETTING(binary),
     .least = BINARY_IS_TEXT},
    {"", 'I', NULL, "the same as --binary-files=without-match", set_constant, SETTING(binary),
     .least = BINARY_NEVER_MATCHES},
    {"binary", 'U', NULL, NULL, option_flag, FIELD(is_ignored)},
    {"exclude-from", 0, "FILE", "an --exclude for each line of the file", exclude_from, WHOLE},
    {"decompress", 0, NULL,
     "read compressed files, archives, UTF-16 and UTF-32 as 'trawl scan' does", option_flag,
     FIELD(decompress)},
    {0}};

bool grep_arguments_parse(grep_arguments *arguments, int argc, char **argv, int *status) {
    *arguments = (grep_arguments){.settings = {.max_count = UINT64_MAX, .group_separator = "--"},
                                  .before = CONTEXT_NOT_GIVEN,
                                  .after = CONTEXT_NOT_GIVEN,
                                  .around = CONTEXT_NOT_GIVEN,
                                  .color = COLOR_CHOICE_NEVER};
    run_arguments *run = &arguments->run;
    const option_group groups[] = {{"Patterns", pattern_specs, arguments},
                                   pattern_meaning_group(&run->patterns),
                                   pattern_set_group(&run->patterns),
                                   {"Matching", matching_specs, arguments},
                                   matching_option_group(run),
                                   {"Output", output_specs, arguments},
                                   {"Context", context_specs, arguments},
                                   {"Input", input_specs, arguments},
                                   INPUT_OPTION_GROUPS(run),
                                   pattern_file_option_group(&run->patterns),
                                   connection_option_group(&run->connection),
                                   {0}};
    const command_syntax syntax = {
        "grep",           "[OPTIONS] PATTERNS [FILE|DIR|-]...", about, examples,
        .groups = groups, .allows_abbreviations = true};
    return options_parse(&syntax, argc, argv, &run->operands, status);
}

void grep_arguments_free(grep_arguments *arguments) {
    run_arguments_free(&arguments->run);
    for (size_t i = 0; i < arguments->owned.count; i++)
        free((void *)arguments->owned.items[i]);
    string_list_free(&arguments->owned);
}
