/* trawl scan */
#include "base/terminal.h"
#include "commands/scan_arguments.h"
#include "commands/subcommands.h"
#include "report/reporters.h"
#include "run/run.h"

static bool wants_color(const scan_arguments *given) {
    if (given->json || given->csv || given->count)
        return false;
    if (given->color != COLOR_CHOICE_AUTO)
        return given->color == COLOR_CHOICE_ALWAYS;
    const char *no_color = getenv("NO_COLOR");
    return (no_color == NULL || no_color[0] == '\0') && terminal_takes_escapes(STDOUT_FILENO);
}

static path_showing choose_paths(const scan_arguments *given) {
    if (given->no_filename || given->count)
        return PATHS_NEVER;
    bool has_one_input = given->run.input_estimate == 1 && !given->with_filename;
    return given->lines && has_one_input ? PATHS_OF_MEMBERS : PATHS_ALWAYS;
}

static report_settings choose_settings(const scan_arguments *given) {
    bool color = wants_color(given);
    return (report_settings){
        .format = given->json  ? FORMAT_JSON
                  : given->csv ? FORMAT_CSV
                               : FORMAT_TEXT,
        .color = color,
        .for_terminal = color || isatty(STDOUT_FILENO),
        .paths = choose_paths(given),
        .shows_line_numbers = given->line_number && !given->count,
        .hides_lines = given->count,
    };
}

static const reporter *choose_reporter(const scan_arguments *given) {
    if (given->quiet)
        return &total_reporter;
    if (given->lines)
        return &line_reporter;
    if (given->files_with_matches)
        return &path_reporter;
    if (given->counts)
        return &tally_reporter;
    return given->count ? &total_reporter : &match_reporter;
}

/* While no match spans lines, every mode picks the same lines, and LONGEST does not pay for
 * overlapping matches. Colour needs it in any case, since it goes on from left to right. */
static trawl_mode mode_for_lines(const scan_arguments *given, const run_plan *plan, bool color) {
    bool prefers_longest = given->mode == TRAWL_MODE_ALL && (color || plan->traits.stays_in_lines);
    return prefers_longest ? TRAWL_MODE_LONGEST : given->mode;
}

static run_result scan_inputs(scan_arguments *given, const report_settings *settings) {
    trawl_scan_options options = run_scan_options(&given->run);
    bool needs_one_match = given->quiet || given->files_with_matches;
    run_plan plan = {
        .set = &given->run.set,
        .scan = &options,
        .report = choose_reporter(given),
        .settings = settings,
        .traits = list_traits_of(given->run.set.list, options.decode),
        .limit = needs_one_match ? 1 : given->max_matches,
        .stops_at_first = given->quiet,
    };
    bool prints_lines = plan.report == &line_reporter;
    bool prints_matches = plan.report == &match_reporter;
    plan.counts_lines = prints_lines ? settings->shows_line_numbers : prints_matches;
    plan.one_per_line_will_do = prints_lines && !settings->color;
    plan.can_split = plan.traits.stays_in_lines && given->unit == TRAWL_UNIT_BYTES &&
                     (needs_one_match || given->max_matches == 0);
    options.max_matches = prints_lines ? 0 : plan.limit;
    options.unit = given->unit;
    options.mode = prints_lines ? mode_for_lines(given, &plan, settings->color) : given->mode;
    if (prints_matches && given->csv)
        report_csv_header(given->unit != TRAWL_UNIT_BYTES);
    return run_inputs(&plan, &given->run);
}

static run_result scan_and_tally(scan_arguments *given, report_settings *settings) {
    const trawl_list *patterns = open_set_patterns(&given->run.set);
    if (patterns == NULL)
        return (run_result){.failed = true};
    settings->pattern_count = trawl_list_count(patterns);
    settings->totals = calloc(settings->pattern_count + 1, sizeof *settings->totals);
    if (settings->totals == NULL) {
        complain("out of memory");
        return (run_result){.failed = true};
    }
    run_result result = scan_inputs(given, settings);
    result.failed = result.failed || !report_tallies(settings, patterns, given->include_zero,
                                                     given->run.patterns.options.hex);
    free(settings->totals);
    return result;
}

static int scan(scan_arguments *given) {
    report_settings settings = choose_settings(given);
    run_result result = given->counts && !given->quiet ? scan_and_tally(given, &settings)
                                                       : scan_inputs(given, &settings);
    if (given->count && !given->quiet && !result.failed)
        report_total(&settings, result.found);
    return run_exit_status(result, given->quiet);
}

static const backend *choose_backend(const scan_arguments *given) {
    if (given->classic.is_given && given->run.decode != 0) {
        complain("--algorithm cannot be combined with --decode");
        return NULL;
    }
    return given->classic.is_given ? algorithm_backend(&given->run.connection, given->unit)
                                   : backend_choose(&given->run.connection);
}

static bool prepare(scan_arguments *given) {
    given->run.wants_only_lines = given->lines && !wants_color(given);
    return run_arguments_prepare(&given->run, choose_backend(given), &given->classic);
}

int scan_main(int argc, char **argv) {
    scan_arguments given = {0};
    int status = EXIT_TROUBLE;
    if (scan_arguments_parse(&given, argc, argv, &status) && prepare(&given))
        status = scan(&given);
    run_arguments_free(&given.run);
    return status;
}
