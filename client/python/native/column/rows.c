#include "column/rows.h"

#include "base/errors.h"
#include "column/column.h"
#include "common/text.h"
#include "search/job.h"

enum {
    GROUP_ROWS = 1024 /* their text is still in the cache when those that match are rewritten */
};

typedef enum row_fault {
    FAULT_NONE,
    FAULT_DAMAGED,
    FAULT_NOT_TEXT
} row_fault;

typedef struct column_job {
    job run;
    const call *made;
    trawl_rewrite_options rewrite;
    column_reader reader;
    column_builder builder;
    row_fault fault;
    trawl_document rows[GROUP_ROWS];
    uint64_t counts[GROUP_ROWS];
} column_job;

static bool add_rewritten(column_job *self, trawl_document row) {
    byte_buffer *output = &self->run.space->results;
    output->size = 0;
    if (!job_rewrite(&self->run, &(text){.data = row.data, .length = row.size}, &self->rewrite))
        return false;
    const char *data = output->size > 0 ? output->data : "";
    if (self->reader.is_text && !text_is_utf8(data, output->size)) {
        self->fault = FAULT_NOT_TEXT;
        return false;
    }
    column_builder_add_string(&self->builder, data, output->size);
    return true;
}

/* A rewrite first asks which rows hold a match, and copies the others. */
static bool search_group(column_job *self, size_t first, size_t count) {
    if (!column_reader_rows(&self->reader, first, count, self->rows)) {
        self->fault = FAULT_DAMAGED;
        return false;
    }
    memset(self->counts, 0, count * sizeof *self->counts);
    if (!job_scan_documents(&self->run, self->rows, count, &self->made->scan))
        return false;
    if (!column_holds_strings(self->builder.type)) {
        for (size_t i = 0; i < count; i++) {
            column_builder_add_number(&self->builder, (int64_t)self->counts[i],
                                      self->rows[i].data == NULL);
        }
        return true;
    }
    for (size_t i = 0; i < count; i++)
        if (self->counts[i] == 0)
            column_builder_add_string(&self->builder, self->rows[i].data, self->rows[i].size);
        else if (!add_rewritten(self, self->rows[i]))
            return false;
    return true;
}

static bool search_chunk(column_job *self) {
    size_t length = (size_t)self->reader.chunk->length;
    size_t first = 0;
    while (first < length && search_group(self, first, Py_MIN(length - first, GROUP_ROWS)))
        first += GROUP_ROWS;
    if (!job_settle(&self->run) || PyErr_CheckSignals() != 0)
        return false;
    if (self->fault == FAULT_DAMAGED)
        return raise_damaged_column();
    return self->fault == FAULT_NONE || raise_error("NotTextError", "");
}

static bool choose_result(column_job *self, call *made) {
    if (made->verb != VERB_REPLACE && made->verb != VERB_REDACT) {
        self->builder.type = made->verb == VERB_CONTAINS ? COLUMN_BOOLEAN : COLUMN_INT64;
        return true;
    }
    self->builder.type = column_type_like(&self->reader);
    return call_rewrite_options(made, self->reader.is_text, &self->rewrite);
}

static PyObject *search_all(column_job *self, call *made) {
    self->made = made;
    self->builder = (column_builder){0};
    self->fault = FAULT_NONE;
    self->run.counts = self->counts;
    bool good = column_reader_open(&self->reader, made->input) && choose_result(self, made) &&
                column_reader_next(&self->reader);
    while (good && self->reader.chunk != NULL)
        good = search_chunk(self) && column_reader_next(&self->reader);
    column_reader_close(&self->reader);
    if (!good) {
        column_builder_free(&self->builder);
        return NULL;
    }
    return column_adopt(&self->builder);
}

PyObject *column_search(PyObject *set, CALL_PARAMETERS) {
    call made;
    if (!call_open_named(&made, arguments, count, keywords))
        return NULL;
    PyObject *result = NULL;
    column_job *self = PyMem_Malloc(sizeof *self);
    if (self == NULL) {
        PyErr_NoMemory();
    } else if (job_begin(&self->run, set)) {
        result = search_all(self, &made);
        job_end(&self->run);
    }
    PyMem_Free(self);
    call_close(&made);
    return result;
}
