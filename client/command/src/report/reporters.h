/* The kinds of output. */
#ifndef COMMAND_REPORT_REPORTERS_H
#define COMMAND_REPORT_REPORTERS_H

#include "report/path_showing.h"
#include "run/job.h"

typedef enum report_format {
    FORMAT_TEXT,
    FORMAT_JSON,
    FORMAT_CSV
} report_format;

typedef struct report_settings {
    report_format format;
    bool color;
    bool for_terminal; /* copied text has its control characters escaped */
    path_showing paths;
    bool shows_line_numbers; /* of lines */
    bool hides_lines;        /* they are only counted */
    uint64_t *totals;        /* of counts: one for each pattern */
    size_t pattern_count;
} report_settings;

/* The plan of each reporter here has these settings. */
static inline const report_settings *settings_of(const input_job *job) {
    return job->plan->settings;
}

extern const reporter match_reporter;   /* a line for each match */
extern const reporter line_reporter;    /* each line that has a match */
extern const reporter path_reporter;    /* each input that has a match */
extern const reporter total_reporter;   /* prints nothing */
extern const reporter tally_reporter;   /* adds to `totals` */
extern const reporter rewrite_reporter; /* the rewritten text */

void report_csv_header(bool with_spans);
void report_total(const report_settings *settings, uint64_t total);
bool report_tallies(const report_settings *settings, const trawl_list *patterns, bool with_zeros,
                    bool as_hex);

#endif
