/* grep's colours, and the variable GREP_COLORS that changes them. */
#ifndef COMMAND_GREP_COLORS_H
#define COMMAND_GREP_COLORS_H

#include "common/buffer.h"

/* The parameters of an SGR escape sequence, such as "01;31". An empty one means no colour. */
typedef struct grep_color {
    const char *parameters;
    size_t size;
} grep_color;

/* {0} is no colour at all. */
typedef struct grep_colors {
    grep_color selected_match, context_match;
    grep_color selected_line, context_line;
    grep_color file_name, line_number, byte_offset, separator;
    bool swaps_lines_on_invert;
    bool keeps_rest_of_row; /* it is not erased after each sequence */
} grep_colors;

grep_colors grep_colors_from_environment(void);

void grep_color_sequence(byte_buffer *out, const grep_colors *colors, grep_color color);

static inline void grep_color_on(byte_buffer *out, const grep_colors *colors, grep_color color) {
    if (color.size > 0)
        grep_color_sequence(out, colors, color);
}

static inline void grep_color_off(byte_buffer *out, const grep_colors *colors, grep_color color) {
    if (color.size > 0)
        grep_color_sequence(out, colors, (grep_color){0});
}

#endif
