/* trawl replace and trawl redact */
#include <signal.h>
#include <unistd.h>

#include "commands/subcommands.h"
#include "report/reporters.h"
#include "rewrite/file_reporter.h"
#include "run/run.h"

#define FIELD(name) OPTION_FIELD(trawl_rewrite_options, name)

#define SHARED_ABOUT                                                                               \
    "PATTERNS is one or more of -e and -f, or --set. Compressed input, UTF-16 and\n"               \
    "UTF-32 are decoded first, and come out as plain UTF-8. With --output-dir or\n"                \
    "--in-place each input becomes a file instead, compressed as it was. The exit\n"               \
    "status is 0 whether or not anything matched, and 2 on an error.\n"

typedef struct file_arguments {
    const char *output_folder;
    bool in_place;
} file_arguments;

static const option_spec file_specs[] = {
    {"output-dir", 0, "DIR", "write each file, and what lies below each folder, into this folder",
     option_name, OPTION_FIELD(file_arguments, output_folder)},
    {"in-place", 0, NULL, "replace each file that has a match, in one step", option_flag,
     OPTION_FIELD(file_arguments, in_place)},
    {0}};

static bool set_replacement(const option_spec *option, const char *value, void *field,
                            failure *why) {
    (void)option;
    (void)why;
    trawl_rewrite_options *options = field;
    options->replacement = value;
    options->replacement_size = strlen(value);
    return true;
}

static const option_spec replace_specs[] = {
    {"replacement", 'r', "TEXT",
     "for patterns that have no replacement of their own; may be empty; without it their matches "
     "stay",
     set_replacement, .offset = 0},
    {"mode", 0, "longest|first",
     "of the matches that start leftmost, replace the longest (the default) or the first in the "
     "list",
     option_choice, FIELD(action)},
    {0}};

static const command_syntax replace_syntax = {
    .name = "replace",
    .about = "Copy the inputs to standard output, replacing each match. A pattern's\n"
             "replacement comes from the replacement column of its file, or from -r.\n"
             "\n" SHARED_ABOUT,
    .examples = "trawl replace -w -e colour -r color < draft.txt > final.txt\n"
                "trawl replace -f glossary.csv chapter.txt\n"
                "trawl replace -i -f filler-words.txt -r '' talk.txt\n"};

static const option_spec redact_specs[] = {
    {"mask", 0, "TEXT", "what to write in place of matches; default *", set_replacement,
     .offset = 0},
    {"masking", 0, "bytes|characters|runs",
     "write the mask once for each byte (the default), each character, or each run of matches",
     option_choice, FIELD(masking)},
    {0}};

static const command_syntax redact_syntax = {
    .name = "redact",
    .about = "Copy the inputs to standard output, masking every match. Overlapping matches\n"
             "are all masked, so no fragment of one survives.\n"
             "\n" SHARED_ABOUT,
    .examples = "trawl redact -f secrets.txt < raw.log > clean.log\n"
                "trawl redact -i -w -f names.txt --mask '[name]' --masking runs notes.txt\n"
                "trawl redact -f secrets.txt --decode json --output-dir clean logs/\n"
                "tail -f app.log | trawl redact --server localhost:7411 --set tokens\n"};

/* Copying the input unchanged is never what was meant. */
static bool check_replacements(const trawl_rewrite_options *options, const open_set *set) {
    return options->action == TRAWL_ACTION_REDACT || options->replacement != NULL ||
           !open_set_lacks_replacements(set) ||
           complain("no pattern has a replacement: give -r TEXT, or a .csv, .tsv or .jsonl file "
                    "with a replacement column");
}

static run_result rewrite_to_files(run_plan plan, run_arguments *given, const char *folder) {
    /* A file that outgrows the process's limit is then an error like a full disk. */
    signal(SIGXFSZ, SIG_IGN);
    destinations places = {.folder_path = folder};
    const file_settings settings = {&places};
    plan.report = &file_reporter;
    plan.settings = &settings;
    run_result result = {.failed = true};
    failure why = {0};
    if (destinations_open(&places, &given->operands, &why))
        result = run_inputs(&plan, given);
    else
        complain("%s", why.message);
    destinations_close(&places);
    return result;
}

static run_result rewrite_to_output(run_plan plan, run_arguments *given) {
    const report_settings settings = {.for_terminal = isatty(STDOUT_FILENO)};
    plan.report = &rewrite_reporter;
    plan.settings = &settings;
    plan.can_split = list_traits_of(given->set.list, given->decode).stays_in_lines;
    return run_inputs(&plan, given);
}

static int rewrite_inputs(run_arguments *given, const file_arguments *files,
                          trawl_rewrite_options *options) {
    options->decode = given->decode;
    options->tags = given->tags.items;
    options->tag_count = given->tags.count;
    const run_plan plan = {.set = &given->set, .rewrite = options};
    run_result result = files->in_place || files->output_folder != NULL
                            ? rewrite_to_files(plan, given, files->output_folder)
                            : rewrite_to_output(plan, given);
    return result.failed || result.missed_input ? EXIT_TROUBLE : EXIT_OK;
}

static bool check_files(const file_arguments *files) {
    return !files->in_place || files->output_folder == NULL ||
           complain("--in-place cannot be combined with --output-dir");
}

static int rewrite_main(command_syntax syntax, const option_spec *specs, trawl_action action,
                        int argc, char **argv) {
    run_arguments given = {0};
    file_arguments files = {0};
    trawl_rewrite_options options = TRAWL_REWRITE_OPTIONS_INIT;
    options.action = action;
    const option_group groups[] = {PATTERN_OPTION_GROUPS(&given.patterns),
                                   matching_option_group(&given),
                                   {"Output", specs, &options},
                                   {"Output", file_specs, &files},
                                   INPUT_OPTION_GROUPS(&given),
                                   pattern_file_option_group(&given.patterns),
                                   connection_option_group(&given.connection),
                                   {0}};
    syntax.operands = RUN_USAGE;
    syntax.groups = groups;
    int status = EXIT_TROUBLE;
    if (options_parse(&syntax, argc, argv, &given.operands, &status) && check_files(&files) &&
        run_arguments_prepare(&given, backend_choose(&given.connection), NULL) &&
        check_replacements(&options, &given.set))
        status = rewrite_inputs(&given, &files, &options);
    run_arguments_free(&given);
    return status;
}

int replace_main(int argc, char **argv) {
    return rewrite_main(replace_syntax, replace_specs, TRAWL_ACTION_REPLACE, argc, argv);
}

int redact_main(int argc, char **argv) {
    return rewrite_main(redact_syntax, redact_specs, TRAWL_ACTION_REDACT, argc, argv);
}
