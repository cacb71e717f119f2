/* The findings about the list and the sample, as text. */
#include <inttypes.h>
#include <stdio.h>

#include "common/names.h"
#include "common/text.h"
#include "explain/writers.h"

enum {
    NAME_COLUMNS = 13,
    LINE_COLUMNS = 80,
    NEIGHBOR_BYTES = 12
};

static void print_name(const char *name) {
    printf("  %-*s", NAME_COLUMNS, name);
}

static void print_wrapped(const char *words) {
    const int margin = 2 + NAME_COLUMNS;
    for (int column = margin; *words != '\0'; words += strspn(words, " ")) {
        int length = (int)strcspn(words, " ");
        if (column > margin && column + 1 + length > LINE_COLUMNS) {
            printf("\n%*s", margin, "");
            column = margin;
        }
        column += printf("%s%.*s", column > margin ? " " : "", length, words);
        words += length;
    }
    putchar('\n');
}

static void print_pattern(const findings *found, uint32_t index) {
    trawl_pattern pattern = pattern_at(found->list, index);
    printf("#%" PRIu32 " '%s'", index, text_show_bytes(pattern.literal, pattern.literal_size).text);
    if (pattern.label != NULL)
        printf(" (%s)", text_show(pattern.label).text);
}

static void print_remainder(const pattern_group *group, int indent) {
    if (group->total > group->count)
        printf("%*sand %zu more\n", indent, "", group->total - group->count);
}

static void print_set(const findings *found) {
    const trawl_set_info *info = trawl_set_describe(found->set.compiled);
    puts("Set");
    print_name("patterns");
    printf("%zu, of %zu", info->pattern_count, found->set.shortest);
    if (found->set.longest > found->set.shortest)
        printf(" to %zu", found->set.longest);
    puts(found->set.longest == 1 ? " byte" : " bytes");
    if (found->set.exceptions > 0) {
        print_name("exceptions");
        printf("%zu of those\n", found->set.exceptions);
    }
    print_name("strategy");
    printf("%s, on %s\n", info->strategy, info->isa);
    print_name("why");
    print_wrapped(info->reason);
    print_name("states");
    printf("%" PRIu64 "\n", info->states);
    print_name("memory");
    printf("%zu KiB\n", (info->bytes + 1023) / 1024);
}

static void print_flaws(const findings *found) {
    static const char *const descriptions[CLASSIC_FLAWS][2] = {
        {"very short", "three bytes or fewer give a filter little to go by"},
        {"duplicate", "they find what another pattern finds"},
        {"common bytes", "ordinary text or data passes their filter often"}};
    puts("\nPatterns that hurt");
    size_t total = 0;
    for (int flaw = 0; flaw < CLASSIC_FLAWS; flaw++) {
        const pattern_group *group = &found->set.flawed[flaw];
        total += group->total;
        if (group->total == 0)
            continue;
        print_name(descriptions[flaw][0]);
        printf("%zu: %s\n", group->total, descriptions[flaw][1]);
        if (flaw == CLASSIC_FLAW_DUPLICATE && findings_repeat_count(found) > 0) {
            print_name("");
            printf("(identical copies cost nothing; reading dropped %zu)\n",
                   findings_repeat_count(found));
        }
        for (size_t at = 0; at < group->count; at++) {
            print_name("");
            print_pattern(found, group->patterns[at]);
            putchar('\n');
        }
        print_remainder(group, 2 + NAME_COLUMNS);
    }
    if (total == 0)
        puts("  none");
}

static void print_rate(const findings *found, const char *name, uint64_t count) {
    print_name(name);
    printf("%" PRIu64 ", or %.2f per KB\n", count, findings_per_kilobyte(found, count));
}

static void print_sample(const findings *found) {
    const sample_findings *sample = &found->sample;
    puts("\nSample");
    print_name("bytes");
    printf("%zu%s\n", found->text.size, found->sample_is_cut ? ", and the rest was not read" : "");
    print_rate(found, "candidates", sample->statistics.candidates);
    print_rate(found, "matches", sample->match_total);
    print_name("automaton");
    printf("handled %.1f%% of the text; hand-overs from a filter: %" PRIu64 "\n",
           100 * findings_automaton_share(found), sample->statistics.handovers);
}

static void print_costliest(const findings *found) {
    const sample_findings *sample = &found->sample;
    printf("\nCostliest patterns\n  %12s  %12s  pattern\n", "matches", "near misses");
    for (size_t at = 0; at < sample->costliest.count; at++) {
        uint32_t index = sample->costliest.patterns[at];
        printf("  %12" PRIu64 "  %12" PRIu64 "  ", sample->matches[index],
               sample->near_misses[index]);
        print_pattern(found, index);
        putchar('\n');
    }
}

static void print_runs(const findings *found) {
    printf("\nComparisons in the whole sample (for an automaton, steps)\n"
           "  %-9s  %12s  %12s  %12s\n",
           "algorithm", "search", "set-up", "matches");
    for (classic_algorithm algorithm = CLASSIC_NAIVE; algorithm < CLASSIC_ALGORITHMS; algorithm++) {
        const matcher_run *run = &found->runs[algorithm];
        if (run->was_run) {
            printf("  %-9s  %12" PRIu64 "  %12" PRIu64 "  %12" PRIu64 "\n",
                   classic_algorithm_name(algorithm), run->effort.steps, run->effort.setup,
                   run->matches);
        }
    }
}

static void print_hint(const findings *found, uint32_t index) {
    static const char *const boundary_flags[] = {"", "-w", "-x", "--domain", "--address"};
    const pattern_hint *hint = &found->sample.hints[index];
    const char *advice = hint->change->advice;
    fputs("  ", stdout);
    print_pattern(found, index);
    printf(": %s", advice != NULL ? advice : "");
    if (hint->change->drops_boundary) {
        trawl_boundary boundary = pattern_at(found->list, index).boundary;
        printf("%sthe %s boundary fails (try without %s)", advice != NULL ? ", and " : "",
               name_of_value(&boundary_names, boundary), boundary_flags[boundary]);
    }
    const char *text = found->text.data;
    size_t start = hint->match.start, end = hint->match.end, left = found->text.size - end;
    size_t before = start < NEIGHBOR_BYTES ? start : NEIGHBOR_BYTES;
    printf("\n    at byte %zu: %s[%s]%s\n", start,
           text_show_bytes(text + start - before, before).text,
           text_show_bytes(text + start, end - start).text,
           text_show_bytes(text + end, left < NEIGHBOR_BYTES ? left : NEIGHBOR_BYTES).text);
}

void write_for_people(const findings *found) {
    const sample_findings *sample = &found->sample;
    print_set(found);
    print_flaws(found);
    if (found->has_sample)
        print_sample(found);
    if (sample->costliest.count > 0 && !findings_are_of_one(found))
        print_costliest(found);
    if (found->runs[found->algorithm].was_run)
        print_runs(found);
    if (findings_are_of_one(found))
        write_single_for_people(found);
    if (sample->hinted.count > 0) {
        puts("\nHints: what would match with other options (a case or boundary column overrides "
             "the flags)");
    }
    for (size_t at = 0; at < sample->hinted.count; at++)
        print_hint(found, sample->hinted.patterns[at]);
    print_remainder(&sample->hinted, 2);
}
