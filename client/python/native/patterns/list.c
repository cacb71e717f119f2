#include "patterns/list.h"

#include "base/errors.h"
#include "base/values.h"
#include "common/set_id.h"

PyTypeObject *list_type;

static PyObject *new_list(const trawl_list *list, trawl_list *owned, PyObject *set) {
    list_object *made = PyObject_New(list_object, list_type);
    if (made == NULL) {
        trawl_list_free(owned);
        return NULL;
    }
    made->list = list;
    made->owned = owned;
    made->set = Py_XNewRef(set);
    return (PyObject *)made;
}

PyObject *list_adopt(trawl_list *list) {
    return new_list(list, list, NULL);
}

PyObject *list_borrow(const trawl_list *list, PyObject *set) {
    return new_list(list, NULL, set);
}

static void list_free(list_object *self) {
    trawl_list_free(self->owned);
    Py_XDECREF(self->set);
    free_instance((PyObject *)self);
}

static Py_ssize_t list_length(const list_object *self) {
    return (Py_ssize_t)trawl_list_count(self->list);
}

static PyObject *write_tags(const trawl_pattern *pattern) {
    PyObject *tags = new_hidden_list(pattern->tag_count);
    for (size_t i = 0; tags != NULL && i < pattern->tag_count; i++)
        tags = set_item(tags, i, PyUnicode_FromString(pattern->tags[i]));
    return reveal_list(tags);
}

/* The fields of a trawl.Pattern, in order. */
static PyObject *list_item(const list_object *self, Py_ssize_t index) {
    trawl_pattern pattern = TRAWL_PATTERN_INIT;
    if (index < 0 || trawl_list_get(self->list, (size_t)index, &pattern, NULL) != TRAWL_OK)
        return PyErr_Format(PyExc_IndexError, "the set has only %zd patterns", list_length(self));
    return Py_BuildValue(
        "(y#sszNy#NO)", pattern.literal, (Py_ssize_t)pattern.literal_size,
        name_of_value(&case_names, pattern.case_mode),
        name_of_value(&boundary_names, pattern.boundary), pattern.label, write_tags(&pattern),
        pattern.replacement, (Py_ssize_t)pattern.replacement_size,
        write_names(&encoding_names, pattern.encodings), pattern.exception ? Py_True : Py_False);
}

static PyObject *list_id(const list_object *self, PyObject *Py_UNUSED(ignored)) {
    char id[SET_ID_LENGTH + 1];
    PyThreadState *thread = PyEval_SaveThread();
    bool good = set_id_of_list(self->list, id);
    PyEval_RestoreThread(thread);
    return good ? PyUnicode_FromString(id) : PyErr_NoMemory();
}

bool list_init(PyObject *module) {
    static PyMethodDef methods[] = {{"id", AS_METHOD(list_id), METH_NOARGS, NULL}, {0}};
    static PyType_Slot slots[] = {{Py_tp_dealloc, list_free},
                                  {Py_sq_length, list_length},
                                  {Py_sq_item, list_item},
                                  {Py_tp_methods, methods},
                                  {0}};
    static PyType_Spec spec = {"trawl._native.List", sizeof(list_object), 0,
                               Py_TPFLAGS_DEFAULT | Py_TPFLAGS_DISALLOW_INSTANTIATION, slots};
    return add_type(module, &spec, &list_type);
}
