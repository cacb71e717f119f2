#include "search/describe.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

static const char *const SCREEN_NAMES[] = {[TW_SCREEN_RARE_BYTES] = "rare-bytes",
                                           [TW_SCREEN_TEDDY] = "shuffle",
                                           [TW_SCREEN_CLASSES] = "classes",
                                           [TW_SCREEN_SHIFT_OR] = "trigrams",
                                           [TW_SCREEN_GRAMS] = "grams"};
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

static void name_plan(tw_text out, const tw_plan *plan) {
    for (size_t at = 0; at < plan->count; at++)
        tw_text_add(out, "%s%s", at ? "+" : "", SCREEN_NAMES[plan->prefilters[at].design.kind]);
}

static void describe_prefilter(tw_text out, const tw_prefilter *prefilter) {
    const tw_design design = prefilter->design;
    tw_text_add(out, "%zu by ", prefilter->verifier.entry_count);
    if (design.kind == TW_SCREEN_RARE_BYTES)
        tw_text_add(out, "%u rare byte%s", design.size, design.size > 1 ? "s" : "");
    else if (design.kind == TW_SCREEN_TEDDY)
        tw_text_add(out, "a shuffle of %u bytes into %u buckets", design.size, 8 * design.groups);
    else if (design.kind == TW_SCREEN_CLASSES)
        tw_text_add(out, "their classes of bytes");
    else if (design.kind == TW_SCREEN_SHIFT_OR)
        tw_text_add(out, "shift-or over trigrams");
    else
        tw_text_add(out, "%u-grams at stride %u", design.size, design.stride);
}

void tw_plan_describe(const tw_plan *plan, tw_text out) {
    for (size_t at = 0; at < plan->count; at++) {
        tw_text_add(out, "%s", at ? ", " : "");
        describe_prefilter(out, &plan->prefilters[at]);
    }
}

static void explain_plans(tw_text out, const tw_dictionary *dictionary) {
    if (!dictionary->general_plan) {
        tw_text_add(out, "No filter, as the options ask.");
        return;
    }
    tw_text_add(out, "Patterns filtered: ");
    tw_plan_describe(dictionary->general_plan, out);
    if (dictionary->hopeful_plan) {
        tw_text_add(out, "; on text that is unlike them, ");
        tw_plan_describe(dictionary->hopeful_plan, out);
    }
    if (dictionary->may_learn)
        tw_text_add(out, ". Scanners adapt this to their text, and use the automaton wherever "
                         "filters prove slower.");
    else
        tw_text_add(out, ", as the options ask.");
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
    if (dictionary->hopeful_plan) {
        name_plan(strategy, dictionary->hopeful_plan);
        tw_text_add(strategy, " or ");
    }
    if (dictionary->general_plan)
        name_plan(strategy, dictionary->general_plan);
    else
        tw_text_add(strategy, "automaton");
    explain_plans(reason, dictionary);
    for (size_t at = 0; at < dictionary->key_set_count; at++) {
        const tw_key_set *set = &dictionary->key_sets[at];
        tw_text_add(strategy, "%s%s", at ? "+" : "/", FORM_NAMES[set->form]);
        explain_form(reason, set, options);
    }
}
