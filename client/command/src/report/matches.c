/* A line for each match: for people, as JSON, or as CSV. */
#include <stdio.h>

#include "common/names.h"
#include "common/text.h"
#include "report/csv.h"
#include "report/fields.h"

typedef struct match_state {
    byte_buffer prefix; /* of every line of the current text */
    bool path_is_exact; /* in CSV */
} match_state;

typedef struct found_match {
    const trawl_match *match;
    const trawl_span *span; /* NULL if the unit is bytes */
    const char *text;
    size_t size;
    const char *label;    /* NULL or "" for none */
    const char *encoding; /* NULL for the pattern as it stands */
} found_match;

static void begin(input_job *job) {
    const report_settings *settings = settings_of(job);
    match_state *state = job->state;
    byte_buffer *prefix = &state->prefix;
    prefix->size = 0;
    state->path_is_exact = true;
    if (settings->format == FORMAT_JSON) {
        field_json_path(prefix, job);
    } else if (settings->format == FORMAT_CSV && path_is_standard(job->path)) {
        byte_buffer_append_string(prefix, job->path); /* a lone minus is no formula */
    } else if (settings->format == FORMAT_CSV) {
        state->path_is_exact =
            csv_append_text(prefix, job->path, strlen(job->path), settings->for_terminal);
    } else if (path_is_shown(settings->paths, job->is_member)) {
        field_path(prefix, job, true);
        byte_buffer_append_char(prefix, ':');
    }
    job->out.text.failed |= prefix->failed;
}

static void close_state(input_job *job) {
    byte_buffer_free(&((match_state *)job->state)->prefix);
}

static void append_plain(input_job *job, const found_match *found) {
    const report_settings *settings = settings_of(job);
    byte_buffer *out = &job->out.text;
    text_position position = window_locate(&job->window, found->match->start);
    field_line_number(job, position.line);
    field_number(out, settings, position.column);
    field_color(out, settings, COLOR_MATCH);
    text_append_escaped(out, found->text, found->size);
    field_color(out, settings, COLOR_END);
    field_label(out, settings, found->label);
}

/* JSON and CSV have the same numbers in the same order. */
static void append_numbers(input_job *job, const found_match *found, bool with_keys) {
    byte_buffer *out = &job->out.text;
    text_position position = window_locate(&job->window, found->match->start);
    json_append_number(out, with_keys ? ",\"pattern\":" : ",", found->match->pattern);
    json_append_number(out, with_keys ? ",\"start\":" : ",", job->part_start + found->match->start);
    json_append_number(out, with_keys ? ",\"end\":" : ",", job->part_start + found->match->end);
    if (found->span != NULL) {
        json_append_number(out, with_keys ? ",\"char_start\":" : ",", found->span->start);
        json_append_number(out, with_keys ? ",\"char_end\":" : ",", found->span->end);
    }
    byte_buffer_append_string(out, with_keys ? ",\"line\":" : ",");
    output_line_number(&job->out, position.line);
    json_append_number(out, with_keys ? ",\"column\":" : ",", position.column);
    byte_buffer_append_char(out, ',');
}

static void append_json(input_job *job, const found_match *found) {
    byte_buffer *out = &job->out.text;
    append_numbers(job, found, true);
    json_append_bytes(out, "text", found->text, found->size);
    field_label(out, settings_of(job), found->label);
    if (found->encoding != NULL)
        json_append_text(out, ",\"encoding\":", found->encoding);
    byte_buffer_append_char(out, '}');
}

void report_csv_header(bool with_spans) {
    printf("path,pattern,start,end,%sline,column,text,label,encoding,text_hex,path_hex\n",
           with_spans ? "char_start,char_end," : "");
    fflush(stdout);
}

static void append_csv(input_job *job, const found_match *found) {
    const report_settings *settings = settings_of(job);
    const match_state *state = job->state;
    byte_buffer *out = &job->out.text;
    append_numbers(job, found, false);
    bool is_exact = csv_append_text(out, found->text, found->size, settings->for_terminal);
    field_label(out, settings, found->label);
    byte_buffer_append_char(out, ',');
    byte_buffer_append_string(out, found->encoding != NULL ? found->encoding : "");
    csv_append_hex_cell(out, found->text, found->size, is_exact);
    csv_append_hex_cell(out, job->path, strlen(job->path), state->path_is_exact);
}

static int on_matches(void *context, const match_batch *batch) {
    input_job *job = context;
    report_format format = settings_of(job)->format;
    const trawl_list *list = job->plan->set->list;
    const byte_buffer *prefix = &((const match_state *)job->state)->prefix;
    byte_buffer *out = &job->out.text;
    for (size_t i = 0; i < batch->count; i++) {
        const trawl_match *match = &batch->matches[i];
        bool is_encoded = batch->encodings != NULL && batch->encodings[i] != TRAWL_ENCODING_PLAIN;
        const found_match found = {
            .match = match,
            .span = batch->spans != NULL ? &batch->spans[i] : NULL,
            .text = window_at(&job->window, match->start),
            .size = match->end - match->start,
            .label = list != NULL ? trawl_list_label(list, match->pattern) : batch->labels[i],
            .encoding = is_encoded ? name_of_bit(&encoding_names, batch->encodings[i]) : NULL};
        byte_buffer_append(out, prefix->data, prefix->size);
        if (format == FORMAT_TEXT)
            append_plain(job, &found);
        else if (format == FORMAT_JSON)
            append_json(job, &found);
        else
            append_csv(job, &found);
        byte_buffer_append_char(out, '\n');
        output_drain(&job->out);
    }
    return job_count(job, batch->count);
}

static uint64_t advance(input_job *job, uint64_t settled, input_flow flow) {
    (void)job;
    (void)flow;
    return settled;
}

const reporter match_reporter = {.state_size = sizeof(match_state),
                                 .begin = begin,
                                 .on_matches = on_matches,
                                 .advance = advance,
                                 .close = close_state};
