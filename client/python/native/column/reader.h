/* Reads a column of strings or bytes from any object that offers Arrow's PyCapsule interface. */
#ifndef PYTHON_COLUMN_READER_H
#define PYTHON_COLUMN_READER_H

#include "base/api.h"
#include "column/arrow.h"
#include "trawl.h"

typedef enum column_layout {
    LAYOUT_NULL,       /* every row is null */
    LAYOUT_OFFSETS_32, /* the rows lie end to end, and a buffer says where each begins */
    LAYOUT_OFFSETS_64,
    LAYOUT_VIEWS /* 16 bytes for each row hold a short string, or point at a long one */
} column_layout;

typedef struct column_reader {
    column_layout layout;
    bool is_text;
    char index_format;  /* 0, or the type of a dictionary's indexes; the layout is of its values */
    PyObject *capsules; /* they own what the next two point at */
    ArrowArrayStream *stream; /* NULL for a single array */
    ArrowArray *single;       /* until it has been read */
    ArrowArray owned;         /* the stream's latest */
    const ArrowArray *chunk;
} column_reader;

/* Close the reader after a failure too. */
bool column_reader_open(column_reader *reader, PyObject *object);
void column_reader_close(column_reader *reader);

/* Moves to the next chunk; `chunk` is NULL at the end. */
bool column_reader_next(column_reader *reader);

/* Finds rows of the chunk; a null has NULL for its data. It needs no GIL, and raises nothing: it
 * returns false if the array's offsets or indexes cannot be right. */
bool column_reader_rows(const column_reader *reader, size_t first, size_t count,
                        trawl_document *rows);

bool raise_damaged_column(void);

#endif
