/* Each line that has a match, once. A match that spans lines counts for the one on which it ends,
 * which keeps the lines in order in every mode. Only the text around matches is looked at. */
#include "report/fields.h"
#include "report/line_store.h"
#include "report/passage.h"

#define MAX_LINE_BYTES_IN_MEMORY (1u << 20)

typedef struct line_state {
    uint64_t cursor;   /* the text before it is printed, passed over, or in `store` */
    uint64_t searched; /* no line ends between the cursor and here */
    bool is_open;      /* the cursor is in a line that is being printed */
    line_store store;
    byte_buffer prefix;
    byte_buffer held;
} line_state;

static void begin(input_job *job) {
    line_state *lines = job->state;
    lines->cursor = lines->searched = lines->store.size = lines->prefix.size = 0;
    lines->is_open = false;
    if (path_is_shown(settings_of(job)->paths, job->is_member)) {
        field_path(&lines->prefix, job, settings_of(job)->for_terminal);
        byte_buffer_append_char(&lines->prefix, ':');
        job->out.text.failed |= lines->prefix.failed;
    }
}

static void close_state(input_job *job) {
    line_state *lines = job->state;
    line_store_close(&lines->store);
    byte_buffer_free(&lines->prefix);
    byte_buffer_free(&lines->held);
}

static void print(input_job *job, const void *text, size_t size) {
    if (!settings_of(job)->hides_lines)
        passage_append(job, &((line_state *)job->state)->held, text, size);
}

/* Moves the cursor to the start of the line that holds `offset`, if that lies ahead. */
static void pass_over_lines(input_job *job, uint64_t offset) {
    line_state *lines = job->state;
    uint64_t from = lines->searched > lines->cursor ? lines->searched : lines->cursor;
    if (offset > from) {
        const char *newline = memrchr(window_at(&job->window, from), '\n', offset - from);
        if (newline != NULL) {
            lines->cursor = window_offset(&job->window, newline) + 1;
            lines->store.size = 0;
        }
        lines->searched = offset;
    }
}

/* A byte-order mark is no part of the first line. */
static void pass_over_mark(input_job *job) {
    line_state *lines = job->state;
    if (lines->cursor == 0 && job->window.has_mark)
        lines->cursor = BYTE_ORDER_MARK_BYTES;
}

static void print_stored_text(input_job *job) {
    line_store *store = &((line_state *)job->state)->store;
    char block[OUTPUT_BLOCK_BYTES];
    failure why;
    for (uint64_t done = 0; done < store->size && !job_is_over(job); done += sizeof block) {
        size_t size = store->size - done < sizeof block ? store->size - done : sizeof block;
        if (line_store_read(store, job->file, done, block, size, &why))
            print(job, block, size);
        else
            job_fail(job, JOB_INPUT_FAILED, why.message);
    }
    store->size = 0;
}

static void open_line(input_job *job, uint64_t offset) {
    line_state *lines = job->state;
    const report_settings *settings = settings_of(job);
    pass_over_lines(job, offset);
    pass_over_mark(job);
    lines->is_open = true;
    job->found++;
    byte_buffer_append(&job->out.text, lines->prefix.data, lines->prefix.size);
    if (settings->shows_line_numbers)
        field_line_number(job, window_line(&job->window, lines->cursor));
    if (lines->store.size > 0)
        print_stored_text(job);
}

/* Prints the open line up to its end or up to `limit`, whichever comes first. */
static void continue_line(input_job *job, uint64_t limit) {
    line_state *lines = job->state;
    if (!lines->is_open || limit <= lines->cursor)
        return;
    const char *text = window_at(&job->window, lines->cursor);
    const char *newline = memchr(text, '\n', limit - lines->cursor);
    size_t size = newline != NULL ? (size_t)(newline - text) + 1 : limit - lines->cursor;
    print(job, text, size);
    lines->cursor += size;
    if (newline != NULL) {
        lines->is_open = false;
        job->has_enough = job_is_at_limit(job);
    }
}

static void switch_color(input_job *job, const char *code) {
    passage_end(&job->out.text, &((line_state *)job->state)->held);
    byte_buffer_append_string(&job->out.text, code);
}

/* With colour, a line is printed only as far as its matches are known. */
static void take_match_in_color(input_job *job, const trawl_match *match) {
    line_state *lines = job->state;
    uint64_t last = match->end - 1;
    if (lines->is_open &&
        memchr(window_at(&job->window, lines->cursor), '\n', last - lines->cursor))
        continue_line(job, last);
    if (job->has_enough)
        return;
    if (!lines->is_open)
        open_line(job, last);
    continue_line(job, match->start);
    switch_color(job, COLOR_MATCH);
    continue_line(job, *window_at(&job->window, last) == '\n' ? last : match->end);
    switch_color(job, COLOR_END);
}

static void take_match(input_job *job, const trawl_match *match) {
    const line_state *lines = job->state;
    uint64_t end = window_end(&job->window);
    continue_line(job, end);
    if (match->end > lines->cursor && !job->has_enough) {
        open_line(job, match->end - 1);
        continue_line(job, end);
    }
}

static int on_matches(void *context, const match_batch *batch) {
    input_job *job = context;
    const line_state *lines = job->state;
    bool color = settings_of(job)->color;
    for (size_t i = 0; i < batch->count && !job->has_enough; i++) {
        if (batch->matches[i].end <= lines->cursor)
            continue;
        if (color)
            take_match_in_color(job, &batch->matches[i]);
        else
            take_match(job, &batch->matches[i]);
    }
    return job_is_over(job);
}

static void store_long_line(input_job *job, uint64_t settled) {
    line_state *lines = job->state;
    failure why;
    pass_over_mark(job);
    if (!settings_of(job)->hides_lines &&
        !line_store_add(&lines->store, job->file, lines->cursor,
                        window_at(&job->window, lines->cursor), settled - lines->cursor, &why))
        job_fail(job, JOB_INPUT_FAILED, why.message);
    lines->cursor = settled;
}

static uint64_t advance(input_job *job, uint64_t settled, input_flow flow) {
    line_state *lines = job->state;
    bool awaits_matches = settings_of(job)->color && flow == FLOW_STEADY;
    continue_line(job, awaits_matches ? settled : window_end(&job->window));
    if (flow == FLOW_ENDED) {
        print(job, "\n", lines->is_open);
    } else if (!lines->is_open) {
        pass_over_lines(job, settled);
        if (settled > lines->cursor + MAX_LINE_BYTES_IN_MEMORY)
            store_long_line(job, settled);
    }
    return lines->cursor;
}

const reporter line_reporter = {.state_size = sizeof(line_state),
                                .begin = begin,
                                .on_matches = on_matches,
                                .advance = advance,
                                .close = close_state};
