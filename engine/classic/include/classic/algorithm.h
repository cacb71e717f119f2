/* The classic matchers by name. docs/classic-matchers.md defines them. */
#ifndef CLASSIC_ALGORITHM_H
#define CLASSIC_ALGORITHM_H

typedef enum classic_algorithm {
    CLASSIC_NAIVE,
    CLASSIC_MP,
    CLASSIC_KMP,
    CLASSIC_STAGED,
    CLASSIC_AC_FAIL, /* from here on, they take several patterns */
    CLASSIC_AC_OPT,
    CLASSIC_AC_MEMO,
    CLASSIC_ALGORITHMS
} classic_algorithm;

const char *classic_algorithm_name(classic_algorithm algorithm);

#endif
