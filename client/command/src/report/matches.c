/* A line for each match: for people, or as JSON. */
#include "common/names.h"
#include "common/text.h"
#include "report/fields.h"

/* The state is the start of every line of the current input. */
static void begin(input_job *job) {
    byte_buffer *prefix = job->state;
    prefix->size = 0;
    if (job->plan->settings->json) {
        field_json_path(prefix, job);
    } else if (job->plan->settings->shows_paths) {
        field_path(prefix, job, true);
        byte_buffer_append_char(prefix, ':');
    }
    job->out.text.failed |= prefix->failed;
}

static void close_state(input_job *job) {
    byte_buffer_free(job->state);
}

static void append_plain(input_job *job, const trawl_match *match, text_position position) {
    const report_settings *settings = job->plan->settings;
    byte_buffer *out = &job->out.text;
    field_number(out, settings, position.line);
    field_number(out, settings, position.column);
    field_color(out, settings, COLOR_MATCH);
    text_append_escaped(out, window_at(&job->window, match->start), match->end - match->start);
    field_color(out, settings, COLOR_END);
}

static void append_json(input_job *job, const trawl_match *match, const trawl_span *span,
                        text_position position) {
    byte_buffer *out = &job->out.text;
    field_json_number(out, ",\"pattern\":", match->pattern);
    field_json_number(out, ",\"start\":", match->start);
    field_json_number(out, ",\"end\":", match->end);
    if (span != NULL) {
        field_json_number(out, ",\"char_start\":", span->start);
        field_json_number(out, ",\"char_end\":", span->end);
    }
    field_json_number(out, ",\"line\":", position.line);
    field_json_number(out, ",\"column\":", position.column);
    byte_buffer_append_char(out, ',');
    field_json_bytes(out, "text", window_at(&job->window, match->start), match->end - match->start);
}

static int on_matches(void *context, const match_batch *batch) {
    input_job *job = context;
    const report_settings *settings = job->plan->settings;
    const trawl_list *list = job->plan->set->list;
    const byte_buffer *prefix = job->state;
    byte_buffer *out = &job->out.text;
    for (size_t i = 0; i < batch->count; i++) {
        const trawl_match *match = &batch->matches[i];
        text_position position = window_locate(&job->window, match->start);
        byte_buffer_append(out, prefix->data, prefix->size);
        if (settings->json)
            append_json(job, match, batch->spans != NULL ? &batch->spans[i] : NULL, position);
        else
            append_plain(job, match, position);
        field_label(out, settings,
                    list != NULL ? trawl_list_label(list, match->pattern) : batch->labels[i]);
        if (settings->json && batch->encodings != NULL && batch->encodings[i] != 0) {
            byte_buffer_append_string(out, ",\"encoding\":\"");
            byte_buffer_append_string(out, name_of_bit(&encoding_names, batch->encodings[i]));
            byte_buffer_append_char(out, '"');
        }
        byte_buffer_append_string(out, settings->json ? "}\n" : "\n");
        output_drain(&job->out);
    }
    return job_count(job, batch->count);
}

static uint64_t advance(input_job *job, uint64_t settled, input_flow flow) {
    (void)job;
    (void)flow;
    return settled;
}

const reporter match_reporter = {.state_size = sizeof(byte_buffer),
                                 .begin = begin,
                                 .on_matches = on_matches,
                                 .advance = advance,
                                 .close = close_state};
