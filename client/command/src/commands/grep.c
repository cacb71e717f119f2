/* trawl grep */
#include "base/files.h"
#include "commands/subcommands.h"
#include "commands/version.h"
#include "grep/arguments.h"
#include "grep/characters.h"
#include "grep/patterns.h"
#include "grep/reporter.h"
#include "run/run.h"

/* Without -e, -f and --set, the first operand is the patterns. */
static bool take_pattern_operand(run_arguments *run) {
    string_list *operands = &run->operands;
    if (run->patterns.sources.count > 0 || run->patterns.set != NULL)
        return true;
    if (operands->count == 0)
        return complain(
            "no patterns: give them first, or with -e, -f or --set; see 'trawl grep --help'");
    failure why = {0};
    const option_spec as_option = {.name = "regexp"};
    if (!pattern_source_add(&as_option, operands->items[0], &run->patterns.sources, &why))
        return complain("%s", why.message);
    memmove(operands->items, operands->items + 1, --operands->count * sizeof *operands->items);
    return true;
}

static bool choose_inputs(grep_arguments *given) {
    run_arguments *run = &given->run;
    bool recurses = given->folders == FOLDERS_RECURSE;
    run->walking.stays_out_of_folders = !recurses;
    run->walking.keeps_folder_order = true;
    run->walking.hides_dot = recurses && run->operands.count == 0;
    failure why = {0};
    if (run->walking.hides_dot && !string_list_add(&run->operands, ".", &why))
        return complain("%s", why.message);
    given->settings.skips_folders = given->folders == FOLDERS_SKIP;
    bool reads_bytes = !given->decompress && !run->reading.tar;
    given->settings.warns_of_packing = reads_bytes && !run->reading.raw && !given->hides_errors;
    run->reading.raw |= reads_bytes;
    return true;
}

static bool open_plain_patterns(run_arguments *run, const backend *matcher, grep_rules *rules) {
    bool ok = run_arguments_begin(run) &&
              run_arguments_open_list(run, matcher, grep_patterns_read(&run->patterns, rules));
    rules->list = run->set.list;
    return ok;
}

static bool open_patterns(grep_arguments *given, const backend *matcher) {
    run_arguments *run = &given->run;
    grep_rules *rules = &given->settings.rules;
    rules->line_end = given->nul_data ? '\0' : '\n';
    run->wants_only_lines = !given->settings.only_matching && given->color == COLOR_CHOICE_NEVER &&
                            run->patterns.options.boundary == TRAWL_BOUNDARY_NONE;
    if (grep_patterns_are_plain(&run->patterns) && run->decode == 0)
        return open_plain_patterns(run, matcher, rules);
    /* The engine's lines end in LF. */
    pattern_options *options = &run->patterns.options;
    if (given->nul_data && options->boundary == TRAWL_BOUNDARY_LINE && run->patterns.set == NULL) {
        options->boundary = TRAWL_BOUNDARY_NONE;
        rules->whole_lines = true;
    }
    return grep_patterns_split(&run->patterns, &given->owned) &&
           run_arguments_prepare(run, matcher, NULL);
}

static bool output_is_discarded(void) {
    struct stat standard, null;
    return fstat(STDOUT_FILENO, &standard) == 0 && S_ISCHR(standard.st_mode) &&
           stat("/dev/null", &null) == 0 && file_is_same(&standard, &null);
}

static uint64_t context_lines(uint64_t one_side, uint64_t around) {
    uint64_t lines = one_side != CONTEXT_NOT_GIVEN ? one_side : around;
    return lines != CONTEXT_NOT_GIVEN ? lines : 0;
}

/* -q wins over -l and -L, and those over -c. */
static void weigh_output_flags(grep_arguments *given) {
    grep_settings *settings = &given->settings;
    settings->output_is_discarded = !given->quiet && output_is_discarded();
    if (given->quiet || settings->output_is_discarded)
        settings->output = GREP_NOTHING;
    else if (given->counts && settings->output == GREP_LINES)
        settings->output = GREP_COUNTS;
    bool has_many_inputs = given->run.operands.count > 1 ||
                           (given->folders == FOLDERS_RECURSE && given->run.input_estimate > 1);
    if (settings->paths == PATHS_OF_MEMBERS && has_many_inputs)
        settings->paths = PATHS_ALWAYS;
    settings->for_terminal = isatty(STDOUT_FILENO);
    if (given->color == COLOR_CHOICE_ALWAYS ||
        (given->color == COLOR_CHOICE_AUTO && getenv("TERM") != NULL &&
         terminal_takes_escapes(STDOUT_FILENO)))
        settings->colors = grep_colors_from_environment();
    if (settings->output != GREP_LINES)
        return;
    settings->has_context = given->before != CONTEXT_NOT_GIVEN ||
                            given->after != CONTEXT_NOT_GIVEN || given->around != CONTEXT_NOT_GIVEN;
    settings->lines_before = context_lines(given->before, given->around);
    settings->lines_after = context_lines(given->after, given->around);
}

/* GNU grep then reads no input, and so reports neither counts nor missing files. */
static bool selects_nothing(const grep_settings *settings) {
    const grep_rules *rules = &settings->rules;
    if (settings->max_count == 0)
        return true;
    if (rules->list == NULL || trawl_list_count(rules->list) > 0)
        return false;
    if (!rules->has_empty_pattern)
        return !settings->inverts;
    return settings->inverts && !rules->whole_words && !rules->whole_lines;
}

static run_result search(grep_arguments *given) {
    grep_settings *settings = &given->settings;
    grep_rules *rules = &settings->rules;
    const run_arguments *run = &given->run;
    list_traits traits = list_traits_of(run->set.list, run->decode);
    rules->may_span_lines |= !traits.stays_in_lines || given->nul_data;
    /* Skimming splits at LF. */
    traits.can_skim &= !given->nul_data;
    trawl_scan_options options = run_scan_options(run);
    options.mode = grep_rules_drop_matches(rules) ? TRAWL_MODE_ALL : TRAWL_MODE_LONGEST;
    bool prints_lines = settings->output == GREP_LINES;
    bool needs_one_line = given->quiet || settings->output == GREP_MATCHING_FILES ||
                          settings->output == GREP_OTHER_FILES;
    const run_plan plan = {
        .set = &run->set,
        .scan = &options,
        .report = &grep_reporter,
        .settings = settings,
        .traits = traits,
        .limit = needs_one_line ? 1 : 0,
        .stops_at_first = given->quiet,
        .one_per_line_will_do = !grep_shows_matches(settings),
        .counts_lines = prints_lines && settings->shows_line_numbers,
        .lines_end_in_nul = given->nul_data,
        .can_split = run->decode == 0 && settings->max_count == UINT64_MAX &&
                     !settings->has_context && !settings->aligns_with_tab,
        .can_read_output_file = !prints_lines || settings->max_count <= 1,
        .hides_unreadable = given->hides_errors,
        .standard_input_name = given->label,
    };
    return run_inputs(&plan, &given->run);
}

static int grep(grep_arguments *given) {
    if (given->wants_version)
        return print_version();
    const backend *matcher = backend_choose(&given->run.connection);
    characters_init();
    if (matcher == NULL || !take_pattern_operand(&given->run) || !choose_inputs(given) ||
        !open_patterns(given, matcher))
        return EXIT_TROUBLE;
    weigh_output_flags(given);
    if (selects_nothing(&given->settings) && given->settings.output != GREP_OTHER_FILES)
        return EXIT_NO_MATCH;
    grep_history history = {0};
    given->settings.history = &history;
    run_result result = search(given);
    given->settings.history = NULL;
    return run_exit_status(result, given->quiet);
}

int grep_main(int argc, char **argv) {
    grep_arguments given;
    int status = EXIT_TROUBLE;
    if (grep_arguments_parse(&given, argc, argv, &status))
        status = grep(&given);
    grep_arguments_free(&given);
    return status;
}
