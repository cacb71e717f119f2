/* trawl._native.List: a list of patterns that no longer changes. */
#ifndef PYTHON_PATTERNS_LIST_H
#define PYTHON_PATTERNS_LIST_H

#include "base/api.h"
#include "trawl.h"

typedef struct list_object {
    PyObject ob_base;
    const trawl_list *list;
    trawl_list *owned; /* the same list, unless it belongs to `set` */
    PyObject *set;
} list_object;

extern PyTypeObject *list_type;

bool list_init(PyObject *module);

/* Takes over the list, also on failure. */
PyObject *list_adopt(trawl_list *list);

/* The list inside a set, which it keeps alive. */
PyObject *list_borrow(const trawl_list *list, PyObject *set);

#endif
