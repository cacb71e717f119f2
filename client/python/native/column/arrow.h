/* The structs of Apache Arrow's C data and C stream interfaces. Their layout is a frozen ABI that
 * each user declares for itself: https://arrow.apache.org/docs/format/CDataInterface.html
 *
 * Whoever holds one calls its `release` once. A NULL `release` marks one that is released. */
#ifndef PYTHON_COLUMN_ARROW_H
#define PYTHON_COLUMN_ARROW_H

#include <stdint.h>

enum {
    ARROW_NULLABLE = 2
};

typedef struct ArrowSchema {
    const char *format;
    const char *name;
    const char *metadata;
    int64_t flags;
    int64_t n_children;
    struct ArrowSchema **children;
    struct ArrowSchema *dictionary;
    void (*release)(struct ArrowSchema *);
    void *private_data;
} ArrowSchema;

typedef struct ArrowArray {
    int64_t length;
    int64_t null_count; /* -1 if not known */
    int64_t offset;     /* of the first row, in every buffer */
    int64_t n_buffers;
    int64_t n_children;
    const void **buffers; /* the first has a bit for each row that is not null, or is NULL */
    struct ArrowArray **children;
    struct ArrowArray *dictionary;
    void (*release)(struct ArrowArray *);
    void *private_data;
} ArrowArray;

typedef struct ArrowArrayStream {
    int (*get_schema)(struct ArrowArrayStream *, ArrowSchema *);
    int (*get_next)(struct ArrowArrayStream *, ArrowArray *); /* a released array is the end */
    const char *(*get_last_error)(struct ArrowArrayStream *);
    void (*release)(struct ArrowArrayStream *);
    void *private_data;
} ArrowArrayStream;

#endif
