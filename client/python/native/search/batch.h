/* Set.scan_batch. */
#ifndef PYTHON_SEARCH_BATCH_H
#define PYTHON_SEARCH_BATCH_H

#include "search/call.h"

PyObject *batch_scan(PyObject *set, CALL_PARAMETERS);

#endif
