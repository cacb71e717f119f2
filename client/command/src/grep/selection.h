/* Decides which lines of a block are printed: the selected ones, and their context. */
#ifndef COMMAND_GREP_SELECTION_H
#define COMMAND_GREP_SELECTION_H

#include "grep/printer.h"

/* Of one input. Offsets are those of the job's window. */
typedef struct line_selection {
    grep_printer *printer;
    bool is_quiet;          /* lines are counted and not printed */
    uint64_t printed_end;   /* nothing before it will be printed, so the window can let go of it */
    bool is_in_group;       /* the line before `printed_end` was printed */
    uint64_t context_owed;  /* lines, from `printed_end` on */
    uint64_t selected_end;  /* of the last selected line */
    bool has_hidden_a_line; /* because it is not UTF-8 */
} line_selection;

/* Deals with the lines from `start` to `end`, and adds those selected to the job's `found`.
 * `matching` holds a text_range for each line that matches, counted from `origin`. */
void selection_take_block(line_selection *selection, uint64_t start, uint64_t end,
                          const byte_buffer *matching, uint64_t origin);

#endif
