#include "support/problem.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_PRINTED_PATTERNS = 10
};

void draft_add(draft *work, trawl_pattern pattern, const buffer *literal) {
    pattern.struct_size = sizeof pattern;
    pattern.literal = memcpy(allocate(literal->size, 1), literal->data, literal->size);
    pattern.literal_size = literal->size;
    buffer_put(&work->patterns, &pattern, sizeof pattern);
}

problem draft_problem(const draft *work) {
    return (problem){(const trawl_pattern *)work->patterns.data,
                     work->patterns.size / sizeof(trawl_pattern),
                     {work->text.size ? work->text.data : (const void *)"", work->text.size}};
}

void draft_free(draft *work) {
    problem task = draft_problem(work);
    for (size_t index = 0; index < task.count; index++)
        free((void *)task.patterns[index].literal);
    buffer_free(&work->patterns);
    buffer_free(&work->text);
}

trawl_list *make_list(const problem *task) {
    trawl_list *list;
    trawl_error error;
    trawl_status status = trawl_list_new(&list, &error);
    for (size_t index = 0; index < task->count && status == TRAWL_OK; index++)
        status = trawl_list_add(list, &task->patterns[index], &error);
    if (status != TRAWL_OK) {
        fprintf(stderr, "cannot make the list: %s\n", error.message);
        abort();
    }
    return list;
}

static bool same_bytes(const void *a, size_t a_size, const void *b, size_t b_size) {
    return a && b ? a_size == b_size && memcmp(a, b, a_size) == 0 : a == b;
}

static bool same_text(const char *a, const char *b) {
    return a && b ? strcmp(a, b) == 0 : a == b;
}

bool same_patterns(const trawl_pattern *a, const trawl_pattern *b) {
    bool same =
        same_bytes(a->literal, a->literal_size, b->literal, b->literal_size) &&
        a->case_mode == b->case_mode && a->boundary == b->boundary &&
        a->encodings == b->encodings && a->exception == b->exception &&
        same_text(a->label, b->label) && a->tag_count == b->tag_count &&
        same_bytes(a->replacement, a->replacement_size, b->replacement, b->replacement_size);
    for (size_t tag = 0; same && tag < a->tag_count; tag++)
        same = same_text(a->tags[tag], b->tags[tag]);
    return same;
}

bool list_holds(const trawl_list *list, const problem *task) {
    bool same = trawl_list_count(list) == task->count;
    for (size_t index = 0; same && index < task->count; index++) {
        trawl_pattern pattern = TRAWL_PATTERN_INIT;
        same = trawl_list_get(list, index, &pattern, NULL) == TRAWL_OK &&
               same_patterns(&pattern, &task->patterns[index]) &&
               trawl_list_label(list, index) == pattern.label;
    }
    return same;
}

void print_problem(const problem *task) {
    static const char *const cases[] = {"", " ascii-case", " unicode-case", " loose"};
    static const char *const boundaries[] = {"", " word", " line", " domain", " address"};
    for (size_t index = 0; index < smaller(task->count, MAX_PRINTED_PATTERNS); index++) {
        const trawl_pattern *pattern = &task->patterns[index];
        fprintf(stderr, "  pattern %zu of %zu: ", index, task->count);
        print_quoted(pattern->literal, pattern->literal_size);
        fprintf(stderr, "%s%s", cases[pattern->case_mode], boundaries[pattern->boundary]);
        for (size_t tag = 0; tag < pattern->tag_count; tag++)
            fprintf(stderr, " #%s", pattern->tags[tag]);
        fputc('\n', stderr);
    }
    fputs("  text: ", stderr);
    print_quoted(task->text.data, task->text.size);
    fputc('\n', stderr);
}
