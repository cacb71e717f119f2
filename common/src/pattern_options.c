#include "common/pattern_options.h"

const char *pattern_flag_with_meaning(const pattern_options *options) {
    static const char *const case_flags[] = {NULL, "--ascii-case", "-i", "--loose"};
    static const char *const boundary_flags[] = {NULL, "-w", "-x", "--domain", "--address"};
    if (options->case_mode != TRAWL_CASE_EXACT)
        return case_flags[options->case_mode];
    if (options->boundary != TRAWL_BOUNDARY_NONE)
        return boundary_flags[options->boundary];
    if (options->indicators)
        return "--indicators";
    if (options->encodings)
        return "--also";
    if (options->refang)
        return "--refang";
    return options->normalize ? "--normalize" : NULL;
}
