/* The findings about a single pattern, as text. */
#include <inttypes.h>
#include <stdio.h>

#include "common/text.h"
#include "explain/writers.h"

enum {
    TABLE_COLUMNS = 14,
    TABLE_BYTES = 10 * TABLE_COLUMNS,
    PICTURE_COLUMNS = 56,
    FOLLOWING_BYTES = 12
};

static size_t least(size_t one, size_t other) {
    return one < other ? one : other;
}

static bool is_visible(uint8_t byte) {
    return byte > ' ' && byte <= '~';
}

static void print_row(const char *name, const int32_t *table, size_t first, size_t end) {
    printf("\n  %-5s", name);
    for (size_t j = first; j < end; j++)
        printf("%5" PRId32, table != NULL ? table[j] : (int32_t)j);
}

static void print_tables(const single_findings *single) {
    fputs("\nPrefix function (pi) and next table", stdout);
    size_t shown = least(single->length, TABLE_BYTES);
    for (size_t first = 0; first < shown; first += TABLE_COLUMNS) {
        size_t end = least(shown, first + TABLE_COLUMNS);
        print_row("j", NULL, first, end);
        fputs("\n  byte ", stdout);
        for (size_t j = first; j < end; j++)
            printf(is_visible(single->key[j]) ? "%5c" : " \\x%02x", single->key[j]);
        print_row("pi", single->pi, first, end);
        print_row("next", single->next, first, end);
        putchar('\n');
    }
    if (shown < single->length)
        printf("  and %zu more bytes, which --json shows\n", single->length - shown);
}

/* One column for any byte. */
static void print_cell(uint8_t byte) {
    putchar(is_visible(byte) || byte == ' ' ? byte : '?');
}

static uint64_t alignment_of(const classic_step *step) {
    return step->text_at - step->pattern_at;
}

/* The steps from `first` to `last` have the pattern in one place. The picture begins at `left`. */
static void print_placement(const single_findings *single, const classic_step *first,
                            const classic_step *last, uint64_t left) {
    uint64_t start = alignment_of(first);
    printf("  %10" PRIu64 "  %8td  ", start, last - first + 1);
    for (uint64_t at = left; at <= last->text_at; at++) {
        print_cell(at < start                             ? ' '
                   : at < first->text_at                  ? '.'
                   : at == last->text_at && !last->agrees ? '!'
                                                          : single->key[at - start]);
    }
    putchar('\n');
}

static void print_text_from(const byte_buffer *text, uint64_t left) {
    printf("  %10s  %8s  ", "at", "compared");
    for (size_t at = left; at < least(text->size, left + PICTURE_COLUMNS); at++)
        print_cell((uint8_t)text->data[at]);
    putchar('\n');
}

static void print_alignment(const findings *found) {
    const single_findings *single = &found->single;
    size_t count = 0;
    const classic_step *steps = findings_trace(found, &count);
    if (count == 0)
        return;
    printf("\nAlignment by %s, up to the first occurrence (. known already, ! differs)\n",
           classic_algorithm_name(found->algorithm));
    uint64_t left = 0;
    for (const classic_step *first = steps, *last; first < steps + count; first = last + 1) {
        last = first;
        while (last + 1 < steps + count && alignment_of(last + 1) == alignment_of(first))
            last++;
        if (first == steps || last->text_at < left || last->text_at >= left + PICTURE_COLUMNS) {
            left = last->text_at - least(last->pattern_at, PICTURE_COLUMNS - 1);
            print_text_from(&single->spelled, left);
        }
        print_placement(single, first, last, left);
    }
    if (single->trace_length > count) {
        printf("  and %" PRIu64 " more comparisons; see --max-steps\n",
               single->trace_length - count);
    }
}

static void print_place(const byte_buffer *text, uint64_t offset) {
    uint64_t line = 1;
    for (uint64_t at = 0; at < offset; at++)
        line += text->data[at] == '\n';
    printf("at byte %" PRIu64 ", on line %" PRIu64 ".\n", offset, line);
}

static shown_text show_from(const void *bytes, size_t size, size_t offset) {
    return text_show_bytes((const char *)bytes + offset, least(size - offset, FOLLOWING_BYTES));
}

static void print_longest_prefix(const findings *found) {
    const single_findings *single = &found->single;
    const byte_buffer *text = &found->text;
    trawl_pattern pattern = pattern_at(found->list, 0);
    if (single->prefix_length == 0) {
        puts("  Not even the beginning of the pattern occurs.");
        return;
    }
    printf("  The longest prefix that occurs is '%s' (%zu of %zu bytes), ",
           text_show_bytes(pattern.literal, single->prefix_length).text, single->prefix_length,
           pattern.literal_size);
    print_place(text, single->prefix.start);
    if (single->prefix_length == pattern.literal_size)
        return;
    printf("  The pattern goes on with '%s', ",
           show_from(pattern.literal, pattern.literal_size, single->prefix_length).text);
    if (single->prefix.end == text->size)
        puts("but the text ends.");
    else
        printf("the text with '%s'.\n", show_from(text->data, text->size, single->prefix.end).text);
}

void write_single_for_people(const findings *found) {
    if (findings_have_tables(found))
        print_tables(&found->single);
    if (!found->has_sample)
        return;
    print_alignment(found);
    if (found->sample.match_total > 0) {
        fputs("\nThe first match is ", stdout);
        print_place(&found->text, found->sample.first_match.start);
    } else {
        puts("\nNo match");
        if (findings_have_tables(found))
            print_longest_prefix(found);
    }
}
