#include "patterns/gather.h"

#include "base/errors.h"
#include "base/task.h"
#include "base/text.h"
#include "base/values.h"
#include "common/text.h"
#include "patterns/list.h"

/* The attributes of a trawl.Pattern. */
enum {
    LITERAL,
    CASE,
    BOUNDARY,
    LABEL,
    TAGS,
    REPLACEMENT,
    ENCODINGS,
    EXCEPTION,
    FIELD_COUNT
};

typedef struct gatherer {
    trawl_list *list;
    PyTypeObject *pattern_class;
    trawl_pattern defaults; /* for patterns that say nothing else */
    bool indicators;
    byte_buffer literal_utf8;
    byte_buffer replacement_utf8;
    size_t narrowed; /* patterns that cannot have all the default encodings */
    failure first_narrowed;
} gatherer;

static bool read_meaning(trawl_pattern *pattern, PyObject *case_name, PyObject *boundary_name,
                         PyObject *encodings) {
    unsigned case_mode = pattern->case_mode;
    unsigned boundary = pattern->boundary;
    bool good = read_name(case_name, "case", &case_names, &case_mode) &&
                read_name(boundary_name, "boundary", &boundary_names, &boundary) &&
                read_names(encodings, "encodings", &encoding_names, &pattern->encodings);
    pattern->case_mode = (trawl_case)case_mode;
    pattern->boundary = (trawl_boundary)boundary;
    return good;
}

/* An encoding that was asked of the whole list is left out, with a warning, for a pattern that
 * cannot have it. One that the pattern asks for itself is refused by the engine. */
static void narrow_encodings(gatherer *self, trawl_pattern *pattern) {
    trawl_error reason;
    uint32_t possible = trawl_pattern_encodings(pattern, &reason);
    if (possible != pattern->encodings && self->narrowed++ == 0) {
        failure_replace(&self->first_narrowed, FAILURE_UNKNOWN, "'%s': %s",
                        text_show_bytes(pattern->literal, pattern->literal_size).text,
                        reason.message);
    }
    pattern->encodings = possible;
}

static bool add(gatherer *self, const trawl_pattern *pattern) {
    trawl_error error;
    return trawl_list_add(self->list, pattern, &error) == TRAWL_OK ||
           raise_engine_error(&error, "");
}

/* Gives the pattern the defaults and its literal. */
static bool begin_pattern(gatherer *self, const text *literal, trawl_pattern *pattern) {
    *pattern = self->defaults;
    if (!text_bytes(literal, &self->literal_utf8, &pattern->literal, &pattern->literal_size))
        return false;
    if (self->indicators)
        pattern->boundary = trawl_indicator_boundary(pattern->literal, pattern->literal_size);
    return true;
}

static bool add_literal(gatherer *self, PyObject *object) {
    text literal;
    if (!text_open(&literal, object, "a pattern that is no trawl.Pattern"))
        return false;
    trawl_pattern pattern;
    bool good = begin_pattern(self, &literal, &pattern);
    if (good && pattern.encodings != 0)
        narrow_encodings(self, &pattern);
    good = good && add(self, &pattern);
    text_close(&literal);
    return good;
}

static bool add_fields(gatherer *self, PyObject *const fields[FIELD_COUNT]) {
    text literal = {0};
    text replacement = {0};
    tag_list tags = {0};
    trawl_pattern pattern;
    bool good = text_open(&literal, fields[LITERAL], "literal") &&
                begin_pattern(self, &literal, &pattern) &&
                read_meaning(&pattern, fields[CASE], fields[BOUNDARY], fields[ENCODINGS]) &&
                tag_list_read(&tags, fields[TAGS]);
    if (good && !is_absent(fields[LABEL])) {
        pattern.label = read_string(fields[LABEL], "label");
        good = pattern.label != NULL;
    }
    if (good && !is_absent(fields[REPLACEMENT])) {
        good = text_open(&replacement, fields[REPLACEMENT], "replacement") &&
               text_bytes(&replacement, &self->replacement_utf8, &pattern.replacement,
                          &pattern.replacement_size);
    }
    int is_exception = good ? PyObject_IsTrue(fields[EXCEPTION]) : -1;
    good = is_exception >= 0;
    if (good) {
        pattern.exception |= (uint32_t)is_exception;
        pattern.tags = tags.items;
        pattern.tag_count = tags.count;
        if (pattern.encodings != 0 && is_absent(fields[ENCODINGS]))
            narrow_encodings(self, &pattern);
        good = add(self, &pattern);
    }
    tag_list_free(&tags);
    text_close(&replacement);
    text_close(&literal);
    return good;
}

static bool add_pattern(gatherer *self, PyObject *object) {
    static const char *const spellings[FIELD_COUNT] = {
        "literal", "case", "boundary", "label", "tags", "replacement", "encodings", "exception"};
    static PyObject *names[FIELD_COUNT];
    PyObject *fields[FIELD_COUNT] = {0};
    bool good = true;
    for (int i = 0; good && i < FIELD_COUNT; i++) {
        if (names[i] == NULL)
            names[i] = PyUnicode_InternFromString(spellings[i]);
        fields[i] = names[i] != NULL ? PyObject_GetAttr(object, names[i]) : NULL;
        good = fields[i] != NULL;
    }
    good = good && add_fields(self, fields);
    for (int i = 0; i < FIELD_COUNT; i++)
        Py_XDECREF(fields[i]);
    return good;
}

/* Puts "patterns[7]: " before the message of the exception that one pattern has caused. */
static void name_culprit(const char *what, size_t index) {
    if (!PyErr_ExceptionMatches(PyExc_TypeError) && !PyErr_ExceptionMatches(PyExc_ValueError))
        return;
    PyObject *type;
    PyObject *value;
    PyObject *traceback;
    PyErr_Fetch(&type, &value, &traceback);
    PyErr_Format(type, "%s[%zu]: %S", what, index, value);
    Py_XDECREF(type);
    Py_XDECREF(value);
    Py_XDECREF(traceback);
}

static bool add_all(gatherer *self, PyObject *patterns, const char *what) {
    if (!check_not_one_text(patterns, what))
        return false;
    PyObject *iterator = PyObject_GetIter(patterns);
    bool good = iterator != NULL;
    PyObject *item;
    for (size_t i = 0; good && (item = PyIter_Next(iterator)) != NULL; i++) {
        bool is_literal =
            PyUnicode_CheckExact(item) || !PyObject_TypeCheck(item, self->pattern_class);
        good = is_literal ? add_literal(self, item) : add_pattern(self, item);
        if (!good)
            name_culprit(what, i);
        Py_DECREF(item);
        good = good && task_yield(i);
    }
    Py_XDECREF(iterator);
    return good && !PyErr_Occurred();
}

static bool fill(gatherer *self, PyObject *patterns, PyObject *exceptions) {
    trawl_error error;
    if (trawl_list_new(&self->list, &error) != TRAWL_OK)
        return raise_engine_error(&error, "");
    if (!add_all(self, patterns, "patterns"))
        return false;
    self->defaults.exception = 1;
    if (!add_all(self, exceptions, "exceptions"))
        return false;
    if (self->narrowed == 0)
        return true;
    failure_prefix(&self->first_narrowed,
                   "not every encoding is sought for %zu of the patterns, "
                   "such as ",
                   self->narrowed);
    return warn_of_patterns(self->first_narrowed.message);
}

PyObject *gather_patterns(PyObject *Py_UNUSED(module), PyObject *arguments) {
    gatherer self = {.defaults = TRAWL_PATTERN_INIT};
    PyObject *patterns;
    PyObject *exceptions;
    PyObject *case_name;
    PyObject *boundary_name;
    PyObject *encodings;
    int indicators;
    if (!PyArg_ParseTuple(arguments, "O!OOOOOp", &PyType_Type, &self.pattern_class, &patterns,
                          &exceptions, &case_name, &boundary_name, &encodings, &indicators))
        return NULL;
    if (indicators && !is_absent(boundary_name)) {
        raise_error("OptionError", "indicators choose their own boundaries, so leave out boundary");
        return NULL;
    }
    self.indicators = indicators;
    self.defaults.case_mode = indicators ? TRAWL_CASE_ASCII : TRAWL_CASE_EXACT;
    bool good = read_meaning(&self.defaults, case_name, boundary_name, encodings) &&
                fill(&self, patterns, exceptions);
    byte_buffer_free(&self.literal_utf8);
    byte_buffer_free(&self.replacement_utf8);
    if (!good) {
        trawl_list_free(self.list);
        return NULL;
    }
    return list_adopt(self.list);
}
