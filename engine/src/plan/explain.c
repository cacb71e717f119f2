#include "plan/explain.h"

#include "search/describe.h"

static void name_part(const tw_part *part, tw_text reason) {
    static const char *const METHODS[TW_METHODS] = {"Exact and ASCII case", "Unicode case",
                                                    "Loose case", "IPv4", "IPv6"};
    static const char *const ENCODINGS[TW_TEXT_ENCODINGS] = {"", " in UTF-16LE", " in UTF-16BE"};
    tw_text_add(reason, "%s%s%s: ", METHODS[part->method], ENCODINGS[part->encoding],
                part->is_exception ? ", exceptions" : "");
}

void tw_set_explain(trawl_set *set, const trawl_compile_options *options) {
    tw_text strategy = {set->strategy, sizeof set->strategy};
    tw_text reason = {set->reason, sizeof set->reason};
    if (!set->part_count) {
        tw_text_add(strategy, "none");
        tw_text_add(reason, "The list is empty.");
    }
    for (size_t at = 0; at < set->part_count; at++) {
        const tw_part *part = &set->parts[at];
        tw_text_add(strategy, "%s", at ? ", " : "");
        tw_text_add(reason, "%s", at ? " " : "");
        if (at || part->ranges)
            name_part(part, reason);
        if (part->dictionary) {
            tw_dictionary_describe(part->dictionary, options, strategy, reason);
        } else if (part->ranges) {
            tw_text_add(strategy, "%s-ranges", part->ranges->is_ipv6 ? "ipv6" : "ipv4");
            tw_text_add(reason,
                        "each address in the text is looked up as a number, in %zu range%s.",
                        part->ranges->keys.count, part->ranges->keys.count == 1 ? "" : "s");
        }
    }
}
