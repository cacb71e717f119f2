#include "patterns/files.h"

#include "base/errors.h"
#include "base/task.h"
#include "base/values.h"
#include "common/buffer.h"
#include "common/pattern_flags.h"
#include "patterns/list.h"

typedef struct reading {
    pattern_options options;
    failure error;
    pattern_reader *reader;
    task task;
    byte_buffer warnings; /* each ends in NUL; they wait for the GIL */
} reading;

static bool should_cancel(void *context) {
    return !task_step(&((reading *)context)->task);
}

static void keep_warning(void *context, const char *message) {
    byte_buffer_append(&((reading *)context)->warnings, message, strlen(message) + 1);
}

static bool issue_warnings(const byte_buffer *warnings) {
    bool good = !warnings->failed || raise_no_memory();
    for (size_t at = 0; good && at < warnings->size; at += strlen(warnings->data + at) + 1)
        good = warn_of_patterns(warnings->data + at);
    return good;
}

static bool set_options(pattern_options *options, PyObject *pairs) {
    for (Py_ssize_t i = 0; i < PyTuple_GET_SIZE(pairs); i++) {
        const char *name;
        const char *value;
        if (!PyArg_Parse(PyTuple_GET_ITEM(pairs, i), "(ss)", &name, &value))
            return false;
        failure why = {0};
        if (pattern_flag_set(options, name, value, &why))
            continue;
        if (why.code == FAILURE_NOT_FOUND) {
            PyErr_Format(PyExc_TypeError, "load() got an unexpected keyword argument '%s'", name);
            return false;
        }
        return raise_error("OptionError", "%s", why.message);
    }
    return true;
}

static bool raise_reader_error(const failure *error) {
    bool is_limit = error->code == FAILURE_RESOURCE_EXHAUSTED;
    return raise_error(is_limit ? "LimitError" : "PatternFileError", "%s", error->message);
}

static bool add_files(reading *self, PyObject *files) {
    for (Py_ssize_t i = 0; i < PyTuple_GET_SIZE(files); i++) {
        const char *name;
        PyObject *contents;
        if (!PyArg_Parse(PyTuple_GET_ITEM(files, i), "(yS)", &name, &contents))
            return false;
        const char *data = PyBytes_AS_STRING(contents);
        size_t size = (size_t)PyBytes_GET_SIZE(contents);
        bool good =
            task_step(&self->task) && pattern_reader_add_bytes(self->reader, name, data, size);
        if (!task_end(&self->task))
            return false;
        if (!good)
            return raise_reader_error(&self->error);
    }
    return true;
}

static bool add_literals(reading *self, PyObject *literals) {
    for (Py_ssize_t i = 0; i < PyTuple_GET_SIZE(literals); i++) {
        const char *literal = read_string(PyTuple_GET_ITEM(literals, i), "an exception");
        if (literal == NULL)
            return false;
        bool good = pattern_reader_add_argument(self->reader, literal);
        if (!task_end(&self->task)) /* the reader may have asked should_cancel */
            return false;
        if (!good)
            return raise_reader_error(&self->error);
    }
    return true;
}

static bool read_all(reading *self, PyObject *files, PyObject *exceptions,
                     PyObject *exception_files) {
    self->reader = pattern_reader_new(&self->options, &self->error);
    if (self->reader == NULL)
        return raise_error("OptionError", "%s", self->error.message);
    if (!add_files(self, files))
        return false;
    pattern_reader_begin_exceptions(self->reader);
    return add_literals(self, exceptions) && add_files(self, exception_files) &&
           issue_warnings(&self->warnings);
}

PyObject *files_read(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *files;
    PyObject *exceptions;
    PyObject *exception_files;
    PyObject *options;
    if (!PyArg_ParseTuple(arguments, "O!O!O!O!", &PyTuple_Type, &files, &PyTuple_Type, &exceptions,
                          &PyTuple_Type, &exception_files, &PyTuple_Type, &options))
        return NULL;
    reading self = {.options = {.cancel = should_cancel,
                                .cancel_context = &self,
                                .warn = keep_warning,
                                .warn_context = &self}};
    bool good =
        set_options(&self.options, options) && read_all(&self, files, exceptions, exception_files);
    byte_buffer_free(&self.warnings);
    if (!good) {
        if (self.reader != NULL)
            pattern_reader_free(self.reader);
        return NULL;
    }
    trawl_list *list = pattern_reader_finish(self.reader);
    if (list == NULL) {
        raise_reader_error(&self.error);
        return NULL;
    }
    return list_adopt(list);
}
