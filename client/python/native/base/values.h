/* Python's values as the engine's: names of options, tags and numbers. `what` is the name of the
 * argument, for a message. */
#ifndef PYTHON_BASE_VALUES_H
#define PYTHON_BASE_VALUES_H

#include "base/api.h"
#include "common/names.h"

/* An argument that was left out, or given as None. */
static inline bool is_absent(const PyObject *object) {
    return object == NULL || object == Py_None;
}

/* Refuses one str or bytes where many are wanted, since it would pass for its characters. */
bool check_not_one_text(PyObject *object, const char *what);

/* A str without NUL, as UTF-8 that lasts as long as the object. */
const char *read_string(PyObject *object, const char *what);

/* These three leave the result as it is if the argument is absent. */
bool read_name(PyObject *object, const char *what, const name_table *table, unsigned *value);
/* A str such as "json,url", or an iterable of names. */
bool read_names(PyObject *object, const char *what, const name_table *table, uint32_t *bits);
bool read_positive(PyObject *object, const char *what, size_t *number);

/* A tuple of the names of the bits. */
PyObject *write_names(const name_table *table, uint32_t bits);

/* Starts as {0}. */
typedef struct tag_list {
    PyObject *owner; /* a tuple of the strings */
    const char **items;
    size_t count;
} tag_list;

/* One str or an iterable of them. Free the list after a failure too. */
bool tag_list_read(tag_list *tags, PyObject *object);

static inline void tag_list_free(tag_list *tags) {
    if (tags->owner != NULL) {
        PyMem_Free(tags->items);
        Py_CLEAR(tags->owner);
    }
}

#endif
