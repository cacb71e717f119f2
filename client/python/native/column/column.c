#include "column/column.h"

#include "base/errors.h"
#include "base/task.h"
#include "base/values.h"

#include <stdatomic.h>

/* Arrow lets an array be released on any thread, without the GIL and even after Python has gone.
 * So the buffers have a count of their own. */
typedef struct shared_array {
    atomic_size_t references;
    column_builder built;
    const void *buffers[3];
} shared_array;

typedef struct column_object {
    PyObject ob_base;
    shared_array *array;
} column_object;

static PyTypeObject *column_class;

static const struct {
    const char *name;
    const char *format;
} types[] = {{"bool", "b"},   {"int64", "l"},        {"string", "u"},
             {"binary", "z"}, {"large_string", "U"}, {"large_binary", "Z"}};

static size_t type_index(column_type type) {
    size_t index = 0;
    while (types[index].format[0] != (char)type)
        index++;
    return index;
}

static void drop(shared_array *array) {
    if (atomic_fetch_sub(&array->references, 1) == 1) {
        column_builder_free(&array->built);
        free(array);
    }
}

PyObject *column_adopt(column_builder *builder) {
    shared_array *array = column_builder_finish(builder) ? malloc(sizeof *array) : NULL;
    if (array == NULL) {
        column_builder_free(builder);
        return PyErr_NoMemory();
    }
    bool has_offsets = column_holds_strings(builder->type);
    *array = (shared_array){.references = 1,
                            .built = *builder,
                            .buffers = {builder->null_count > 0 ? builder->validity.data : NULL,
                                        has_offsets ? builder->offsets.data : builder->values.data,
                                        builder->values.data}};
    column_object *column = PyObject_New(column_object, column_class);
    if (column == NULL) {
        drop(array);
        return NULL;
    }
    column->array = array;
    return (PyObject *)column;
}

static void column_free(column_object *column) {
    drop(column->array);
    free_instance((PyObject *)column);
}

/* ---- From Python's objects, and from other columns ------------------------------------------- */

static bool add_value(column_builder *builder, PyObject *value) {
    bool is_null = value == Py_None;
    if (!column_holds_strings(builder->type)) {
        long long number = is_null ? 0 : PyLong_AsLongLong(value);
        column_builder_add_number(builder, number, is_null);
        return number != -1 || !PyErr_Occurred();
    }
    if (is_null) {
        column_builder_add_string(builder, NULL, 0);
        return true;
    }
    bool is_text = column_holds_text(builder->type);
    if (is_text ? !PyUnicode_Check(value) : !PyBytes_Check(value)) {
        PyErr_Format(PyExc_TypeError, "row %zu must be %s or None, not %.100s", builder->length,
                     is_text ? "a str" : "bytes", Py_TYPE(value)->tp_name);
        return false;
    }
    PyObject *bytes = is_text ? PyUnicode_AsUTF8String(value) : Py_NewRef(value);
    if (bytes != NULL) {
        column_builder_add_string(builder, PyBytes_AS_STRING(bytes),
                                  (size_t)PyBytes_GET_SIZE(bytes));
        Py_DECREF(bytes);
    }
    return bytes != NULL;
}

/* By its name if that is given, or else by the first value that is not None. */
static bool choose_type(const char *name, PyObject *values, column_type *type) {
    for (size_t i = 0; name != NULL && i < Py_ARRAY_LENGTH(types); i++) {
        if (strcmp(name, types[i].name) == 0) {
            *type = (column_type)types[i].format[0];
            return true;
        }
    }
    if (name != NULL) {
        return raise_error("OptionError",
                           "type is '%.50s', but must be string, binary, "
                           "large_string, large_binary, bool or int64",
                           name);
    }
    PyObject *first = Py_None;
    for (Py_ssize_t i = 0; first == Py_None && i < PyTuple_GET_SIZE(values); i++)
        first = PyTuple_GET_ITEM(values, i);
    *type = PyBytes_Check(first) ? COLUMN_BINARY : COLUMN_STRING;
    return true;
}

static PyObject *column_new(PyTypeObject *Py_UNUSED(type), PyObject *arguments,
                            PyObject *keywords) {
    static char *names[] = {"values", "type", NULL};
    PyObject *given;
    const char *type_name = NULL;
    if (!PyArg_ParseTupleAndKeywords(arguments, keywords, "O|z:Column", names, &given, &type_name))
        return NULL;
    PyObject *values = check_not_one_text(given, "values") ? PySequence_Tuple(given) : NULL;
    column_builder builder = {0};
    bool good = values != NULL && choose_type(type_name, values, &builder.type);
    for (Py_ssize_t i = 0; good && i < PyTuple_GET_SIZE(values); i++)
        good = add_value(&builder, PyTuple_GET_ITEM(values, i)) && task_yield((size_t)i);
    Py_XDECREF(values);
    if (!good) {
        column_builder_free(&builder);
        return NULL;
    }
    return column_adopt(&builder);
}

column_type column_type_like(const column_reader *reader) {
    if (reader->layout == LAYOUT_OFFSETS_64)
        return reader->is_text ? COLUMN_LARGE_STRING : COLUMN_LARGE_BINARY;
    return reader->is_text ? COLUMN_STRING : COLUMN_BINARY;
}

static bool copy_chunk(const column_reader *reader, column_builder *builder) {
    for (size_t i = 0; i < (size_t)reader->chunk->length; i++) {
        trawl_document row;
        if (!column_reader_rows(reader, i, 1, &row))
            return raise_damaged_column();
        column_builder_add_string(builder, row.data, row.size);
    }
    return true;
}

PyObject *column_read(PyObject *Py_UNUSED(module), PyObject *object) {
    column_reader reader;
    bool good = column_reader_open(&reader, object) && column_reader_next(&reader);
    column_builder builder = {.type = column_type_like(&reader)};
    while (good && reader.chunk != NULL)
        good = copy_chunk(&reader, &builder) && column_reader_next(&reader);
    column_reader_close(&reader);
    if (!good) {
        column_builder_free(&builder);
        return NULL;
    }
    return column_adopt(&builder);
}

/* ---- To Python's objects --------------------------------------------------------------------- */

static Py_ssize_t column_length(const column_object *column) {
    return (Py_ssize_t)column->array->built.length;
}

static bool bit_at(const byte_buffer *bits, size_t row) {
    return (uint8_t)bits->data[row / 8] >> row % 8 & 1;
}

static int64_t start_of(const column_builder *built, size_t row) {
    bool is_large = built->type == COLUMN_LARGE_STRING || built->type == COLUMN_LARGE_BINARY;
    return is_large ? ((const int64_t *)built->offsets.data)[row]
                    : ((const int32_t *)built->offsets.data)[row];
}

static PyObject *column_item(const column_object *column, Py_ssize_t index) {
    const column_builder *built = &column->array->built;
    size_t row = (size_t)index;
    if (row >= built->length)
        return PyErr_Format(PyExc_IndexError, "the column has only %zu rows", built->length);
    if (!bit_at(&built->validity, row))
        Py_RETURN_NONE;
    if (built->type == COLUMN_BOOLEAN)
        return PyBool_FromLong(bit_at(&built->values, row));
    if (built->type == COLUMN_INT64)
        return PyLong_FromLongLong(((const int64_t *)built->values.data)[row]);
    const char *data = built->values.data + start_of(built, row);
    Py_ssize_t size = (Py_ssize_t)(start_of(built, row + 1) - start_of(built, row));
    return column_holds_text(built->type) ? PyUnicode_FromStringAndSize(data, size)
                                          : PyBytes_FromStringAndSize(data, size);
}

static PyObject *column_iterate(PyObject *column) {
    return PySeqIter_New(column);
}

static PyObject *get_type(const column_object *column, void *Py_UNUSED(closure)) {
    return PyUnicode_FromString(types[type_index(column->array->built.type)].name);
}

static PyObject *column_reduce(column_object *column, PyObject *Py_UNUSED(ignored)) {
    return Py_BuildValue("(O(NN))", column_class, PySequence_List((PyObject *)column),
                         get_type(column, NULL));
}

static PyObject *column_repr(const column_object *column) {
    return PyUnicode_FromFormat("<trawl.Column of %zd rows of %s>", column_length(column),
                                types[type_index(column->array->built.type)].name);
}

/* ---- To other libraries ---------------------------------------------------------------------- */

static void release_schema(ArrowSchema *schema) {
    schema->release = NULL;
}

static void release_array(ArrowArray *array) {
    drop(array->private_data);
    array->release = NULL;
}

static void free_schema_capsule(PyObject *capsule) {
    free(PyCapsule_GetPointer(capsule, "arrow_schema"));
}

static void free_exported(ArrowArray *array) {
    if (array->release != NULL) /* nobody has moved it out */
        array->release(array);
    free(array);
}

static void free_array_capsule(PyObject *capsule) {
    free_exported(PyCapsule_GetPointer(capsule, "arrow_array"));
}

static PyObject *export_schema(const shared_array *shared) {
    ArrowSchema *schema = malloc(sizeof *schema);
    if (schema == NULL)
        return PyErr_NoMemory();
    *schema = (ArrowSchema){.format = types[type_index(shared->built.type)].format,
                            .name = "",
                            .flags = ARROW_NULLABLE,
                            .release = release_schema};
    PyObject *capsule = PyCapsule_New(schema, "arrow_schema", free_schema_capsule);
    if (capsule == NULL)
        free(schema);
    return capsule;
}

static PyObject *export_array(shared_array *shared) {
    ArrowArray *array = malloc(sizeof *array);
    if (array == NULL)
        return PyErr_NoMemory();
    atomic_fetch_add(&shared->references, 1);
    *array = (ArrowArray){.length = (int64_t)shared->built.length,
                          .null_count = (int64_t)shared->built.null_count,
                          .n_buffers = column_holds_strings(shared->built.type) ? 3 : 2,
                          .buffers = shared->buffers,
                          .release = release_array,
                          .private_data = shared};
    PyObject *capsule = PyCapsule_New(array, "arrow_array", free_array_capsule);
    if (capsule == NULL)
        free_exported(array);
    return capsule;
}

/* The interface lets a producer ignore the schema that is asked for. */
static PyObject *column_export(column_object *column, PyObject *arguments, PyObject *keywords) {
    static char *names[] = {"requested_schema", NULL};
    PyObject *requested;
    if (!PyArg_ParseTupleAndKeywords(arguments, keywords, "|O", names, &requested))
        return NULL;
    return Py_BuildValue("(NN)", export_schema(column->array), export_array(column->array));
}

bool column_init(PyObject *module) {
    static PyMethodDef methods[] = {
        {"__arrow_c_array__", AS_METHOD(column_export), METH_VARARGS | METH_KEYWORDS,
         "__arrow_c_array__($self, /, requested_schema=None)\n--\n\n"
         "Export the column through Arrow's C data interface, without a copy."},
        {"__reduce__", AS_METHOD(column_reduce), METH_NOARGS, NULL},
        {0}};
    static PyGetSetDef properties[] = {
        {"type", (getter)get_type, NULL, "Arrow's name for the type, such as 'string'.", NULL},
        {0}};
    static PyType_Slot slots[] = {
        {Py_tp_doc,
         "Column(values, type=None)\n--\n\n"
         "An Arrow array that needs no Arrow library: a sequence of str, bytes, bool or\n"
         "int, and None. pyarrow.array() and polars.Series() take it without a copy."},
        {Py_tp_new, column_new},
        {Py_tp_dealloc, column_free},
        {Py_tp_repr, column_repr},
        {Py_tp_iter, column_iterate},
        {Py_sq_length, column_length},
        {Py_sq_item, column_item},
        {Py_tp_methods, methods},
        {Py_tp_getset, properties},
        {0}};
    static PyType_Spec spec = {"trawl.Column", sizeof(column_object), 0,
                               Py_TPFLAGS_DEFAULT | Py_TPFLAGS_IMMUTABLETYPE, slots};
    return add_type(module, &spec, &column_class);
}
