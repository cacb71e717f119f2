/* A list that needs every kind of pass, and a text that each of its patterns and each decoder has a
 * match in. */
#ifndef TRAWL_TESTS_EVERYTHING_H
#define TRAWL_TESTS_EVERYTHING_H

#include "support/problem.h"

enum {
    ALL_DECODERS = TRAWL_DECODE_JSON | TRAWL_DECODE_URL | TRAWL_DECODE_HTML | TRAWL_DECODE_ANSI
};

extern const problem everything;

#endif
