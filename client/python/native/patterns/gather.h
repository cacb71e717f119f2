/* Makes a list of patterns from Python's objects. */
#ifndef PYTHON_PATTERNS_GATHER_H
#define PYTHON_PATTERNS_GATHER_H

#include "base/api.h"

/* gather(pattern_class, patterns, exceptions, case, boundary, encodings, indicators) */
PyObject *gather_patterns(PyObject *module, PyObject *arguments);

#endif
