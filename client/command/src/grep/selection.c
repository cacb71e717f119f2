#include "grep/selection.h"

#include "grep/finder.h"

static uint64_t line_after(const line_selection *selection, uint64_t start) {
    const text_window *window = &selection->printer->job->window;
    const char *end =
        memchr(window_at(window, start), window->line_end, window_end(window) - start);
    return end != NULL ? window_offset(window, end) + 1 : window_end(window);
}

/* The start of the lines that -B shows before the one at `start`. */
static uint64_t context_start(const line_selection *selection, uint64_t start) {
    const text_window *window = &selection->printer->job->window;
    uint64_t first = selection->printed_end;
    for (uint64_t left = selection->printer->settings->lines_before; left > 0 && start > first;
         left--) {
        const char *before = memrchr(window_at(window, first), window->line_end, start - 1 - first);
        start = before != NULL ? window_offset(window, before) + 1 : first;
    }
    return start;
}

/* As in GNU grep, a line that is hidden does not count as printed, so it ends the context. */
static bool print_line(line_selection *selection, uint64_t start, uint64_t end, line_kind kind) {
    if (!printer_line(selection->printer, start, end, kind)) {
        selection->has_hidden_a_line = true;
        return false;
    }
    selection->printed_end = end;
    selection->is_in_group = true;
    return true;
}

static void print_lines(line_selection *selection, uint64_t start, uint64_t end, line_kind kind) {
    if (start < end && printer_try_plain_lines(selection->printer, start, end)) {
        selection->printed_end = end;
        selection->is_in_group = true;
        return;
    }
    for (uint64_t next; start < end; start = next) {
        next = line_after(selection, start);
        print_line(selection, start, next, kind);
    }
}

static void print_owed_context(line_selection *selection, uint64_t limit) {
    selection->is_in_group |= selection->context_owed > 0;
    while (selection->context_owed > 0 && selection->printed_end < limit) {
        uint64_t start = selection->printed_end;
        bool is_printed = print_line(selection, start, line_after(selection, start), LINE_CONTEXT);
        selection->context_owed = is_printed ? selection->context_owed - 1 : 0;
    }
}

/* Notes that the run has a group of lines, and returns whether it had one before. Earlier inputs
 * count, so an input's first group has to wait for them. */
static bool begin_group(const line_selection *selection) {
    input_job *job = selection->printer->job;
    if (job->found > 0)
        return true;
    if (!output_await_turn(&job->out))
        return false;
    grep_history *history = selection->printer->settings->history;
    bool had_group = history->has_group;
    history->has_group = true;
    return had_group;
}

static void print_leading_context(line_selection *selection, uint64_t start) {
    bool follows_group = begin_group(selection);
    if (selection->is_quiet)
        return;
    print_owed_context(selection, start);
    uint64_t first = context_start(selection, start);
    bool is_adjacent = selection->is_in_group && first == selection->printed_end;
    if (follows_group && !is_adjacent && selection->printer->settings->group_separator != NULL)
        printer_group_separator(selection->printer);
    print_lines(selection, first, start, LINE_CONTEXT);
}

/* Selects the `count` lines from `start` to `end`, or as many as -m leaves. */
static void select_lines(line_selection *selection, uint64_t start, uint64_t end, uint64_t count) {
    const grep_settings *settings = selection->printer->settings;
    input_job *job = selection->printer->job;
    if (count > settings->max_count - job->found) {
        count = settings->max_count - job->found;
        end = start;
        for (uint64_t i = 0; i < count; i++)
            end = line_after(selection, end);
    }
    if (count == 0)
        return;
    if (settings->has_context)
        print_leading_context(selection, start);
    if (!selection->is_quiet)
        print_lines(selection, start, end, LINE_SELECTED);
    selection->context_owed = selection->is_quiet ? 0 : settings->lines_after;
    selection->selected_end = end;
    job->found += count;
}

static void select_other_lines(line_selection *selection, uint64_t start, uint64_t end) {
    if (start < end)
        select_lines(selection, start, end,
                     window_count_lines(&selection->printer->job->window, start, end));
}

void selection_take_block(line_selection *selection, uint64_t start, uint64_t end,
                          const byte_buffer *matching, uint64_t origin) {
    const grep_settings *settings = selection->printer->settings;
    const text_range *lines = ranges_of(matching);
    size_t count = range_count(matching);
    /* Neighbours are dealt with as one, which is faster where most lines match. */
    bool joins_neighbours = settings->inverts || !settings->has_context;
    for (size_t first = ranges_find(matching, start - origin), next; first < count; first = next) {
        next = first + 1;
        while (joins_neighbours && next < count && lines[next].start == lines[next - 1].end)
            next++;
        if (settings->inverts)
            select_other_lines(selection, start, origin + lines[first].start);
        else
            select_lines(selection, origin + lines[first].start, origin + lines[next - 1].end,
                         next - first);
        start = origin + lines[next - 1].end;
    }
    if (settings->inverts)
        select_other_lines(selection, start, end);
    print_owed_context(selection, end);

    uint64_t still_needed = context_start(selection, end);
    if (still_needed != selection->printed_end) {
        selection->printed_end = still_needed;
        selection->is_in_group = false;
    }
}
