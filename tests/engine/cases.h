/* The table of cases. Each is named after the behaviour that it pins down. */
#ifndef TRAWL_TESTS_CASES_H
#define TRAWL_TESTS_CASES_H

#include "support/problem.h"

typedef struct match_case {
    const char *name;
    problem task;
    const char *matches; /* as a transcript, in the unit of the options */
    trawl_scan_options options;
} match_case;

extern const match_case match_cases[];
extern const size_t match_case_count;

#endif
