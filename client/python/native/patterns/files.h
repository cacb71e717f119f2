/* Makes a list of patterns from the contents of pattern files. */
#ifndef PYTHON_PATTERNS_FILES_H
#define PYTHON_PATTERNS_FILES_H

#include "base/api.h"

/* read_files(files, exceptions, exception_files, flags), all tuples. A file is its name and its
 * contents, and a flag is its name and its value. */
PyObject *files_read(PyObject *module, PyObject *arguments);

#endif
