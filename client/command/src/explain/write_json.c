/* The findings as one JSON object. */
#include <stdio.h>
#include <stdlib.h>

#include "explain/writers.h"
#include "report/fields.h"

/* Adds a group's own members to the object of one of its patterns. */
typedef void pattern_details(byte_buffer *out, const findings *found, uint32_t index);

static void put_string(byte_buffer *out, const char *key, const char *value) {
    byte_buffer_append_char(out, ',');
    json_append_bytes(out, key, value, strlen(value));
}

static void put_real(byte_buffer *out, const char *key, double value) {
    char member[64];
    snprintf(member, sizeof member, ",\"%s\":%.6g", key, value);
    byte_buffer_append_string(out, member);
}

static void put_patterns(byte_buffer *out, const findings *found, const pattern_group *group,
                         pattern_details *details) {
    json_append_number(out, "{\"count\":", group->total);
    byte_buffer_append_string(out, ",\"patterns\":[");
    for (size_t at = 0; at < group->count; at++) {
        uint32_t index = group->patterns[at];
        trawl_pattern pattern = pattern_at(found->list, index);
        json_append_number(out, at > 0 ? ",{\"pattern\":" : "{\"pattern\":", index);
        byte_buffer_append_char(out, ',');
        json_append_bytes(out, "text", pattern.literal, pattern.literal_size);
        if (pattern.label != NULL)
            put_string(out, "label", pattern.label);
        if (details != NULL)
            details(out, found, index);
        byte_buffer_append_char(out, '}');
    }
    byte_buffer_append_string(out, "]}");
}

static void put_set(byte_buffer *out, const findings *found) {
    static const char *const members[CLASSIC_FLAWS] = {
        ",\"very_short\":", ",\"duplicate\":", ",\"common_bytes\":"};
    const trawl_set_info *info = trawl_set_describe(found->set.compiled);
    json_append_number(out, "{\"pattern_count\":", info->pattern_count);
    json_append_number(out, ",\"exceptions\":", found->set.exceptions);
    json_append_number(out, ",\"dropped_copies\":", findings_repeat_count(found));
    json_append_number(out, ",\"shortest\":", found->set.shortest);
    json_append_number(out, ",\"longest\":", found->set.longest);
    put_string(out, "strategy", info->strategy);
    put_string(out, "reason", info->reason);
    put_string(out, "isa", info->isa);
    json_append_number(out, ",\"states\":", info->states);
    json_append_number(out, ",\"bytes\":", info->bytes);
    for (int flaw = 0; flaw < CLASSIC_FLAWS; flaw++) {
        byte_buffer_append_string(out, members[flaw]);
        put_patterns(out, found, &found->set.flawed[flaw], NULL);
    }
}

static void put_cost(byte_buffer *out, const findings *found, uint32_t index) {
    json_append_number(out, ",\"matches\":", found->sample.matches[index]);
    json_append_number(out, ",\"near_misses\":", found->sample.near_misses[index]);
}

static void put_hint(byte_buffer *out, const findings *found, uint32_t index) {
    const pattern_hint *hint = &found->sample.hints[index];
    put_string(out, "cause", hint->change->cause);
    json_append_number(out, ",\"start\":", hint->match.start);
    json_append_number(out, ",\"end\":", hint->match.end);
}

static void put_sample(byte_buffer *out, const findings *found) {
    const sample_findings *sample = &found->sample;
    json_append_number(out, ",\"sample\":{\"bytes\":", found->text.size);
    byte_buffer_append_string(out, found->sample_is_cut ? ",\"truncated\":true"
                                                        : ",\"truncated\":false");
    json_append_number(out, ",\"candidates\":", sample->statistics.candidates);
    put_real(out, "candidates_per_kb", findings_per_kilobyte(found, sample->statistics.candidates));
    json_append_number(out, ",\"matches\":", sample->match_total);
    put_real(out, "matches_per_kb", findings_per_kilobyte(found, sample->match_total));
    put_real(out, "automaton_share", findings_automaton_share(found));
    json_append_number(out, ",\"handovers\":", sample->statistics.handovers);
    byte_buffer_append_string(out, ",\"costliest\":");
    put_patterns(out, found, &sample->costliest, put_cost);
    byte_buffer_append_string(out, ",\"hints\":");
    put_patterns(out, found, &sample->hinted, put_hint);
    byte_buffer_append_char(out, '}');
}

static void put_runs(byte_buffer *out, const findings *found) {
    const char *opening = ",\"comparisons\":{\"";
    for (classic_algorithm algorithm = CLASSIC_NAIVE; algorithm < CLASSIC_ALGORITHMS; algorithm++) {
        const matcher_run *run = &found->runs[algorithm];
        if (run->was_run) {
            byte_buffer_append_string(out, opening);
            byte_buffer_append_string(out, classic_algorithm_name(algorithm));
            json_append_number(out, "\":{\"search\":", run->effort.steps);
            json_append_number(out, ",\"setup\":", run->effort.setup);
            json_append_number(out, ",\"matches\":", run->matches);
            opening = "},\"";
        }
    }
    byte_buffer_append_string(out, "}}");
}

static void put_table(byte_buffer *out, const char *opening, const int32_t *table, size_t length) {
    for (size_t j = 0; j < length; j++) {
        byte_buffer_append_string(out, j == 0 ? opening : ",");
        json_append_number(out, table[j] < 0 ? "-" : "", (uint64_t)abs(table[j]));
    }
    byte_buffer_append_char(out, ']');
}

static void put_single(byte_buffer *out, const findings *found) {
    const single_findings *single = &found->single;
    put_table(out, ",\"pi\":[", single->pi, single->length);
    put_table(out, ",\"next\":[", single->next, single->length);
    size_t count = 0;
    const classic_step *steps = findings_trace(found, &count);
    byte_buffer_append_string(out, ",\"trace\":[");
    for (size_t at = 0; at < count; at++) {
        json_append_number(out, at > 0 ? ",[" : "[", steps[at].pattern_at);
        json_append_number(out, ",", steps[at].text_at);
        byte_buffer_append_char(out, ']');
    }
    json_append_number(out, "],\"trace_length\":", single->trace_length);
    if (found->has_sample) {
        json_append_number(out, ",\"longest_prefix\":{\"length\":", single->prefix_length);
        json_append_number(out, ",\"start\":", single->prefix.start);
        json_append_number(out, ",\"end\":", single->prefix.end);
        byte_buffer_append_char(out, '}');
    }
}

bool write_json(const findings *found) {
    byte_buffer out = {0};
    put_set(&out, found);
    if (found->has_sample)
        put_sample(&out, found);
    if (found->runs_algorithm)
        put_string(&out, "algorithm", classic_algorithm_name(found->algorithm));
    if (found->runs[found->algorithm].was_run)
        put_runs(&out, found);
    if (findings_have_tables(found))
        put_single(&out, found);
    byte_buffer_append_string(&out, "}\n");
    bool ok = !out.failed;
    if (ok)
        fwrite(out.data, 1, out.size, stdout);
    byte_buffer_free(&out);
    return ok;
}
