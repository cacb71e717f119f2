/* Runs the engine on one problem and holds it to the reference and to the header's promises.
 * A function that returns false has recorded why, for trial_report. */
#ifndef TRAWL_TESTS_TRIAL_H
#define TRAWL_TESTS_TRIAL_H

#include "support/feeder.h"
#include "support/reference.h"

enum {
    TRIAL_SCANNERS = 2 /* streams change between them */
};

typedef struct trial {
    reference truth;
    feeder source;
    trawl_list *list;
    trawl_compile_options options;
    trawl_set *set;
    trawl_scanner *scanners[TRIAL_SCANNERS];
    char activity[128];
    char fault[400];
} trial;

/* Fails, with nothing to close, only if the reference gives up at `limit`. */
bool trial_open(trial *test, const problem *task, size_t limit);
void trial_close(trial *test);

/* Replaces the set and the scanners. */
bool trial_compile(trial *test, trawl_compile_options options);

/* The options need no struct_size. */
bool trial_scan(trial *test, trawl_scan_options options, feeding plan);
bool trial_rewrite(trial *test, trawl_rewrite_options options, feeding plan);

/* Records the first fault, and returns false. */
__attribute__((format(printf, 2, 3))) bool trial_fail(trial *test, const char *format, ...);
bool trial_expect(trial *test, trawl_status actual, trawl_status expected,
                  const trawl_error *error);

/* The scanner for the present chunk. */
trawl_scanner *trial_scanner(const trial *test);

/* Prints the fault and all that is needed to repeat it. */
void trial_report(const trial *test);

#endif
