/* Copies input to the output piece by piece: as it is, or for a terminal with everything escaped
 * that could command it. Tabs, line ends and backslashes stay as they are. */
#ifndef COMMAND_REPORT_PASSAGE_H
#define COMMAND_REPORT_PASSAGE_H

#include "report/reporters.h"

/* `held` belongs to these functions: it keeps an end that the next piece may complete. */
void passage_append_escaped(byte_buffer *out, byte_buffer *held, const void *data, size_t size);

/* No piece follows directly. */
void passage_end(byte_buffer *out, byte_buffer *held);

static inline void passage_append(input_job *job, byte_buffer *held, const void *data,
                                  size_t size) {
    if (settings_of(job)->for_terminal)
        passage_append_escaped(&job->out.text, held, data, size);
    else
        byte_buffer_append(&job->out.text, data, size);
    output_drain(&job->out);
}

#endif
