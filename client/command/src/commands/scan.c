/* trawl scan */
#include "base/terminal.h"
#include "commands/scan_arguments.h"
#include "commands/subcommands.h"
#include "report/reporters.h"
#include "run/run.h"

static bool wants_color(const scan_arguments *given) {
    if (given->json || given->count || given->color != COLOR_CHOICE_AUTO)
        return !given->json && !given->count && given->color == COLOR_CHOICE_ALWAYS;
    const char *no_color = getenv("NO_COLOR");
    return (no_color == NULL || no_color[0] == '\0') && terminal_takes_escapes(STDOUT_FILENO);
}

static report_settings choose_settings(const scan_arguments *given) {
    bool color = wants_color(given);
    bool has_one_input = given->run.input_estimate == 1 && !given->with_filename;
    return (report_settings){
        .json = given->json,
        .color = color,
        .for_terminal = color || isatty(STDOUT_FILENO),
        .shows_paths = !given->no_filename && !given->count && !(given->lines && has_one_input),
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

static bool may_span_lines(const trawl_list *list) {
    for (size_t i = 0; list != NULL && i < trawl_list_count(list); i++) {
        trawl_pattern pattern = pattern_at(list, i);
        if (memchr(pattern.literal, '\n', pattern.literal_size) != NULL)
            return true;
    }
    return list == NULL;
}

/* While no match spans lines, every mode picks the same lines, and LONGEST does not pay for
 * overlapping matches. Colour needs it in any case, since it goes on from left to right. */
static trawl_mode mode_for_lines(const scan_arguments *given, const report_settings *settings) {
    bool prefers_longest =
        given->mode == TRAWL_MODE_ALL && (settings->color || !may_span_lines(given->run.set.list));
    return prefers_longest ? TRAWL_MODE_LONGEST : given->mode;
}

static run_result scan_inputs(const scan_arguments *given, const report_settings *settings) {
    trawl_scan_options options = TRAWL_SCAN_OPTIONS_INIT;
    run_plan plan = {
        .set = &given->run.set,
        .scan = &options,
        .report = choose_reporter(given),
        .settings = settings,
        .limit = given->quiet || given->files_with_matches ? 1 : given->max_matches,
        .stops_at_first = given->quiet,
        .raw = given->run.raw,
    };
    bool prints_lines = plan.report == &line_reporter;
    plan.counts_lines =
        prints_lines ? settings->shows_line_numbers : plan.report == &match_reporter;
    options.max_matches = prints_lines ? 0 : plan.limit;
    options.decode = given->run.decode;
    options.unit = given->unit;
    options.tags = given->run.tags.items;
    options.tag_count = given->run.tags.count;
    options.mode = prints_lines ? mode_for_lines(given, settings) : given->mode;
    return run_inputs(&plan, &given->run);
}

static run_result scan_and_tally(const scan_arguments *given, report_settings *settings) {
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

static int scan(const scan_arguments *given) {
    report_settings settings = choose_settings(given);
    run_result result = given->counts && !given->quiet ? scan_and_tally(given, &settings)
                                                       : scan_inputs(given, &settings);
    if (given->quiet && result.found > 0)
        return EXIT_OK;
    if (given->count && !given->quiet && !result.failed)
        report_total(&settings, result.found);
    if (result.failed || result.missed_input)
        return EXIT_TROUBLE;
    return result.found > 0 ? EXIT_OK : EXIT_NO_MATCH;
}

static const backend *choose_backend(const scan_arguments *given) {
    return given->classic.is_given ? algorithm_backend(&given->run.connection, given->unit)
                                   : backend_choose(&given->run.connection);
}

int scan_main(int argc, char **argv) {
    scan_arguments given = {0};
    int status = EXIT_TROUBLE;
    if (scan_arguments_parse(&given, argc, argv, &status) &&
        run_arguments_prepare(&given.run, choose_backend(&given), &given.classic))
        status = scan(&given);
    run_arguments_free(&given.run);
    return status;
}
