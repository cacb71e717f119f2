/* Output that sums matches up: the inputs that have any, their total, or a count per pattern. */
#include <inttypes.h>
#include <pthread.h>
#include <stdio.h>

#include "common/text.h"
#include "report/csv.h"
#include "report/fields.h"

static int count_matches(void *job, const match_batch *batch) {
    return job_count(job, batch->count);
}

const reporter total_reporter = {.on_matches = count_matches};

void report_total(const report_settings *settings, uint64_t total) {
    printf(settings->format == FORMAT_JSON ? "{\"count\":%" PRIu64 "}\n" : "%" PRIu64 "\n", total);
}

static void print_path(input_job *job) {
    if (job->found == 0)
        return;
    byte_buffer *out = &job->out.text;
    if (settings_of(job)->format == FORMAT_JSON) {
        field_json_path(out, job);
        byte_buffer_append_char(out, '}');
    } else {
        field_path(out, job, settings_of(job)->for_terminal);
    }
    byte_buffer_append_char(out, '\n');
}

const reporter path_reporter = {.on_matches = count_matches, .end = print_path};

/* Each thread counts for itself. */
typedef struct tally_state {
    uint64_t *counts;
} tally_state;

static void begin_tally(input_job *job) {
    tally_state *state = job->state;
    if (state->counts == NULL)
        state->counts = calloc(settings_of(job)->pattern_count + 1, sizeof *state->counts);
    if (state->counts == NULL)
        job_fail(job, JOB_RUN_FAILED, "out of memory");
}

static int tally(void *context, const match_batch *batch) {
    input_job *job = context;
    uint64_t *counts = ((tally_state *)job->state)->counts;
    for (size_t i = 0; i < batch->count; i++)
        counts[batch->matches[i].pattern]++;
    return job_count(job, batch->count);
}

static void close_tally(input_job *job) {
    const report_settings *settings = settings_of(job);
    uint64_t *counts = ((tally_state *)job->state)->counts;
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    pthread_mutex_lock(&lock);
    for (size_t i = 0; counts != NULL && i < settings->pattern_count; i++)
        settings->totals[i] += counts[i];
    pthread_mutex_unlock(&lock);
    free(counts);
}

const reporter tally_reporter = {.state_size = sizeof(tally_state),
                                 .begin = begin_tally,
                                 .on_matches = tally,
                                 .close = close_tally};

static void append_csv_tally(byte_buffer *out, const report_settings *settings, size_t index,
                             const trawl_pattern *pattern) {
    byte_buffer_append_number(out, index);
    json_append_number(out, ",", settings->totals[index]);
    byte_buffer_append_char(out, ',');
    bool is_exact =
        csv_append_text(out, pattern->literal, pattern->literal_size, settings->for_terminal);
    field_label(out, settings, pattern->label);
    csv_append_hex_cell(out, pattern->literal, pattern->literal_size, is_exact);
    byte_buffer_append_char(out, '\n');
}

static void append_tally(byte_buffer *out, const report_settings *settings, size_t index,
                         const trawl_pattern *pattern, bool as_hex) {
    if (settings->format == FORMAT_JSON) {
        json_append_number(out, "{\"pattern\":", index);
        json_append_number(out, ",\"count\":", settings->totals[index]);
        byte_buffer_append_char(out, ',');
        json_append_bytes(out, "text", pattern->literal, pattern->literal_size);
    } else {
        byte_buffer_append_number(out, settings->totals[index]);
        byte_buffer_append_char(out, '\t');
        (as_hex ? byte_buffer_append_hex : text_append_escaped)(out, pattern->literal,
                                                                pattern->literal_size);
    }
    field_label(out, settings, pattern->label);
    byte_buffer_append_string(out, settings->format == FORMAT_JSON ? "}\n" : "\n");
}

bool report_tallies(const report_settings *settings, const trawl_list *patterns, bool with_zeros,
                    bool as_hex) {
    if (settings->format == FORMAT_CSV)
        puts("pattern,count,text,label,text_hex");
    byte_buffer line = {0};
    for (size_t i = 0; i < settings->pattern_count && !line.failed && !ferror(stdout); i++) {
        if (with_zeros || settings->totals[i] > 0) {
            trawl_pattern pattern = pattern_at(patterns, i);
            line.size = 0;
            if (pattern.exception)
                continue;
            if (settings->format == FORMAT_CSV)
                append_csv_tally(&line, settings, i, &pattern);
            else
                append_tally(&line, settings, i, &pattern, as_hex);
            fputs(byte_buffer_string(&line), stdout);
        }
    }
    bool ok = !line.failed;
    byte_buffer_free(&line);
    return ok || complain("out of memory");
}
