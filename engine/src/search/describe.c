#include "search/describe.h"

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
                                         [TW_FORM_LAZY] = "memo"};

void tw_text_add(tw_text out, const char *format, ...) {
    size_t size = strlen(out.chars);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(out.chars + size, out.capacity - size, format, arguments);
    va_end(arguments);
}

static void name_strategy(tw_text out, const tw_key_set *part) {
    for (size_t at = 0; at < part->plan.filter_count; at++)
        tw_text_add(out, "%s%s", at ? "+" : "", SIEVE_NAMES[part->plan.filters[at].kind]);
    tw_text_add(out, "%s/%s", part->plan.filter_count ? "" : "automaton", FORM_NAMES[part->form]);
}

static void describe_filter(tw_text out, const tw_filter_design *design, const tw_keys *keys) {
    tw_text_add(out, "%zu of %" PRIu32 " to %" PRIu32 " bytes by ", design->key_count,
                TW_MAX(design->shortest, keys->shortest), TW_MIN(design->longest, keys->longest));
    if (design->kind == TW_SIEVE_RARE_BYTES)
        tw_text_add(out, "its rarest bytes");
    else if (design->kind == TW_SIEVE_SHUFFLE)
        tw_text_add(out, "a shuffle of %u bytes", design->size);
    else
        tw_text_add(out, "%u-grams at stride %u", design->size, design->stride);
}

static void explain_filters(tw_text out, const tw_key_set *part, trawl_strategy asked) {
    const tw_plan *plan = &part->plan;
    tw_text_add(out, plan->filter_count ? "Patterns filtered: " : "No filter");
    for (size_t at = 0; at < plan->filter_count; at++) {
        tw_text_add(out, "%s", at ? ", " : "");
        describe_filter(out, &plan->filters[at], &part->keys);
    }
    if (asked != TRAWL_STRATEGY_AUTO)
        tw_text_add(out, ", as the options ask.");
    else
        tw_text_add(out,
                    ". Estimated picoseconds a byte, on text like the patterns: %" PRId64
                    " with filters, %" PRId64 " with the automaton.%s",
                    tw_picoseconds(plan->filter_cost), tw_picoseconds(plan->automaton_cost),
                    plan->filter_count ? " It takes over wherever the filters prove slower." : "");
}

static void explain_gates(tw_text out, const tw_key_set *part) {
    if (part->gate_count)
        tw_text_add(
            out, " The patterns all begin or all end alike, so text without that part is skipped.");
}

static void explain_form(tw_text out, const tw_key_set *part,
                         const trawl_compile_options *options) {
    uint64_t bytes = tw_automaton_compact_bytes(&part->keys) + tw_automaton_row_bytes(&part->keys);
    if (options->automaton != TRAWL_AUTOMATON_AUTO)
        tw_text_add(out, " The options ask for the %s automaton.", FORM_NAMES[part->form]);
    else if (part->form == TW_FORM_KMP)
        tw_text_add(out, " One pattern needs only Knuth-Morris-Pratt behind that.");
    else
        tw_text_add(out,
                    " The full automaton takes %" PRIu64 " KiB and the budget is %zu KiB, so %s.",
                    bytes / 1024, options->table_budget / 1024,
                    part->form == TW_FORM_FULL    ? "it is built"
                    : part->form == TW_FORM_MIXED ? "only shallow states have rows"
                                                  : "scanners memoise what they need of it");
}

void tw_dictionary_describe(const tw_dictionary *dictionary, const trawl_compile_options *options,
                            tw_text strategy, tw_text reason) {
    for (size_t at = 0; at < dictionary->key_set_count; at++) {
        const tw_key_set *set = &dictionary->key_sets[at];
        tw_text_add(strategy, "%s", at ? ", " : "");
        name_strategy(strategy, set);
        explain_filters(reason, set, options->strategy);
        explain_form(reason, set, options);
        explain_gates(reason, set);
    }
}
