/* grep's lines are independent of each other, so the text is searched in blocks of whole lines,
 * each as an input of its own. That leaves room to alter a block first, as binary data needs. */
#include "grep/reporter.h"

#include <errno.h>
#include <unistd.h>

#include "grep/finder.h"
#include "grep/selection.h"
#include "input/signatures.h"

/* GNU grep reads this much at a time, and calls a file binary from the first read that has a NUL.
 */
#define GREP_READ_BYTES (UINT64_C(96) << 10)

_Static_assert(JOB_CHUNK_BYTES % GREP_READ_BYTES == 0, "a chunk is whole reads of grep's");

typedef struct grep_state {
    grep_finder finder;
    grep_printer printer;
    line_selection selection;
    uint64_t cursor;    /* the start of the first line that has not been searched */
    uint64_t inspected; /* for NULs and line ends, up to here */
    bool is_binary;
    uint64_t found_in_text; /* before the input turned out to be binary */
} grep_state;

static const grep_settings *settings_of(const input_job *job) {
    return job->plan->settings;
}

static void begin(input_job *job) {
    const grep_settings *settings = settings_of(job);
    grep_state *state = job->state;
    state->finder.rules = &settings->rules;
    state->finder.wants_spans = grep_shows_matches(settings);
    printer_begin(&state->printer, job);
    state->printer.spans = &state->finder.spans;
    state->selection =
        (line_selection){.printer = &state->printer, .is_quiet = settings->output != GREP_LINES};
    state->cursor = state->inspected = state->found_in_text = 0;
    state->is_binary = false;
    job->has_enough = settings->max_count == 0;
}

static void close_state(input_job *job) {
    grep_state *state = job->state;
    finder_free(&state->finder);
    printer_free(&state->printer);
}

static bool accepts(void *context, const trawl_match *match) {
    const input_job *job = context;
    return finder_accepts(&((const grep_state *)job->state)->finder, match);
}

static int on_matches(void *context, const match_batch *batch) {
    input_job *job = context;
    finder_take(&((grep_state *)job->state)->finder, batch->matches, batch->count);
    return job_is_over(job);
}

static bool has_binary_match(const input_job *job) {
    const grep_state *state = job->state;
    return state->is_binary && job->found > state->found_in_text;
}

/* Whether the rest of the input cannot change the output. Like GNU grep, this reads a pipe to its
 * end unless a flag asks otherwise, so that the writer is not killed. */
static bool has_enough(const input_job *job) {
    const grep_settings *settings = settings_of(job);
    const grep_state *state = job->state;
    if (job_is_at_limit(job) || (state->is_binary && settings->binary == BINARY_NEVER_MATCHES))
        return true;
    if (job->found == settings->max_count)
        return state->selection.context_owed == 0;
    bool is_decided = settings->output_is_discarded
                          ? job->found > 0
                          : settings->output == GREP_LINES && has_binary_match(job);
    return is_decided && job->input.is_regular;
}

/* Searches the lines that end between `from` and `to`. */
static void search_lines(input_job *job, uint64_t from, uint64_t to) {
    grep_state *state = job->state;
    const text_window *window = &job->window;
    const char *last = memrchr(window_at(window, from), window->line_end, to - from);
    if (last == NULL || job_is_over(job))
        return;
    uint64_t end = window_offset(window, last) + 1;
    /* With -v it is the context that has matches to show, and that may lie in the last block. */
    bool needs_context = state->finder.wants_spans && settings_of(job)->inverts;
    uint64_t origin = needs_context ? state->selection.printed_end : state->cursor;
    grep_finder *finder = &state->finder;
    bool ok = finder_begin(finder, window_at(window, origin), end - origin);
    if (ok && !job_scan_apart(job, finder->text, finder->size))
        return;
    if (!ok || !finder_end(finder)) {
        job_fail(job, JOB_RUN_FAILED, "out of memory");
        return;
    }
    state->printer.spans_origin = origin;
    selection_take_block(&state->selection, state->cursor, end, &finder->lines, origin);
    state->cursor = end;
    job->has_enough = has_enough(job);
}

/* A hole reads as NULs, so a file that has one is binary from its start. */
static bool has_hole(const input_job *job) {
    int descriptor = job->file.descriptor;
    if (descriptor < 0 || job->part_start > 0)
        return false;
    off_t position = lseek(descriptor, 0, SEEK_CUR);
    off_t hole = lseek(descriptor, position, SEEK_HOLE);
    off_t size = lseek(descriptor, 0, SEEK_END);
    lseek(descriptor, position, SEEK_SET);
    return hole >= 0 && hole < size;
}

/* Where in the new text the input becomes binary, or UINT64_MAX. */
static uint64_t find_binary_start(const input_job *job, uint64_t from, uint64_t to) {
    const grep_settings *settings = settings_of(job);
    if (settings->binary == BINARY_IS_TEXT || settings->rules.line_end == '\0')
        return UINT64_MAX;
    if (from == 0 && to > GREP_READ_BYTES && has_hole(job))
        return 0;
    const char *nul = memchr(window_at(&job->window, from), '\0', to - from);
    if (nul == NULL)
        return UINT64_MAX;
    uint64_t offset = window_offset(&job->window, nul);
    uint64_t into_read = (job->part_start + offset) % GREP_READ_BYTES;
    return offset - from > into_read ? offset - into_read : from;
}

static void become_binary(input_job *job) {
    grep_state *state = job->state;
    state->is_binary = state->selection.is_quiet = true;
    state->found_in_text = job->found;
    job->has_enough = has_enough(job);
}

/* In binary data a NUL ends a line, which keeps its lines short. */
static void end_lines_at_nuls(text_window *window, uint64_t from) {
    char *end = window->text.data + window->text.size;
    for (char *byte = window->text.data + (from - window->base); byte < end; byte++)
        *byte = (char)(*byte == '\0' ? '\n' : *byte);
}

static void warn_of_packing(input_job *job) {
    grep_history *history = settings_of(job)->history;
    const char *format = input_packing_name(job->window.text.data, job->window.text.size);
    /* In turn, so that it is always the first such file that is named. */
    if (format == NULL || history->has_warned_of_packing || !output_await_turn(&job->out))
        return;
    failure advice;
    failure_replace(&advice, FAILURE_NONE,
                    "%s data is searched as it is, as grep does; --decompress looks inside such "
                    "files, and --raw silences this",
                    format);
    if (!atomic_exchange(&history->has_warned_of_packing, true))
        job_warn(job, advice.message);
}

static uint64_t advance(input_job *job, uint64_t settled, input_flow flow) {
    (void)settled;
    grep_state *state = job->state;
    text_window *window = &job->window;
    uint64_t from = state->inspected;
    uint64_t to = window_end(window);
    if (from == 0 && to > 0 && job->part_start == 0 && settings_of(job)->warns_of_packing)
        warn_of_packing(job);
    uint64_t binary_start = state->is_binary ? from : find_binary_start(job, from, to);
    if (binary_start < to && !state->is_binary) {
        search_lines(job, from, binary_start);
        if (!job_is_over(job))
            become_binary(job);
        from = binary_start;
    }
    if (state->is_binary)
        end_lines_at_nuls(window, from);
    search_lines(job, from, to);
    if (flow == FLOW_ENDED && state->cursor < to && !job_is_over(job)) {
        /* The buffer always has a byte to spare. */
        window->text.data[window->text.size++] = window->line_end;
        search_lines(job, to, to + 1);
        window->text.size--;
    }
    state->inspected = to;
    return state->selection.printed_end;
}

static bool absorb(input_job *whole, const input_job *part) {
    grep_state *state = whole->state;
    const grep_state *part_state = part->state;
    if (part_state->is_binary && !state->is_binary) {
        state->is_binary = true;
        state->found_in_text = whole->found - part->found + part_state->found_in_text;
    }
    state->selection.has_hidden_a_line |= part_state->selection.has_hidden_a_line;
    whole->has_enough = has_enough(whole);
    return !state->is_binary;
}

static void end(input_job *job) {
    const grep_settings *settings = settings_of(job);
    grep_state *state = job->state;
    if (job->outcome == JOB_RUN_FAILED)
        return;
    if (state->is_binary && settings->binary == BINARY_NEVER_MATCHES)
        job->found = 0;
    printer_summary(&state->printer);
    if (settings->output == GREP_LINES && settings->binary == BINARY_HIDES_LINES &&
        (state->selection.has_hidden_a_line || has_binary_match(job)))
        job_remark(job, "binary file matches");
    /* The next command of a script reads on from the end, or with -m from the last selected line.
     */
    if (job->input.is_standard && job->file.descriptor >= 0 && job->plan->limit == 0) {
        if (job->found == settings->max_count)
            lseek(job->file.descriptor, job->file.origin + (off_t)state->selection.selected_end,
                  SEEK_SET);
        else
            lseek(job->file.descriptor, 0, SEEK_END);
    }
}

static bool intercept(input_job *job) {
    const grep_settings *settings = settings_of(job);
    const input_entry *input = &job->input;
    if (input->is_loop) {
        if (!job->plan->hides_unreadable)
            job_remark(job, "warning: recursive directory loop");
        return true;
    }
    if (input->error == EISDIR && !settings->skips_folders) {
        /* GNU grep opens a folder and then fails to read it, so -c and -L report it too. */
        grep_printer *printer = &((grep_state *)job->state)->printer;
        printer_begin(printer, job);
        printer_summary(printer);
        return false;
    }
    bool is_device = input->error == 0 && !input->is_regular && !input->is_standard;
    return input->error == EISDIR || (is_device && settings->skips_devices);
}

const reporter grep_reporter = {.state_size = sizeof(grep_state),
                                .scans_itself = true,
                                .intercept = intercept,
                                .begin = begin,
                                .accepts = accepts,
                                .on_matches = on_matches,
                                .advance = advance,
                                .absorb = absorb,
                                .end = end,
                                .close = close_state};
