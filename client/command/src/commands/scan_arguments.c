#include "commands/scan_arguments.h"

#define FIELD(name) OPTION_FIELD(scan_arguments, name)

static const char about[] =
    "Find the patterns in files, in all the files below folders, or in standard\n"
    "input. PATTERNS is one or more of -e and -f, or --set. Each match is printed as\n"
    "path:line:column:text, then a tab and its label if it has one. Compressed\n"
    "files, archives, UTF-16 and UTF-32 are decoded first. With --server the matching\n"
    "is done there, and the output is the same.\n"
    "\n"
    "The exit status is 0 if something matched, 1 if nothing did, and 2 on an error.\n";

static const char examples[] = "trawl scan -e TOKEN -e PASSWORD src/\n"
                               "trawl scan -i -w -f names.txt --counts mail/\n"
                               "trawl scan -f addresses.txt --lines access.log.gz\n"
                               "trawl scan --hex -e '7f 45 4c 46' --json dump.bin\n"
                               "trawl scan -f rules.csv --tag sql --mode longest requests.txt\n"
                               "tail -f app.log | trawl scan --server localhost:7411 --set rules\n";

static const option_spec matching_specs[] = {
    {"mode", 0, "all|longest|first",
     "every occurrence (the default), or no overlaps: the leftmost match, and of those the "
     "longest or the first in the list",
     option_choice, FIELD(mode)},
    {"max-matches", 'm', "N", "leave each input after N matches; with --lines, N lines",
     option_count, FIELD(max_matches)},
    {0}};

static const option_spec output_specs[] = {
    {"json", 0, NULL, "print JSON Lines", option_flag, FIELD(json)},
    {"csv", 0, NULL, "print a table with the keys of --json, safe to open in a spreadsheet",
     option_flag, FIELD(csv)},
    {"offset-unit", 0, "bytes|code-points|utf16",
     "with --json or --csv, add char_start and char_end in code points or UTF-16 units",
     option_choice, FIELD(unit)},
    {"lines", 0, NULL, "print each line that has a match, as grep does", option_flag, FIELD(lines)},
    {"count", 'c', NULL, "print only the total of matches; with --lines, of lines", option_flag,
     FIELD(count)},
    {"counts", 0, NULL, "print a count for each pattern that matched", option_flag, FIELD(counts)},
    {"include-zero", 0, NULL, "with --counts, list the other patterns too", option_flag,
     FIELD(include_zero)},
    {"files-with-matches", 'l', NULL, "print only the path of each input that has a match",
     option_flag, FIELD(files_with_matches)},
    {"quiet", 'q', NULL, "print nothing, and stop at the first match", option_flag, FIELD(quiet)},
    {"line-number", 'n', NULL, "with --lines, number the lines", option_flag, FIELD(line_number)},
    {"with-filename", 'H', NULL, "with --lines, show the path even for a single file", option_flag,
     FIELD(with_filename)},
    {"no-filename", 0, NULL, "leave the path out of matches and lines", option_flag,
     FIELD(no_filename)},
    {"color", 0, "auto|always|never", "by default on a terminal, unless NO_COLOR is set",
     option_choice, FIELD(color)},
    {0}};

static bool exclude(bool has_one, const char *one, bool has_other, const char *other) {
    return !(has_one && has_other) || complain("%s cannot be combined with %s", one, other);
}

static bool check_output_flags(const scan_arguments *given) {
    const char *line_or_count = given->lines ? "--lines" : "--count";
    bool has_line_or_count = given->lines || given->count;
    bool prints_offsets = (given->json || given->csv) && !has_line_or_count && !given->counts &&
                          !given->files_with_matches;
    return exclude(given->counts, "--counts", has_line_or_count, line_or_count) &&
           exclude(given->files_with_matches, "-l", has_line_or_count, line_or_count) &&
           exclude(given->files_with_matches, "-l", given->counts, "--counts") &&
           exclude(given->json, "--json", given->lines && !given->count, "--lines") &&
           exclude(given->csv, "--csv", given->json, "--json") &&
           exclude(given->csv, "--csv", has_line_or_count, line_or_count) &&
           exclude(given->csv, "--csv", given->files_with_matches, "-l") &&
           exclude(given->with_filename, "-H", given->no_filename, "--no-filename") &&
           (!given->include_zero || given->counts || complain("--include-zero needs --counts")) &&
           (given->unit == TRAWL_UNIT_BYTES || prints_offsets ||
            complain("--offset-unit applies only to the matches that --json prints, or --csv"));
}

bool scan_arguments_parse(scan_arguments *arguments, int argc, char **argv, int *status) {
    run_arguments *run = &arguments->run;
    const option_group groups[] = {PATTERN_OPTION_GROUPS(&run->patterns),
                                   {"Matching", matching_specs, arguments},
                                   matching_option_group(run),
                                   algorithm_option_group(&arguments->classic),
                                   {"Output", output_specs, arguments},
                                   INPUT_OPTION_GROUPS(run),
                                   pattern_file_option_group(&run->patterns),
                                   connection_option_group(&run->connection),
                                   {0}};
    const command_syntax syntax = {"scan", RUN_USAGE, about, examples, .groups = groups};
    return options_parse(&syntax, argc, argv, &run->operands, status) &&
           check_output_flags(arguments);
}
