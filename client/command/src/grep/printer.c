#include "grep/printer.h"

#include "common/text.h"
#include "grep/characters.h"
#include "grep/finder.h"
#include "report/passage.h"

static byte_buffer *out_of(const grep_printer *printer) {
    return &printer->job->out.text;
}

static void color_on(const grep_printer *printer, grep_color color) {
    grep_color_on(out_of(printer), &printer->settings->colors, color);
}

static void color_off(const grep_printer *printer, grep_color color) {
    grep_color_off(out_of(printer), &printer->settings->colors, color);
}

static void append_name(byte_buffer *out, const grep_printer *printer) {
    const grep_colors *colors = &printer->settings->colors;
    const char *name = printer->job->name;
    grep_color_on(out, colors, colors->file_name);
    if (printer->settings->for_terminal)
        text_append_escaped(out, name, strlen(name));
    else
        byte_buffer_append_string(out, name);
    grep_color_off(out, colors, colors->file_name);
}

static int digit_count(uint64_t number) {
    int count = 1;
    for (; number >= 10; number /= 10)
        count++;
    return count;
}

/* With -T, numbers are padded to the largest that the input's size allows. */
static int widest_number(const input_job *job, const grep_settings *settings) {
    struct stat status;
    if (job->file.descriptor < 0 || fstat(job->file.descriptor, &status) != 0)
        return digit_count(INT64_MAX);
    return digit_count((uint64_t)status.st_size + settings->shows_line_numbers);
}

void printer_begin(grep_printer *printer, input_job *job) {
    const grep_settings *settings = job->plan->settings;
    printer->job = job;
    printer->settings = settings;
    printer->name.size = 0;
    if (path_is_shown(settings->paths, job->is_member))
        append_name(&printer->name, printer);
    job->out.text.failed |= printer->name.failed;
    printer->number_width = settings->aligns_with_tab ? widest_number(job, settings) : 0;
    printer->is_plain = printer->name.size == 0 && !settings->shows_line_numbers &&
                        !settings->shows_byte_offsets && !settings->for_terminal &&
                        !grep_shows_matches(settings) && settings->colors.selected_line.size == 0 &&
                        settings->colors.context_line.size == 0;
}

void printer_free(grep_printer *printer) {
    byte_buffer_free(&printer->name);
    byte_buffer_free(&printer->held);
}

static void print_separator(const grep_printer *printer, line_kind kind) {
    color_on(printer, printer->settings->colors.separator);
    byte_buffer_append_char(out_of(printer), (char)kind);
    color_off(printer, printer->settings->colors.separator);
}

static void print_name(const grep_printer *printer, line_kind kind) {
    if (printer->name.size == 0)
        return;
    byte_buffer_append(out_of(printer), printer->name.data, printer->name.size);
    if (printer->settings->ends_names_with_nul)
        byte_buffer_append_char(out_of(printer), '\0');
    else
        print_separator(printer, kind);
}

static void pad_number(const grep_printer *printer, uint64_t number) {
    if (printer->number_width > 0)
        for (int width = digit_count(number); width < printer->number_width; width++)
            byte_buffer_append_char(out_of(printer), ' ');
}

static bool can_print(const grep_printer *printer, uint64_t start, uint64_t end) {
    return printer->settings->binary == BINARY_IS_TEXT ||
           characters_are_valid(window_at(&printer->job->window, start), end - start);
}

/* Prints what comes before a line's text, or with -o before a match. */
static bool print_prefix(const grep_printer *printer, uint64_t start, uint64_t end,
                         line_kind kind) {
    const grep_settings *settings = printer->settings;
    input_job *job = printer->job;
    if (!can_print(printer, start, end))
        return false;
    size_t size_before = job->out.text.size;
    print_name(printer, kind);
    if (settings->shows_line_numbers) {
        uint64_t line = window_line(&job->window, start);
        color_on(printer, settings->colors.line_number);
        pad_number(printer, line);
        output_line_number(&job->out, line);
        color_off(printer, settings->colors.line_number);
        print_separator(printer, kind);
    }
    if (settings->shows_byte_offsets) {
        color_on(printer, settings->colors.byte_offset);
        pad_number(printer, job->part_start + start);
        byte_buffer_append_number(&job->out.text, job->part_start + start);
        color_off(printer, settings->colors.byte_offset);
        print_separator(printer, kind);
    }
    if (settings->aligns_with_tab && job->out.text.size > size_before && end > start)
        byte_buffer_append_char(&job->out.text, '\t');
    return true;
}

static void print_text(grep_printer *printer, uint64_t start, uint64_t end) {
    const char *text = window_at(&printer->job->window, start);
    if (printer->settings->for_terminal) {
        passage_append_escaped(out_of(printer), &printer->held, text, end - start);
        passage_end(out_of(printer), &printer->held);
    } else {
        byte_buffer_append(out_of(printer), text, end - start);
    }
}

static void print_in_color(grep_printer *printer, uint64_t start, uint64_t end, grep_color color) {
    color_on(printer, color);
    print_text(printer, start, end);
    color_off(printer, color);
}

typedef struct line_style {
    line_kind kind;
    grep_color line;
    grep_color match;
} line_style;

/* Prints the line up to the end of its last match, or with -o the matches alone, and moves `cursor`
 * there. Returns false if a match is binary. */
static bool print_matches(grep_printer *printer, uint64_t *cursor, uint64_t end, line_style style) {
    const byte_buffer *spans = printer->spans;
    uint64_t origin = printer->spans_origin;
    for (size_t i = ranges_find(spans, *cursor - origin); i < range_count(spans); i++) {
        uint64_t match_start = origin + ranges_of(spans)[i].start;
        uint64_t match_end = origin + ranges_of(spans)[i].end;
        if (match_start >= end)
            break;
        if (printer->settings->only_matching) {
            if (!print_prefix(printer, match_start, match_end, style.kind))
                return false;
            print_in_color(printer, match_start, match_end, style.match);
            byte_buffer_append_char(out_of(printer), printer->settings->rules.line_end);
        } else {
            color_on(printer, style.line);
            print_text(printer, *cursor, match_start);
            print_in_color(printer, match_start, match_end, style.match);
        }
        *cursor = match_end;
        output_drain(&printer->job->out);
    }
    return true;
}

static line_style style_of(const grep_settings *settings, line_kind kind) {
    const grep_colors *colors = &settings->colors;
    bool is_selected = kind == LINE_SELECTED;
    bool is_swapped = settings->inverts && colors->swaps_lines_on_invert;
    return (line_style){kind,
                        is_selected != is_swapped ? colors->selected_line : colors->context_line,
                        is_selected ? colors->selected_match : colors->context_match};
}

/* The line's end stays outside the colour, and so does a CR before it. */
static void print_rest(grep_printer *printer, uint64_t start, uint64_t end, grep_color color) {
    const text_window *window = &printer->job->window;
    if (color.size > 0 || printer->settings->for_terminal) {
        uint64_t text_end = end - 1;
        text_end -= text_end > start && *window_at(window, text_end - 1) == '\r';
        if (text_end > start)
            print_in_color(printer, start, text_end, color);
        start = text_end;
    }
    byte_buffer_append(out_of(printer), window_at(window, start), end - start);
}

bool printer_line(grep_printer *printer, uint64_t start, uint64_t end, line_kind kind) {
    const grep_settings *settings = printer->settings;
    if (!settings->only_matching && !print_prefix(printer, start, end - 1, kind))
        return false;
    line_style style = style_of(settings, kind);
    bool has_matches = (kind == LINE_SELECTED) != settings->inverts;
    if (has_matches && grep_shows_matches(settings) && !print_matches(printer, &start, end, style))
        return false;
    if (!settings->only_matching)
        print_rest(printer, start, end, style.line);
    output_drain(&printer->job->out);
    return true;
}

bool printer_try_plain_lines(grep_printer *printer, uint64_t start, uint64_t end) {
    if (!printer->is_plain || !can_print(printer, start, end))
        return false;
    print_text(printer, start, end);
    output_drain(&printer->job->out);
    return true;
}

void printer_group_separator(grep_printer *printer) {
    color_on(printer, printer->settings->colors.separator);
    byte_buffer_append_string(out_of(printer), printer->settings->group_separator);
    color_off(printer, printer->settings->colors.separator);
    byte_buffer_append_char(out_of(printer), '\n');
}

void printer_summary(grep_printer *printer) {
    const grep_settings *settings = printer->settings;
    uint64_t found = printer->job->found;
    if (settings->output == GREP_COUNTS) {
        print_name(printer, LINE_SELECTED);
        byte_buffer_append_number(out_of(printer), found);
        byte_buffer_append_char(out_of(printer), '\n');
    } else if (settings->output == (found > 0 ? GREP_MATCHING_FILES : GREP_OTHER_FILES)) {
        append_name(out_of(printer), printer);
        byte_buffer_append_char(out_of(printer), settings->ends_names_with_nul ? '\0' : '\n');
    }
}
