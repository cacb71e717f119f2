/* trawl.Match. A scan can make millions, so one is 64 bytes that the garbage collector never sees:
 * its numbers, label and text become Python objects only when they are asked for. */
#ifndef PYTHON_SEARCH_MATCH_H
#define PYTHON_SEARCH_MATCH_H

#include "search/job.h"

bool match_init(PyObject *module);

/* A list of the matches that a set found in the locator's text. */
PyObject *match_list(set_object *owner, const found_match *found, size_t count,
                     text_locator *locator);

/* A list of (pattern, start, end, label, encoding), in bytes, for matches whose text the caller
 * holds. */
PyObject *match_tuples(const set_object *owner, const found_match *found, size_t count);

/* place(tuples, text, byte_offset, index): makes matches of such tuples, given a part of the input
 * that holds them all and where that part begins. */
PyObject *match_place(PyObject *module, PyObject *arguments);

#endif
