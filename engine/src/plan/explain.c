/* Saying in words what was chosen for a set, and why. */
#include "plan/set.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

static const char *const SIEVE_NAMES[] = {[TW_SIEVE_RARE_BYTES] = "rare-bytes",
                                          [TW_SIEVE_SHUFFLE] = "shuffle",
                                          [TW_SIEVE_GRAMS] = "grams"};
static const char *const FORM_NAMES[] = {[TW_FORM_KMP] = "kmp",
                                         [TW_FORM_FULL] = "full",
                                         [TW_FORM_MIXED] = "mixed",
                                         [TW_FORM_COMPACT] = "compact",
                                         [TW_FORM_MEMO] = "memo"};
static const char *const CASE_NAMES[] = {
    [TRAWL_CASE_EXACT] = "Exact", [TRAWL_CASE_ASCII] = "ASCII", [TRAWL_CASE_UNICODE] = "Unicode"};

typedef struct text {
    char *chars;
    size_t capacity;
} text;

__attribute__((format(printf, 2, 3))) static void add(text out, const char *format, ...) {
    size_t size = strlen(out.chars);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(out.chars + size, out.capacity - size, format, arguments);
    va_end(arguments);
}

static void name_strategy(text out, const tw_part *part) {
    for (size_t at = 0; at < part->plan.filter_count; at++)
        add(out, "%s%s", at ? "+" : "", SIEVE_NAMES[part->plan.filters[at].kind]);
    add(out, "%s/%s", part->plan.filter_count ? "" : "automaton", FORM_NAMES[part->form]);
}

static void describe_filter(text out, const tw_filter_design *design, const tw_keys *keys) {
    add(out, "%zu of %" PRIu32 " to %" PRIu32 " bytes by ", design->key_count,
        TW_MAX(design->shortest, keys->shortest), TW_MIN(design->longest, keys->longest));
    if (design->kind == TW_SIEVE_RARE_BYTES)
        add(out, "its rarest bytes");
    else if (design->kind == TW_SIEVE_SHUFFLE)
        add(out, "a shuffle of %u bytes", design->size);
    else
        add(out, "%u-grams at stride %u", design->size, design->stride);
}

static void explain_filters(text out, const tw_part *part, trawl_strategy asked) {
    const tw_plan *plan = &part->plan;
    add(out, plan->filter_count ? "Patterns filtered: " : "No filter");
    for (size_t at = 0; at < plan->filter_count; at++) {
        add(out, "%s", at ? ", " : "");
        describe_filter(out, &plan->filters[at], &part->keys);
    }
    if (asked != TRAWL_STRATEGY_AUTO)
        add(out, ", as the options ask.");
    else
        add(out,
            ". Estimated picoseconds a byte, on text like the patterns: %" PRId64
            " with filters, %" PRId64 " with the automaton.%s",
            tw_picoseconds(plan->filter_cost), tw_picoseconds(plan->automaton_cost),
            plan->filter_count ? " It takes over wherever the filters prove slower." : "");
}

static void explain_gates(text out, const tw_part *part) {
    if (part->gate_count)
        add(out, " The patterns all begin or all end alike, so text without that part is skipped.");
}

static void explain_form(text out, const tw_part *part, const trawl_compile_options *options) {
    uint64_t bytes = tw_automaton_compact_bytes(&part->keys) + tw_automaton_row_bytes(&part->keys);
    if (options->automaton != TRAWL_AUTOMATON_AUTO)
        add(out, " The options ask for the %s automaton.", FORM_NAMES[part->form]);
    else if (part->form == TW_FORM_KMP)
        add(out, " One pattern needs only Knuth-Morris-Pratt behind that.");
    else
        add(out, " The full automaton takes %" PRIu64 " KiB and the budget is %zu KiB, so %s.",
            bytes / 1024, options->table_budget / 1024,
            part->form == TW_FORM_FULL    ? "it is built"
            : part->form == TW_FORM_MIXED ? "only shallow states have rows"
                                          : "scanners memoise what they need of it");
}

void tw_set_explain(trawl_set *set, const trawl_compile_options *options) {
    text strategy = {set->strategy, sizeof set->strategy};
    text reason = {set->reason, sizeof set->reason};
    if (!set->part_count) {
        add(strategy, "none");
        add(reason, "The list is empty.");
    }
    for (size_t at = 0; at < set->part_count; at++) {
        const tw_part *part = &set->parts[at];
        add(strategy, "%s", at ? ", " : "");
        name_strategy(strategy, part);
        if (set->part_count > 1)
            add(reason, "%s%s case: ", at ? " " : "", CASE_NAMES[part->case_mode]);
        explain_filters(reason, part, options->strategy);
        explain_form(reason, part, options);
        explain_gates(reason, part);
    }
}
