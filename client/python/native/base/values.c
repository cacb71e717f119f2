#include "base/values.h"

#include "base/errors.h"

bool check_not_one_text(PyObject *object, const char *what) {
    if (!PyUnicode_Check(object) && !PyBytes_Check(object) && !PyByteArray_Check(object))
        return true;
    PyErr_Format(PyExc_TypeError, "%s must be a list or other iterable, not one %.100s", what,
                 Py_TYPE(object)->tp_name);
    return false;
}

const char *read_string(PyObject *object, const char *what) {
    if (!PyUnicode_Check(object)) {
        PyErr_Format(PyExc_TypeError, "%s must be a str, not %.100s", what,
                     Py_TYPE(object)->tp_name);
        return NULL;
    }
    Py_ssize_t size;
    const char *string = PyUnicode_AsUTF8AndSize(object, &size);
    if (string == NULL && PyErr_ExceptionMatches(PyExc_UnicodeEncodeError)) {
        PyErr_Clear();
        raise_error("OptionError", "%s cannot hold a lone surrogate: %.100R", what, object);
    } else if (string != NULL && strlen(string) != (size_t)size) {
        raise_error("OptionError", "%s cannot hold NUL: %.100R", what, object);
        return NULL;
    }
    return string;
}

bool read_name(PyObject *object, const char *what, const name_table *table, unsigned *value) {
    if (is_absent(object))
        return true;
    const char *name = read_string(object, what);
    failure why;
    return name != NULL && (name_parse(table, name, strlen(name), value, &why) ||
                            raise_error("OptionError", "%s", why.message));
}

/* A str is one string, and not the iterable of its characters. */
static PyObject *strings_of(PyObject *object, const char *what) {
    if (PyUnicode_Check(object))
        return PyTuple_Pack(1, object);
    if (PyBytes_Check(object) || (Py_TYPE(object)->tp_iter == NULL && !PySequence_Check(object))) {
        return PyErr_Format(PyExc_TypeError, "%s must be a str or an iterable of str, not %.100s",
                            what, Py_TYPE(object)->tp_name);
    }
    return PySequence_Tuple(object);
}

bool read_names(PyObject *object, const char *what, const name_table *table, uint32_t *bits) {
    if (is_absent(object))
        return true;
    PyObject *strings = strings_of(object, what);
    bool good = strings != NULL;
    *bits = 0;
    for (Py_ssize_t i = 0; good && i < PyTuple_GET_SIZE(strings); i++) {
        const char *names = read_string(PyTuple_GET_ITEM(strings, i), what);
        failure why;
        good = names != NULL && (names_parse(table, names, strlen(names), bits, &why) ||
                                 raise_error("OptionError", "%s", why.message));
    }
    Py_XDECREF(strings);
    return good;
}

bool read_positive(PyObject *object, const char *what, size_t *number) {
    if (is_absent(object))
        return true;
    if (!PyIndex_Check(object)) {
        PyErr_Format(PyExc_TypeError, "%s must be an int, not %.100s", what,
                     Py_TYPE(object)->tp_name);
        return false;
    }
    Py_ssize_t value = PyNumber_AsSsize_t(object, NULL); /* a huge one becomes the largest */
    if (value == -1 && PyErr_Occurred())
        return false;
    if (value < 1) {
        return raise_error("OptionError", "%s is %R, but must be at least 1, or None", what,
                           object);
    }
    *number = (size_t)value;
    return true;
}

PyObject *write_names(const name_table *table, uint32_t bits) {
    PyObject *names = PyTuple_New(__builtin_popcount(bits));
    for (Py_ssize_t i = 0; names != NULL && bits != 0; i++, bits &= bits - 1) {
        PyObject *name = PyUnicode_FromString(name_of_bit(table, bits));
        if (name == NULL)
            Py_CLEAR(names);
        else
            PyTuple_SET_ITEM(names, i, name);
    }
    return names;
}

bool tag_list_read(tag_list *tags, PyObject *object) {
    if (is_absent(object))
        return true;
    tags->owner = strings_of(object, "tags");
    if (tags->owner == NULL)
        return false;
    tags->count = (size_t)PyTuple_GET_SIZE(tags->owner);
    tags->items = PyMem_Calloc(tags->count, sizeof *tags->items);
    if (tags->items == NULL)
        return raise_no_memory();
    for (size_t i = 0; i < tags->count; i++) {
        tags->items[i] = read_string(PyTuple_GET_ITEM(tags->owner, i), "a tag");
        if (tags->items[i] == NULL)
            return false;
    }
    return true;
}
