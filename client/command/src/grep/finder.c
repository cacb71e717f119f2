#include "grep/finder.h"

#include "backend/list_traits.h"
#include "grep/characters.h"

void finder_free(grep_finder *finder) {
    byte_buffer_free(&finder->lines);
    byte_buffer_free(&finder->spans);
    byte_buffer_free(&finder->mapped);
    byte_buffer_free(&finder->shrunk);
}

bool finder_begin(grep_finder *finder, const char *block, size_t size) {
    finder->lines.size = finder->spans.size = finder->shrunk.size = finder->decided = 0;
    finder->text = block;
    finder->size = size;
    if (finder->rules->maps_to_ascii && case_needs_mapping(block, size)) {
        case_map_to_ascii(block, size, &finder->mapped, &finder->shrunk);
        finder->text = finder->mapped.data;
        finder->size = finder->mapped.size;
    }
    return !finder->mapped.failed && !finder->shrunk.failed;
}

size_t ranges_find(const byte_buffer *ranges, size_t offset) {
    size_t low = 0, high = range_count(ranges);
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (ranges_of(ranges)[middle].start < offset)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void add_range(byte_buffer *ranges, size_t start, size_t end) {
    text_range range = {start, end};
    byte_buffer_append(ranges, &range, sizeof range);
}

static bool has_case_of_pattern(const grep_rules *rules, const char *text, size_t size,
                                uint32_t index) {
    if (!rules->list_has_loners && !case_has_loner(text, size))
        return true;
    trawl_pattern pattern = pattern_at(rules->list, index);
    return case_agrees(text, size, pattern.literal, pattern.literal_size);
}

static bool follows_span(const grep_finder *finder, size_t offset) {
    size_t next = ranges_find(&finder->spans, offset);
    return next > 0 && ranges_of(&finder->spans)[next - 1].end == offset;
}

static bool is_whole_word(const grep_finder *finder, const trawl_match *match) {
    if (word_comes_after(finder->text, finder->size, match->end))
        return false;
    return !word_comes_before(finder->text, finder->size, match->start) ||
           (finder->rules->has_odd_word_starts && follows_span(finder, match->start));
}

bool finder_accepts(const grep_finder *finder, const trawl_match *match) {
    const grep_rules *rules = finder->rules;
    const char *text = finder->text;
    size_t size = match->end - match->start;
    if (rules->may_span_lines && memchr(text + match->start, rules->line_end, size) != NULL)
        return false;
    if (rules->whole_lines && (text[match->end] != rules->line_end ||
                               (match->start > 0 && text[match->start - 1] != rules->line_end)))
        return false;
    if (rules->whole_words && !is_whole_word(finder, match))
        return false;
    return !rules->checks_case ||
           has_case_of_pattern(rules, text + match->start, size, match->pattern);
}

static size_t end_of_line(const grep_finder *finder, size_t offset) {
    const char *end = memchr(finder->text + offset, finder->rules->line_end, finder->size - offset);
    return end != NULL ? (size_t)(end - finder->text) + 1 : finder->size;
}

static void add_line(grep_finder *finder, const trawl_match *match) {
    const char *from = finder->text + finder->decided;
    const char *before = memrchr(from, finder->rules->line_end, match->start - finder->decided);
    size_t start = before != NULL ? (size_t)(before - finder->text) + 1 : finder->decided;
    finder->decided = end_of_line(finder, match->end);
    add_range(&finder->lines, start, finder->decided);
}

/* The spans are the leftmost, longest matches so far. A new match ends no sooner than any of them,
 * so it displaces all that start no earlier, unless it starts inside the one before those. */
static void add_span(byte_buffer *spans, const trawl_match *match) {
    size_t kept = range_count(spans);
    while (kept > 0 && ranges_of(spans)[kept - 1].start >= match->start)
        kept--;
    if (kept > 0 && ranges_of(spans)[kept - 1].end > match->start)
        return;
    spans->size = kept * sizeof(text_range);
    add_range(spans, match->start, match->end);
}

void finder_take(grep_finder *finder, const trawl_match *matches, size_t count) {
    bool drops_matches = grep_rules_drop_matches(finder->rules);
    for (const trawl_match *match = matches; match < matches + count; match++) {
        bool is_in_new_line = match->start >= finder->decided;
        if (!is_in_new_line && !finder->wants_spans)
            continue;
        if (drops_matches && !finder_accepts(finder, match))
            continue;
        if (is_in_new_line)
            add_line(finder, match);
        if (finder->wants_spans)
            add_span(&finder->spans, match);
    }
}

static bool empty_pattern_matches(const grep_rules *rules, const char *line, size_t size) {
    if (!rules->whole_words)
        return !rules->whole_lines || size == 0;
    for (size_t at = 0; at < size;) {
        if (!word_comes_before(line, size, at) && !word_comes_after(line, size, at))
            return true;
        at += rules->has_odd_word_starts ? 1 : character_length(line + at, size - at);
    }
    return !word_comes_before(line, size, size);
}

static void add_lines_of_empty_pattern(grep_finder *finder) {
    byte_buffer matched = finder->lines;
    finder->lines = (byte_buffer){.failed = matched.failed};
    size_t next = 0;
    for (size_t start = 0, end; start < finder->size; start = end) {
        end = end_of_line(finder, start);
        bool has_match = next < range_count(&matched) && ranges_of(&matched)[next].start == start;
        next += has_match;
        if (has_match ||
            empty_pattern_matches(finder->rules, finder->text + start, end - start - 1))
            add_range(&finder->lines, start, end);
    }
    byte_buffer_free(&matched);
}

/* From offsets in the mapped text to those in the block. */
static void map_back(const byte_buffer *ranges, const byte_buffer *shrunk) {
    const size_t *places = (const size_t *)shrunk->data;
    size_t place_count = shrunk->size / sizeof *places;
    size_t passed = 0;
    for (size_t i = 0; i < 2 * range_count(ranges); i++) {
        text_range *range = &ranges_of(ranges)[i / 2];
        size_t *offset = i % 2 == 0 ? &range->start : &range->end;
        while (passed < place_count && places[passed] < *offset)
            passed++;
        *offset += passed;
    }
}

bool finder_end(grep_finder *finder) {
    if (finder->rules->has_empty_pattern)
        add_lines_of_empty_pattern(finder);
    if (finder->shrunk.size > 0) {
        map_back(&finder->lines, &finder->shrunk);
        map_back(&finder->spans, &finder->shrunk);
    }
    return !finder->lines.failed && !finder->spans.failed;
}
