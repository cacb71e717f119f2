/* trawl.Column: an Arrow array of our own, which any library can take without a copy. */
#ifndef PYTHON_COLUMN_COLUMN_H
#define PYTHON_COLUMN_COLUMN_H

#include "base/api.h"
#include "column/builder.h"
#include "column/reader.h"

bool column_init(PyObject *module);

/* Finishes the builder and takes over its buffers, also on failure. */
PyObject *column_adopt(column_builder *builder);

/* The type in which the reader's rows are written back. */
column_type column_type_like(const column_reader *reader);

/* read_column(column): a copy of any column of strings, as a Column. */
PyObject *column_read(PyObject *module, PyObject *object);

#endif
