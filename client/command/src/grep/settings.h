/* What `trawl grep` selects and prints, once its flags have been weighed against each other. */
#ifndef COMMAND_GREP_SETTINGS_H
#define COMMAND_GREP_SETTINGS_H

#include <stdatomic.h>

#include "grep/colors.h"
#include "grep/rules.h"
#include "report/path_showing.h"

typedef enum grep_output {
    GREP_LINES,
    GREP_COUNTS,
    GREP_MATCHING_FILES,
    GREP_OTHER_FILES,
    GREP_NOTHING
} grep_output;

typedef enum binary_handling {
    BINARY_HIDES_LINES,
    BINARY_IS_TEXT,
    BINARY_NEVER_MATCHES
} binary_handling;

/* What the inputs of a run have to know of each other. */
typedef struct grep_history {
    bool has_group; /* touched only in turn */
    atomic_bool has_warned_of_packing;
} grep_history;

typedef struct grep_settings {
    grep_rules rules;
    bool inverts;
    uint64_t max_count; /* UINT64_MAX is no limit */
    binary_handling binary;
    bool skips_folders;
    bool skips_devices;
    bool warns_of_packing;

    grep_output output;
    bool output_is_discarded; /* it goes to /dev/null */
    bool for_terminal;
    bool only_matching;
    path_showing paths;
    bool ends_names_with_nul;
    bool shows_line_numbers;
    bool shows_byte_offsets;
    bool aligns_with_tab;
    bool has_context; /* -A0 has, and so separates groups */
    uint64_t lines_before;
    uint64_t lines_after;
    const char *group_separator; /* NULL for none */
    grep_colors colors;

    grep_history *history;
} grep_settings;

/* Whether the matches inside lines are needed, and not only the lines. */
static inline bool grep_shows_matches(const grep_settings *settings) {
    grep_color color =
        settings->inverts ? settings->colors.context_match : settings->colors.selected_match;
    return settings->output == GREP_LINES && (settings->only_matching || color.size > 0);
}

#endif
