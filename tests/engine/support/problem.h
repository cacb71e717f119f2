/* Patterns and a text, and short ways to write them down. */
#ifndef TRAWL_TESTS_PROBLEM_H
#define TRAWL_TESTS_PROBLEM_H

#include "support/buffer.h"

#include <trawl.h>

typedef struct problem {
    const trawl_pattern *patterns;
    size_t count;
    view text;
} problem;

#define PATTERN(text, ...)                                                                         \
    { sizeof(trawl_pattern), text, sizeof(text) - 1, __VA_ARGS__ }
#define KIND(text, case, edge) PATTERN(text, .case_mode = TRAWL_CASE_##case, TRAWL_BOUNDARY_##edge)
#define EXACT(text) KIND(text, EXACT, NONE)
#define ASCII(text) KIND(text, ASCII, NONE)
#define FOLDED(text) KIND(text, UNICODE, NONE)
#define WORD(text) KIND(text, EXACT, WORD)
#define LINE(text) KIND(text, EXACT, LINE)

/* Two neighbouring fields of a pattern or of options. */
#define TAGS(...)                                                                                  \
    .tags = (const char *const[]){__VA_ARGS__},                                                    \
    .tag_count = COUNT_OF(((const char *const[]){__VA_ARGS__}))
#define REPLACEMENT(text) .replacement = (text), .replacement_size = sizeof(text) - 1

/* The first two fields of a problem. */
#define PATTERNS(...)                                                                              \
    (const trawl_pattern[]){__VA_ARGS__}, COUNT_OF(((const trawl_pattern[]){__VA_ARGS__}))

/* A problem that is made at run time and owns its memory. Start from a zeroed one. */
typedef struct draft {
    buffer patterns;
    buffer text;
} draft;

/* Takes the options from `pattern`, and a copy of `literal`. */
void draft_add(draft *work, trawl_pattern pattern, const buffer *literal);

/* Lasts until the draft is changed. */
problem draft_problem(const draft *work);
void draft_free(draft *work);

/* Ends the program if the library refuses a pattern. */
trawl_list *make_list(const problem *task);

bool same_patterns(const trawl_pattern *a, const trawl_pattern *b);
bool list_holds(const trawl_list *list, const problem *task);
void print_problem(const problem *task);

#endif
