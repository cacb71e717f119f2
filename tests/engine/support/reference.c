#include "support/reference.h"

#include "support/occurrences.h"
#include "support/unicode.h"

#include <stdlib.h>
#include <string.h>

static int compare(uint64_t a, uint64_t b) {
    return (a > b) - (a < b);
}

static int by_start(const void *left, const void *right) {
    const trawl_match *a = left;
    const trawl_match *b = right;
    return a->start != b->start ? compare(a->start, b->start) : compare(a->pattern, b->pattern);
}

static int by_end(const void *left, const void *right) {
    int order = compare(((const trawl_match *)left)->end, ((const trawl_match *)right)->end);
    return order ? order : by_start(left, right);
}

static match_list sorted(const buffer *matches, int (*order)(const void *, const void *)) {
    match_list list = {allocate(matches->size, 1), matches->size / sizeof(trawl_match)};
    if (list.count)
        qsort(memcpy(list.items, matches->data, matches->size), list.count, sizeof *list.items,
              order);
    return list;
}

static void count_units(reference *truth) {
    const uint8_t *text = truth->task.text.data;
    size_t size = truth->task.text.size;
    truth->code_point = allocate(size + 1, sizeof(uint32_t));
    truth->utf16 = allocate(size + 1, sizeof(uint32_t));
    for (size_t at = 0; at < size;) {
        size_t length = read_character(text + at, size - at).size;
        for (size_t inside = 1; inside <= length; inside++) {
            truth->code_point[at + inside] = truth->code_point[at] + 1;
            truth->utf16[at + inside] = truth->utf16[at] + (length == 4 ? 2 : 1);
        }
        at += length;
    }
}

bool reference_open(reference *truth, const problem *task, size_t limit) {
    buffer matches = {0};
    bool complete = find_occurrences(task, limit, &matches);
    if (complete) {
        *truth = (reference){.task = *task,
                             .by_end = sorted(&matches, by_end),
                             .by_start = sorted(&matches, by_start)};
        count_units(truth);
    }
    buffer_free(&matches);
    return complete;
}

void reference_close(reference *truth) {
    free(truth->by_end.items);
    free(truth->by_start.items);
    free(truth->code_point);
    free(truth->utf16);
}

uint64_t reference_offset(const reference *truth, trawl_unit unit, uint64_t byte_offset) {
    return (unit == TRAWL_UNIT_UTF16 ? truth->utf16 : truth->code_point)[byte_offset];
}

static bool is_seen(const trawl_pattern *pattern, const trawl_scan_options *options) {
    for (size_t named = 0; named < options->tag_count; named++)
        for (size_t carried = 0; carried < pattern->tag_count; carried++)
            if (strcmp(options->tags[named], pattern->tags[carried]) == 0)
                return true;
    return !options->tag_count;
}

match_list reference_scan(const reference *truth, const trawl_scan_options *options) {
    trawl_mode mode = options->mode;
    const match_list *all = mode == TRAWL_MODE_ALL ? &truth->by_end : &truth->by_start;
    match_list chosen = {allocate(all->count, sizeof(trawl_match)), 0};
    for (size_t at = 0; at < all->count; at++) {
        trawl_match match = all->items[at];
        if (!is_seen(&truth->task.patterns[match.pattern], options))
            continue;
        trawl_match *last = chosen.count ? &chosen.items[chosen.count - 1] : NULL;
        if (mode == TRAWL_MODE_ALL || !last || match.start >= last->end)
            chosen.items[chosen.count++] = match;
        else if (mode == TRAWL_MODE_LONGEST && match.start == last->start && match.end > last->end)
            *last = match;
    }
    if (options->max_matches)
        chosen.count = smaller(chosen.count, options->max_matches);
    return chosen;
}

static uint64_t replace(const problem *task, match_list matches, view fallback, buffer *output) {
    const uint8_t *text = task->text.data;
    uint64_t count = 0;
    size_t done = 0;
    for (size_t at = 0; at < matches.count; at++) {
        trawl_match match = matches.items[at];
        const trawl_pattern *pattern = &task->patterns[match.pattern];
        view own = {pattern->replacement, pattern->replacement_size};
        view replacement = own.data ? own : fallback;
        if (!replacement.data)
            continue;
        buffer_put(output, text + done, match.start - done);
        buffer_put(output, replacement.data, replacement.size);
        done = match.end;
        count++;
    }
    buffer_put(output, text + done, task->text.size - done);
    return count;
}

static void mask_run(const uint8_t *run, size_t size, trawl_masking masking, view mask,
                     buffer *output) {
    for (size_t at = 0; at < size;) {
        buffer_put(output, mask.data, mask.size);
        if (masking == TRAWL_MASK_CHARACTERS)
            at += read_character(run + at, size - at).size;
        else
            at += masking == TRAWL_MASK_BYTES ? 1 : size;
    }
}

static uint64_t redact(const problem *task, match_list matches, trawl_masking masking, view mask,
                       buffer *output) {
    const uint8_t *text = task->text.data;
    bool *covered = allocate(task->text.size, sizeof *covered);
    for (size_t at = 0; at < matches.count; at++)
        memset(covered + matches.items[at].start, true,
               matches.items[at].end - matches.items[at].start);
    uint64_t count = 0;
    for (size_t start = 0, end = 0; start < task->text.size; start = end) {
        while (end < task->text.size && covered[end] == covered[start])
            end++;
        if (covered[start])
            mask_run(text + start, end - start, masking, mask, output);
        else
            buffer_put(output, text + start, end - start);
        count += covered[start];
    }
    free(covered);
    return count;
}

uint64_t reference_rewrite(const reference *truth, const trawl_rewrite_options *options,
                           buffer *output) {
    static const trawl_mode modes[] = {[TRAWL_ACTION_REPLACE] = TRAWL_MODE_LONGEST,
                                       [TRAWL_ACTION_REPLACE_FIRST] = TRAWL_MODE_FIRST,
                                       [TRAWL_ACTION_REDACT] = TRAWL_MODE_ALL};
    trawl_scan_options scan = {
        .mode = modes[options->action], .tags = options->tags, .tag_count = options->tag_count};
    match_list matches = reference_scan(truth, &scan);
    view given = {options->replacement, options->replacement_size};
    uint64_t count = options->action == TRAWL_ACTION_REDACT
                         ? redact(&truth->task, matches, options->masking,
                                  given.data ? given : (view)VIEW("*"), output)
                         : replace(&truth->task, matches, given, output);
    free(matches.items);
    return count;
}
