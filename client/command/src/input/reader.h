/* Reads one input in chunks, through gzip and UTF-16 where it finds them. */
#ifndef COMMAND_INPUT_READER_H
#define COMMAND_INPUT_READER_H

#include <sys/types.h>

#include "common/buffer.h"
#include "input/decoder.h"
#include "input/walk.h"

typedef enum read_status {
    READ_DATA,
    READ_IDLE, /* nothing came in time; try again */
    READ_END,
    READ_FAILED
} read_status;

typedef struct reader_stage {
    const decoder *format; /* NULL once the input is known not to have it */
    void *state;           /* NULL until it is known to have it */
    byte_buffer pending;   /* read from the stage below */
    size_t used;           /* of `pending` */
    bool is_last;
} reader_stage;

enum {
    READER_STAGES = 2
};

typedef struct input_reader {
    int descriptor;
    bool is_regular;
    bool is_borrowed;
    bool has_ended;
    off_t origin; /* where reading began in a regular file */
    reader_stage stages[READER_STAGES];
    failure why; /* without the input's name */
} input_reader;

/* With `raw`, nothing is decoded. Close the reader only if this succeeds. */
bool reader_open(input_reader *reader, const input_entry *input, bool raw);
void reader_close(input_reader *reader);

/* `capacity` is at least 16. Returns what is there, and waits only if that is nothing. */
read_status reader_read(input_reader *reader, void *to, size_t capacity, int timeout_ms,
                        size_t *size);

/* Whether offset N of the text can be read again, at `origin` + N of the descriptor. */
bool reader_can_reread(const input_reader *reader);

#endif
