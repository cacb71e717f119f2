/* Python's C API, which must come before every system header, and what all files here add to it.
 * As in that API, a function that returns NULL or false has raised an exception. */
#ifndef PYTHON_BASE_API_H
#define PYTHON_BASE_API_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <stdbool.h>
#include <stdint.h>

/* Method tables hold functions of every signature under one type. */
#define AS_METHOD(function) ((PyCFunction)(void (*)(void))(function))

static inline bool raise_no_memory(void) {
    PyErr_NoMemory();
    return false;
}

/* A list is filled with set_item and then revealed. Until then the collector does not know of it,
 * so that no code that runs meanwhile can come upon its empty slots. */
static inline PyObject *new_hidden_list(size_t count) {
    PyObject *list = PyList_New((Py_ssize_t)count);
    if (list != NULL && count > 0)
        PyObject_GC_UnTrack(list);
    return list;
}

/* Takes over the item and returns the list. If the item is NULL, frees the list and returns NULL.
 */
static inline PyObject *set_item(PyObject *list, size_t index, PyObject *item) {
    if (item == NULL) {
        Py_DECREF(list);
        return NULL;
    }
    PyList_SET_ITEM(list, (Py_ssize_t)index, item);
    return list;
}

static inline PyObject *reveal_list(PyObject *list) {
    if (list != NULL && PyList_GET_SIZE(list) > 0)
        PyObject_GC_Track(list);
    return list;
}

/* Adds a class to the module, under the last part of its name. */
static inline bool add_type(PyObject *module, PyType_Spec *spec, PyTypeObject **type) {
    *type = (PyTypeObject *)PyType_FromSpec(spec);
    return *type != NULL && PyModule_AddType(module, *type) == 0;
}

/* The end of every tp_dealloc: an instance owns a reference to its class. */
static inline void free_instance(PyObject *self) {
    PyTypeObject *type = Py_TYPE(self);
    type->tp_free(self);
    Py_DECREF(type);
}

#endif
