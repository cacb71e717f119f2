/* A stream or a rewriter of the engine, in bytes. trawl/_streams.py makes it speak str. */
#ifndef PYTHON_SEARCH_CHANNEL_H
#define PYTHON_SEARCH_CHANNEL_H

#include "search/call.h"

bool channel_init(PyObject *module);

/* Set._open_channel(verb, is_str, ...) */
PyObject *channel_open(PyObject *set, CALL_PARAMETERS);

#endif
