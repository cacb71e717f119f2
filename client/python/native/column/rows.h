/* Searches or rewrites every row of a column, with no Python object for any of them. */
#ifndef PYTHON_COLUMN_ROWS_H
#define PYTHON_COLUMN_ROWS_H

#include "search/call.h"

/* Set._search_column(verb, column, ...) returns a trawl.Column. A null stays null. */
PyObject *column_search(PyObject *set, CALL_PARAMETERS);

#endif
