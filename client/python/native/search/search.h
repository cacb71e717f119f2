/* The methods of a set that search one text. */
#ifndef PYTHON_SEARCH_SEARCH_H
#define PYTHON_SEARCH_SEARCH_H

#include "search/call.h"

PyObject *search_scan(PyObject *set, CALL_PARAMETERS);
PyObject *search_contains(PyObject *set, CALL_PARAMETERS);
PyObject *search_count(PyObject *set, CALL_PARAMETERS);
PyObject *search_replace(PyObject *set, CALL_PARAMETERS);
PyObject *search_redact(PyObject *set, CALL_PARAMETERS);

#endif
