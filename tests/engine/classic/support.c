#include "support.h"

void append_match(byte_buffer *matches, trawl_match match) {
    uint64_t fields[] = {match.pattern, match.start, match.end};
    byte_buffer_append(matches, fields, sizeof fields);
}

static void keep_step(void *context, classic_step step) {
    recording *run = context;
    uint64_t pair[] = {step.pattern_at, step.text_at};
    byte_buffer_append(&run->steps, pair, sizeof pair);
    if (step.agrees && step.pattern_at >= run->highest_state)
        run->highest_state = step.pattern_at + 1;
}

static void keep_occurrence(void *context, trawl_match occurrence) {
    append_match(&((recording *)context)->occurrences, occurrence);
}

void recording_open(recording *run, const char *patterns, classic_algorithm algorithm) {
    *run = (recording){0};
    trawl_error error;
    assert_int_equal(trawl_list_new(&run->list, &error), TRAWL_OK);
    while (*patterns != '\0') {
        size_t length = strcspn(patterns, " ");
        assert_int_equal(trawl_list_add_literal(run->list, patterns, length, &error), TRAWL_OK);
        patterns += length + (patterns[length] == ' ');
    }
    run->set = classic_set_new(run->list, algorithm, &error);
    assert_non_null(run->set);
    run->search = classic_search_new(run->set, (classic_observer){keep_step, keep_occurrence, run});
    assert_non_null(run->search);
}

void recording_close(recording *run) {
    classic_search_free(run->search);
    classic_set_free(run->set);
    trawl_list_free(run->list);
    byte_buffer_free(&run->steps);
    byte_buffer_free(&run->occurrences);
}

void recording_read(recording *run, const char *text, size_t split) {
    run->steps.size = run->occurrences.size = run->highest_state = 0;
    classic_search_rewind(run->search);
    assert_true(classic_search_feed(run->search, text, split));
    assert_true(classic_search_feed(run->search, text + split, strlen(text) - split));
}

uint64_t step_index(const recording *run, size_t step, int side) {
    uint64_t pair[2];
    memcpy(pair, run->steps.data + step * sizeof pair, sizeof pair);
    return pair[side];
}

bool same_bytes(const byte_buffer *one, const byte_buffer *other) {
    return one->size == other->size &&
           (one->size == 0 || memcmp(one->data, other->data, one->size) == 0);
}

bool next_string(char *string, size_t longest) {
    size_t at = 0;
    for (; string[at] == 'c'; at++)
        string[at] = 'a';
    if (string[at] != '\0') {
        string[at]++;
        return true;
    }
    string[at] = 'a';
    string[at + 1] = '\0';
    return at < longest;
}
