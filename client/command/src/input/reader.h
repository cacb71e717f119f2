/* Reads the texts of one input: one for a plain or compressed file, and one for each member of an
 * archive. Formats are known by their first bytes, and nest.
 *
 *   reader_start, then while reader_next is not READ_END: reader_read ..., reader_warning
 *
 * A reader points into itself, so it must not be moved. One thread at a time may use it. */
#ifndef COMMAND_INPUT_READER_H
#define COMMAND_INPUT_READER_H

#include "input/archive.h"
#include "input/hints.h"
#include "input/walk.h"

typedef struct open_archive {
    byte_source *source;
    size_t name_size;         /* of the reader's `member`, while it names the archive itself */
    size_t compression_count; /* of those around it */
} open_archive;

typedef struct input_reader {
    int descriptor;
    bool is_regular;
    bool is_borrowed;
    off_t origin; /* where reading began in a regular file */
    failure why;  /* without the input's name */

    /* Of the current text. */
    compression_stack compressions; /* those that it came through */
    bool is_transcoded;             /* it was converted to UTF-8 */

    /* The rest is the reader's own. */
    input_settings *settings;
    descriptor_source file;
    archive_file whole_file;
    byte_source *top;
    open_archive archives[MAX_NESTING];
    size_t archive_count;
    size_t held_bytes;
    expansion expanded;
    byte_buffer member;
    bool is_sniffing; /* `top` has yet to be recognised */
    bool has_told_of_bomb;
    text_hints hints;
    _Atomic uint64_t first_unplain; /* the least offset that reader_watch_part found worth a look */
} input_reader;

/* Close the reader only if this succeeds. */
bool reader_start(input_reader *reader, const input_entry *input, input_settings *settings);
void reader_close(input_reader *reader);

/* Moves to the next text, however much of the last was read. READ_FAILED is about what
 * reader_member names, and others may follow it. */
read_status reader_next(input_reader *reader, int timeout_ms);

/* What follows the input's path in the text's name: "", or such as "!inner.zip!notes.txt". It is
 * the archive's own word, and can hold any bytes. */
const char *reader_member(input_reader *reader);

/* `capacity` is at least 16. Returns what is there, and waits only if that is nothing. */
read_status reader_read(input_reader *reader, void *to, size_t capacity, int timeout_ms,
                        size_t *size);

/* After a text has been read: NULL, or why patterns could be in it and yet not have matched. */
const char *reader_warning(input_reader *reader);

/* Whether offset N of the text can be read again, at `origin` + N of the descriptor. */
bool reader_can_reread(const input_reader *reader);

/* Takes what was read that way in place of reader_read, for reader_warning. Several threads may
 * call this at once. */
void reader_watch_part(input_reader *reader, uint64_t offset, byte_range chunk);

/* How much of the input itself has been read. */
uint64_t reader_position(const input_reader *reader);

#endif
