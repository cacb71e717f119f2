/* trawl._native.Set, the base of trawl.Set: compiling, saving, and the table of methods. */
#ifndef PYTHON_SET_H
#define PYTHON_SET_H

#include "base/api.h"

bool set_init(PyObject *module);

#endif
