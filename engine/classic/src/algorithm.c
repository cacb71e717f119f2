#include "classic/algorithm.h"

const char *classic_algorithm_name(classic_algorithm algorithm) {
    static const char *const names[CLASSIC_ALGORITHMS] = {"naive",   "mp",     "kmp",    "staged",
                                                          "ac-fail", "ac-opt", "ac-memo"};
    return names[algorithm];
}
