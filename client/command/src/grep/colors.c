#include "grep/colors.h"

#include <stdlib.h>

static grep_color color_of(const char *parameters) {
    return (grep_color){parameters, strspn(parameters, "0123456789;")};
}

/* `color` is NULL if the name has no "=". */
static void apply(grep_colors *colors, const char *name, const grep_color *color) {
    const struct {
        const char *name;
        grep_color *field;
    } fields[] = {{"mt", &colors->selected_match}, {"mt", &colors->context_match},
                  {"ms", &colors->selected_match}, {"mc", &colors->context_match},
                  {"sl", &colors->selected_line},  {"cx", &colors->context_line},
                  {"fn", &colors->file_name},      {"ln", &colors->line_number},
                  {"bn", &colors->byte_offset},    {"se", &colors->separator}};
    for (size_t i = 0; color != NULL && i < sizeof fields / sizeof fields[0]; i++)
        if (strncmp(name, fields[i].name, 2) == 0)
            *fields[i].field = *color;
    colors->swaps_lines_on_invert |= strncmp(name, "rv", 2) == 0;
    colors->keeps_rest_of_row |= strncmp(name, "ne", 2) == 0;
}

/* Such as "ms=01;32:ne". Reading stops at the first entry that is malformed. */
static void apply_all(grep_colors *colors, const char *entry) {
    for (;;) {
        size_t name_length = strcspn(entry, "=:");
        bool has_color = entry[name_length] == '=';
        grep_color color = has_color ? color_of(entry + name_length + 1) : (grep_color){0};
        const char *end = entry + name_length + has_color + color.size;
        if ((*end != ':' && *end != '\0') || (has_color && name_length == 0))
            return;
        if (name_length == 2)
            apply(colors, entry, has_color ? &color : NULL);
        if (*end == '\0')
            return;
        entry = end + 1;
    }
}

grep_colors grep_colors_from_environment(void) {
    const char *old_setting = getenv("GREP_COLOR");
    bool has_old_setting = old_setting != NULL && old_setting[0] != '\0' &&
                           old_setting[color_of(old_setting).size] == '\0';
    grep_color match = color_of(has_old_setting ? old_setting : "01;31");
    grep_colors colors = {.selected_match = match,
                          .context_match = match,
                          .file_name = color_of("35"),
                          .line_number = color_of("32"),
                          .byte_offset = color_of("32"),
                          .separator = color_of("36")};
    const char *settings = getenv("GREP_COLORS");
    if (settings != NULL)
        apply_all(&colors, settings);
    return colors;
}

void grep_color_sequence(byte_buffer *out, const grep_colors *colors, grep_color color) {
    byte_buffer_append_string(out, "\033[");
    byte_buffer_append(out, color.parameters, color.size);
    byte_buffer_append_string(out, colors->keeps_rest_of_row ? "m" : "m\033[K");
}
