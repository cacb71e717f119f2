/* Raises the exceptions that trawl/_errors.py defines. Every raise_ function returns false. */
#ifndef PYTHON_BASE_ERRORS_H
#define PYTHON_BASE_ERRORS_H

#include "base/api.h"
#include "trawl.h"

/* `class_name` is such as "OptionError". The format is that of PyErr_Format. */
bool raise_error(const char *class_name, const char *format, ...);

/* The exception for a status of the engine, with `place` before the engine's message. */
bool raise_engine_error(const trawl_error *error, const char *place);

/* Issues a PatternWarning, and fails if the warnings filter makes an exception of it. */
bool warn_of_patterns(const char *message);

#endif
