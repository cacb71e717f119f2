/* The kinds of output. */
#ifndef COMMAND_REPORT_REPORTERS_H
#define COMMAND_REPORT_REPORTERS_H

#include "run/job.h"

typedef struct report_settings {
    bool json;
    bool color;
    bool for_terminal; /* copied text has its control characters escaped */
    bool shows_paths;
    bool shows_line_numbers; /* of lines */
    bool hides_lines;        /* they are only counted */
    uint64_t *totals;        /* of counts: one for each pattern */
    size_t pattern_count;
} report_settings;

extern const reporter match_reporter;   /* a line for each match */
extern const reporter line_reporter;    /* each line that has a match */
extern const reporter path_reporter;    /* each input that has a match */
extern const reporter total_reporter;   /* prints nothing */
extern const reporter tally_reporter;   /* adds to `totals` */
extern const reporter rewrite_reporter; /* the rewritten text */

void report_total(const report_settings *settings, uint64_t total);
bool report_tallies(const report_settings *settings, const trawl_list *patterns, bool with_zeros,
                    bool as_hex);

#endif
