#include "base/errors.h"

static PyObject *find_class(const char *name) {
    PyObject *module = PyImport_ImportModule("trawl._errors");
    PyObject *found = module != NULL ? PyObject_GetAttrString(module, name) : NULL;
    Py_XDECREF(module);
    return found;
}

bool raise_error(const char *class_name, const char *format, ...) {
    PyObject *type = find_class(class_name);
    if (type != NULL) {
        va_list arguments;
        va_start(arguments, format);
        PyErr_FormatV(type, format, arguments);
        va_end(arguments);
        Py_DECREF(type);
    }
    return false;
}

static const char *class_of_status(trawl_status status) {
    switch (status) {
    case TRAWL_ERROR_ARGUMENT:
    case TRAWL_ERROR_ISA:
        return "OptionError";
    case TRAWL_ERROR_PATTERN:
        return "PatternError";
    case TRAWL_ERROR_LIMIT:
        return "LimitError";
    case TRAWL_ERROR_DAMAGED:
        return "SetFileError";
    case TRAWL_ERROR_VERSION:
        return "VersionError";
    default:
        return "Error";
    }
}

bool raise_engine_error(const trawl_error *error, const char *place) {
    if (error->status == TRAWL_ERROR_MEMORY) {
        PyErr_SetString(PyExc_MemoryError, error->message);
        return false;
    }
    return raise_error(class_of_status(error->status), "%s%s", place, error->message);
}

bool warn_of_patterns(const char *message) {
    enum {
        CALLER_OF_PACKAGE = 3 /* past a private function and the public one */
    };
    PyObject *type = find_class("PatternWarning");
    bool goes_on = type != NULL && PyErr_WarnEx(type, message, CALLER_OF_PACKAGE) == 0;
    Py_XDECREF(type);
    return goes_on;
}
