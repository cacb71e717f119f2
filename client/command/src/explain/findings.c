#include "explain/findings.h"

#include <stdlib.h>

bool pattern_group_init(pattern_group *group, const findings *found) {
    group->patterns = calloc(found->top + 1, sizeof *group->patterns);
    return group->patterns != NULL;
}

void pattern_group_add(pattern_group *group, const findings *found, size_t pattern) {
    group->total++;
    if (group->count < found->top)
        group->patterns[group->count++] = (uint32_t)pattern;
}

double findings_per_kilobyte(const findings *found, uint64_t count) {
    return found->text.size > 0 ? (double)count * 1024 / (double)found->text.size : 0;
}

double findings_automaton_share(const findings *found) {
    const trawl_scanner_stats *statistics = &found->sample.statistics;
    uint64_t total = statistics->filter_bytes + statistics->automaton_bytes;
    return total > 0 ? (double)statistics->automaton_bytes / (double)total : 0;
}

void findings_free(findings *found) {
    byte_buffer_free(&found->repeats);
    byte_buffer_free(&found->text);
    classic_set_free(found->classic);
    classic_survey_free(found->survey);
    trawl_set_free(found->set.compiled);
    for (int flaw = 0; flaw < CLASSIC_FLAWS; flaw++)
        free(found->set.flawed[flaw].patterns);
    free(found->sample.matches);
    free(found->sample.near_misses);
    free(found->sample.costliest.patterns);
    free(found->sample.hints);
    free(found->sample.hinted.patterns);
    free(found->single.pi);
    free(found->single.next);
    byte_buffer_free(&found->single.spelled);
    byte_buffer_free(&found->single.trace);
}
