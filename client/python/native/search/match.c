#include "search/match.h"

#include "base/errors.h"
#include "base/values.h"

#include <structmember.h>

/* Neither reference can lead back to a match, which is why the collector need not know of them. */
typedef struct match_object {
    PyObject ob_base;
    Py_ssize_t start;
    Py_ssize_t end;
    unsigned pattern;
    unsigned encoding;
    PyObject *label;         /* an exact str, None, or the set that knows the label */
    PyObject *source;        /* an exact str or bytes that holds the match */
    Py_ssize_t source_start; /* its index in the input */
} match_object;

static PyTypeObject *match_type;

/* A str or bytes cannot change, so it is kept whole. Of anything else, the match is copied. */
static bool keep_source(match_object *match, const text *input, size_t start, size_t end) {
    if (PyUnicode_CheckExact(input->object) || PyBytes_CheckExact(input->object)) {
        match->source = Py_NewRef(input->object);
        match->source_start = match->start - (Py_ssize_t)start;
        return true;
    }
    match->source_start = match->start;
    match->source = input->is_str
                        ? PyUnicode_Substring(input->object, (Py_ssize_t)start, (Py_ssize_t)end)
                        : PyBytes_FromStringAndSize((const char *)input->data + start,
                                                    (Py_ssize_t)(end - start));
    return match->source != NULL;
}

/* `found` has offsets into the locator's text, which begins at `first_index` of the input. */
static PyObject *new_match(const found_match *found, PyObject *label, text_locator *locator,
                           Py_ssize_t first_index) {
    size_t start = (size_t)found->start;
    size_t end = (size_t)found->end;
    if (locator->input->width != 0) {
        /* A pattern of bytes can match part of a character. The span then covers all of it. */
        start = text_locate(locator, found->start);
        end = text_locate(locator, found->end - 1) + 1;
    }
    match_object *match = PyObject_New(match_object, match_type);
    if (match == NULL)
        return NULL;
    match->start = first_index + (Py_ssize_t)start;
    match->end = first_index + (Py_ssize_t)end;
    match->pattern = found->pattern;
    match->encoding = found->encoding;
    match->label = Py_NewRef(label);
    if (!keep_source(match, locator->input, start, end))
        Py_CLEAR(match);
    return (PyObject *)match;
}

PyObject *match_list(set_object *owner, const found_match *found, size_t count,
                     text_locator *locator) {
    PyObject *list = new_hidden_list(count);
    for (size_t i = 0; list != NULL && i < count; i++) {
        PyObject *match =
            task_yield(i) ? new_match(&found[i], (PyObject *)owner, locator, 0) : NULL;
        list = set_item(list, i, match);
    }
    return reveal_list(list);
}

static const char *label_of(const set_object *owner, unsigned pattern) {
    return trawl_list_label(trawl_set_list(owner->set), pattern);
}

static const char *name_of_encoding(unsigned encoding) {
    return encoding != 0 ? name_of_bit(&encoding_names, encoding) : NULL;
}

PyObject *match_tuples(const set_object *owner, const found_match *found, size_t count) {
    PyObject *list = new_hidden_list(count);
    for (size_t i = 0; list != NULL && i < count; i++) {
        PyObject *tuple = NULL;
        if (task_yield(i)) {
            tuple =
                Py_BuildValue("(IKKzz)", found[i].pattern, (unsigned long long)found[i].start,
                              (unsigned long long)found[i].end, label_of(owner, found[i].pattern),
                              name_of_encoding(found[i].encoding));
        }
        list = set_item(list, i, tuple);
    }
    return reveal_list(list);
}

static bool read_label_and_encoding(PyObject *label, PyObject *encoding, uint32_t *bits) {
    if (label != Py_None && !PyUnicode_CheckExact(label)) {
        PyErr_SetString(PyExc_TypeError, "label must be a str or None");
        return false;
    }
    *bits = 0;
    return read_names(encoding, "encoding", &encoding_names, bits);
}

static PyObject *place_one(PyObject *tuple, text_locator *locator, unsigned long long first_offset,
                           Py_ssize_t first_index) {
    unsigned pattern;
    unsigned long long start;
    unsigned long long end;
    PyObject *label;
    PyObject *encoding;
    uint32_t bits;
    if (!PyArg_Parse(tuple, "(IKKOO)", &pattern, &start, &end, &label, &encoding) ||
        !read_label_and_encoding(label, encoding, &bits))
        return NULL;
    if (start < first_offset || end <= start ||
        text_locate(locator, end - 1 - first_offset) >= locator->input->length) {
        raise_error("Error", "a match at bytes %llu to %llu lies outside the input", start, end);
        return NULL;
    }
    const found_match found = {.start = start - first_offset,
                               .end = end - first_offset,
                               .pattern = pattern,
                               .encoding = (uint8_t)bits};
    return new_match(&found, label, locator, first_index);
}

PyObject *match_place(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *given;
    PyObject *object;
    unsigned long long first_offset = 0;
    Py_ssize_t first_index = 0;
    text input;
    if (!PyArg_ParseTuple(arguments, "OO|Kn", &given, &object, &first_offset, &first_index) ||
        !text_open(&input, object, "text"))
        return NULL;
    text_locator locator = {.input = &input};
    PyObject *tuples = PySequence_Tuple(given);
    size_t count = tuples != NULL ? (size_t)PyTuple_GET_SIZE(tuples) : 0;
    PyObject *list = tuples != NULL ? new_hidden_list(count) : NULL;
    for (size_t i = 0; list != NULL && i < count; i++) {
        PyObject *tuple = PyTuple_GET_ITEM(tuples, i);
        list = set_item(
            list, i, task_yield(i) ? place_one(tuple, &locator, first_offset, first_index) : NULL);
    }
    Py_XDECREF(tuples);
    text_close(&input);
    return reveal_list(list);
}

static PyObject *match_new(PyTypeObject *type, PyObject *arguments, PyObject *keywords) {
    static char *names[] = {"pattern", "start", "end", "text", "label", "encoding", NULL};
    match_object fields = {.label = Py_None};
    PyObject *encoding = NULL;
    if (!PyArg_ParseTupleAndKeywords(arguments, keywords, "InnO|OO:Match", names, &fields.pattern,
                                     &fields.start, &fields.end, &fields.source, &fields.label,
                                     &encoding) ||
        !read_label_and_encoding(fields.label, encoding, &fields.encoding))
        return NULL;
    if (!PyUnicode_CheckExact(fields.source) && !PyBytes_CheckExact(fields.source))
        return PyErr_Format(PyExc_TypeError, "text must be a str or bytes");
    if (fields.start < 0 || fields.end < fields.start ||
        fields.end - fields.start != PyObject_Length(fields.source))
        return PyErr_Format(PyExc_ValueError, "text must be as long as the span");
    match_object *match = PyObject_New(match_object, type);
    if (match != NULL) {
        fields.ob_base = match->ob_base;
        fields.source_start = fields.start;
        *match = fields;
        Py_INCREF(match->source);
        Py_INCREF(match->label);
    }
    return (PyObject *)match;
}

static void match_free(match_object *match) {
    Py_XDECREF(match->label);
    Py_XDECREF(match->source);
    free_instance((PyObject *)match);
}

static PyObject *get_label(const match_object *match, void *Py_UNUSED(closure)) {
    if (match->label == Py_None || PyUnicode_CheckExact(match->label))
        return Py_NewRef(match->label);
    const char *label = label_of((const set_object *)match->label, match->pattern);
    return label != NULL ? PyUnicode_FromString(label) : Py_NewRef(Py_None);
}

static PyObject *get_text(const match_object *match, void *Py_UNUSED(closure)) {
    Py_ssize_t start = match->start - match->source_start;
    Py_ssize_t length = match->end - match->start;
    if (PyUnicode_CheckExact(match->source))
        return PyUnicode_Substring(match->source, start, start + length);
    return PyBytes_FromStringAndSize(PyBytes_AS_STRING(match->source) + start, length);
}

static PyObject *get_encoding(const match_object *match, void *Py_UNUSED(closure)) {
    return Py_BuildValue("z", name_of_encoding(match->encoding));
}

static PyObject *match_span(const match_object *match, PyObject *Py_UNUSED(ignored)) {
    return Py_BuildValue("(nn)", match->start, match->end);
}

/* The arguments that would make an equal match. */
static PyObject *fields_of(const match_object *match) {
    return Py_BuildValue("(InnNNz)", match->pattern, match->start, match->end,
                         get_text(match, NULL), get_label(match, NULL),
                         name_of_encoding(match->encoding));
}

static PyObject *match_reduce(const match_object *match, PyObject *Py_UNUSED(ignored)) {
    return Py_BuildValue("(ON)", match_type, fields_of(match));
}

static PyObject *match_compare(PyObject *left, PyObject *right, int operation) {
    if (!Py_IS_TYPE(right, match_type) || (operation != Py_EQ && operation != Py_NE))
        Py_RETURN_NOTIMPLEMENTED;
    PyObject *ours = fields_of((const match_object *)left);
    PyObject *theirs = ours != NULL ? fields_of((const match_object *)right) : NULL;
    PyObject *result = theirs != NULL ? PyObject_RichCompare(ours, theirs, operation) : NULL;
    Py_XDECREF(ours);
    Py_XDECREF(theirs);
    return result;
}

static Py_hash_t match_hash(const match_object *match) {
    PyObject *numbers = Py_BuildValue("(Inn)", match->pattern, match->start, match->end);
    Py_hash_t hash = numbers != NULL ? PyObject_Hash(numbers) : -1;
    Py_XDECREF(numbers);
    return hash;
}

static PyObject *match_repr(const match_object *match) {
    PyObject *fields = fields_of(match);
    if (fields == NULL)
        return NULL;
    const char *encoding = name_of_encoding(match->encoding);
    PyObject *shown =
        PyUnicode_FromFormat("Match(pattern=%u, start=%zd, end=%zd, text=%R, label=%R%s%s%s)",
                             match->pattern, match->start, match->end, PyTuple_GET_ITEM(fields, 3),
                             PyTuple_GET_ITEM(fields, 4), encoding != NULL ? ", encoding='" : "",
                             encoding != NULL ? encoding : "", encoding != NULL ? "'" : "");
    Py_DECREF(fields);
    return shown;
}

static PyMemberDef members[] = {
    {"pattern", T_UINT, offsetof(match_object, pattern), READONLY,
     "The index of the pattern in its list."},
    {"start", T_PYSSIZET, offsetof(match_object, start), READONLY,
     "The index in the input at which the match begins."},
    {"end", T_PYSSIZET, offsetof(match_object, end), READONLY, "The index just past the match."},
    {0}};

static PyGetSetDef properties[] = {
    {"label", (getter)get_label, NULL, "The pattern's label, or None.", NULL},
    {"text", (getter)get_text, NULL, "What matched: input[start:end], as a str or bytes.", NULL},
    {"encoding", (getter)get_encoding, NULL,
     "The encoded form that matched, such as 'base64'; None for the pattern as written.", NULL},
    {0}};

static PyMethodDef methods[] = {
    {"span", AS_METHOD(match_span), METH_NOARGS, "span($self, /)\n--\n\nReturn (start, end)."},
    {"__reduce__", AS_METHOD(match_reduce), METH_NOARGS, NULL},
    {0}};

bool match_init(PyObject *module) {
    static PyType_Slot slots[] = {
        {Py_tp_doc, "Match(pattern, start, end, text, label=None, encoding=None)\n--\n\n"
                    "One occurrence of a pattern. Like a match of re, it keeps its input alive."},
        {Py_tp_new, match_new},
        {Py_tp_dealloc, match_free},
        {Py_tp_repr, match_repr},
        {Py_tp_hash, match_hash},
        {Py_tp_richcompare, match_compare},
        {Py_tp_members, members},
        {Py_tp_getset, properties},
        {Py_tp_methods, methods},
        {0}};
    static PyType_Spec spec = {"trawl.Match", sizeof(match_object), 0,
                               Py_TPFLAGS_DEFAULT | Py_TPFLAGS_IMMUTABLETYPE, slots};
    return add_type(module, &spec, &match_type);
}
