#include "column/reader.h"

#include "base/errors.h"

enum {
    VIEW_INLINE_BYTES = 12
};

typedef struct string_view {
    int32_t size;
    union {
        char inlined[VIEW_INLINE_BYTES];
        struct {
            char prefix[4];
            int32_t buffer;
            int32_t offset;
        };
    };
} string_view;

static const struct {
    const char *format;
    column_layout layout;
    bool is_text;
} known_types[] = {{"u", LAYOUT_OFFSETS_32, true}, {"z", LAYOUT_OFFSETS_32, false},
                   {"U", LAYOUT_OFFSETS_64, true}, {"Z", LAYOUT_OFFSETS_64, false},
                   {"vu", LAYOUT_VIEWS, true},     {"vz", LAYOUT_VIEWS, false},
                   {"n", LAYOUT_NULL, true}};

bool raise_damaged_column(void) {
    return raise_error("ColumnError", "the column is not a valid Arrow array");
}

static bool read_schema(column_reader *reader, const ArrowSchema *schema) {
    if (schema->release == NULL)
        return raise_damaged_column();
    if (schema->dictionary != NULL) {
        reader->index_format = schema->format[0];
        schema = schema->dictionary;
    }
    for (size_t i = 0; i < Py_ARRAY_LENGTH(known_types); i++) {
        if (strcmp(schema->format, known_types[i].format) == 0) {
            reader->layout = known_types[i].layout;
            reader->is_text = known_types[i].is_text;
            return true;
        }
    }
    bool is_table = strcmp(schema->format, "+s") == 0;
    PyErr_Format(PyExc_TypeError,
                 "a column must hold strings or bytes, but its Arrow format is '%.50s'%s",
                 schema->format, is_table ? ": pass one column of the table" : "");
    return false;
}

static bool raise_stream_error(ArrowArrayStream *stream, int number) {
    const char *message = stream->get_last_error(stream);
    return raise_error("ColumnError", "cannot read the column: %s",
                       message != NULL ? message : strerror(number));
}

static bool open_array(column_reader *reader) {
    PyObject *schema_capsule;
    PyObject *array_capsule;
    if (!PyArg_Parse(reader->capsules, "(OO)", &schema_capsule, &array_capsule))
        return false;
    const ArrowSchema *schema = PyCapsule_GetPointer(schema_capsule, "arrow_schema");
    reader->single = schema != NULL ? PyCapsule_GetPointer(array_capsule, "arrow_array") : NULL;
    return reader->single != NULL && read_schema(reader, schema);
}

static bool open_stream(column_reader *reader) {
    ArrowArrayStream *stream = PyCapsule_GetPointer(reader->capsules, "arrow_array_stream");
    if (stream == NULL)
        return false;
    if (stream->release == NULL)
        return raise_damaged_column();
    reader->stream = stream;
    ArrowSchema schema = {0};
    int number = stream->get_schema(stream, &schema);
    bool good = number == 0 ? read_schema(reader, &schema) : raise_stream_error(stream, number);
    if (schema.release != NULL) {
        PyObject *raised[3];
        PyErr_Fetch(&raised[0], &raised[1], &raised[2]); /* see column_reader_close */
        schema.release(&schema);
        PyErr_Restore(raised[0], raised[1], raised[2]);
    }
    return good;
}

bool column_reader_open(column_reader *reader, PyObject *object) {
    *reader = (column_reader){0};
    if (PyObject_HasAttrString(object, "__arrow_c_array__")) {
        reader->capsules = PyObject_CallMethod(object, "__arrow_c_array__", NULL);
        return reader->capsules != NULL && open_array(reader);
    }
    if (PyObject_HasAttrString(object, "__arrow_c_stream__")) {
        reader->capsules = PyObject_CallMethod(object, "__arrow_c_stream__", NULL);
        return reader->capsules != NULL && open_stream(reader);
    }
    PyErr_Format(PyExc_TypeError,
                 "a column must be a pandas Series or have __arrow_c_array__ or __arrow_c_stream__ "
                 "(pyarrow 15 or later, Polars, trawl.Column), not %.100s",
                 Py_TYPE(object)->tp_name);
    return false;
}

static void release_chunk(column_reader *reader) {
    if (reader->owned.release != NULL)
        reader->owned.release(&reader->owned);
    reader->owned.release = NULL;
    reader->chunk = NULL;
}

void column_reader_close(column_reader *reader) {
    /* A producer may be written in Python, which must not run while an exception is pending. */
    PyObject *raised[3];
    PyErr_Fetch(&raised[0], &raised[1], &raised[2]);
    release_chunk(reader);
    Py_CLEAR(reader->capsules);
    PyErr_Restore(raised[0], raised[1], raised[2]);
}

static bool has_shape(const ArrowArray *array, int64_t least_buffers) {
    return array != NULL && array->length >= 0 && array->offset >= 0 &&
           array->n_buffers >= least_buffers &&
           (least_buffers == 0 || array->length == 0 || array->buffers[1] != NULL);
}

bool column_reader_next(column_reader *reader) {
    release_chunk(reader);
    const ArrowArray *chunk = reader->single;
    reader->single = NULL;
    if (reader->stream != NULL) {
        int number = reader->stream->get_next(reader->stream, &reader->owned);
        if (number != 0)
            return raise_stream_error(reader->stream, number);
        chunk = reader->owned.release != NULL ? &reader->owned : NULL;
    }
    if (chunk == NULL)
        return true;
    bool is_dictionary = reader->index_format != 0;
    if (chunk->release == NULL || (is_dictionary && !has_shape(chunk, 2)) ||
        !has_shape(is_dictionary ? chunk->dictionary : chunk,
                   reader->layout == LAYOUT_NULL ? 0 : 3))
        return raise_damaged_column();
    reader->chunk = chunk;
    return true;
}

/* `row` counts from the start of the buffers. */
static inline bool is_null(const ArrowArray *array, size_t row) {
    const uint8_t *validity = array->buffers[0];
    return array->null_count != 0 && validity != NULL && !(validity[row / 8] >> row % 8 & 1);
}

static inline bool find_view(const ArrowArray *array, size_t row, trawl_document *found) {
    const string_view *view = (const string_view *)array->buffers[1] + row;
    if (view->size <= VIEW_INLINE_BYTES) {
        *found = (trawl_document){view->inlined, (size_t)view->size};
        return view->size >= 0;
    }
    /* The buffers of data follow the views, and the last buffer holds their sizes. */
    const int64_t *sizes = array->buffers[array->n_buffers - 1];
    if (view->buffer < 0 || view->buffer >= array->n_buffers - 3 || view->offset < 0 ||
        (int64_t)view->offset + view->size > sizes[view->buffer])
        return false;
    const char *data = array->buffers[2 + view->buffer];
    *found = (trawl_document){data + view->offset, (size_t)view->size};
    return true;
}

static inline int64_t offset_at(column_layout layout, const ArrowArray *array, size_t row) {
    return layout == LAYOUT_OFFSETS_32 ? ((const int32_t *)array->buffers[1])[row]
                                       : ((const int64_t *)array->buffers[1])[row];
}

static inline bool find_row(column_layout layout, const ArrowArray *array, size_t index,
                            trawl_document *found) {
    size_t row = (size_t)array->offset + index;
    if (layout == LAYOUT_NULL || is_null(array, row)) {
        *found = (trawl_document){NULL, 0};
        return true;
    }
    if (layout == LAYOUT_VIEWS)
        return find_view(array, row, found);
    int64_t start = offset_at(layout, array, row);
    int64_t end = offset_at(layout, array, row + 1);
    int64_t last = offset_at(layout, array, (size_t)(array->offset + array->length));
    const char *data = array->buffers[2];
    if (start < 0 || start > end || end > last || (data == NULL && start < end))
        return false;
    *found = (trawl_document){data != NULL ? data + start : "", (size_t)(end - start)};
    return true;
}

/* Negative indexes come out huge, and so does any of an unknown type. */
static uint64_t index_at(char format, const void *indexes, size_t row) {
    switch (format) {
    case 'c':
        return (uint64_t)(int64_t)((const int8_t *)indexes)[row];
    case 'C':
        return ((const uint8_t *)indexes)[row];
    case 's':
        return (uint64_t)((const int16_t *)indexes)[row];
    case 'S':
        return ((const uint16_t *)indexes)[row];
    case 'i':
        return (uint64_t)((const int32_t *)indexes)[row];
    case 'I':
        return ((const uint32_t *)indexes)[row];
    case 'l':
    case 'L':
        return ((const uint64_t *)indexes)[row];
    default:
        return UINT64_MAX;
    }
}

static bool find_in_dictionary(const column_reader *reader, size_t index, trawl_document *found) {
    const ArrowArray *chunk = reader->chunk;
    size_t row = (size_t)chunk->offset + index;
    if (is_null(chunk, row)) {
        *found = (trawl_document){NULL, 0};
        return true;
    }
    uint64_t entry = index_at(reader->index_format, chunk->buffers[1], row);
    return entry < (uint64_t)chunk->dictionary->length &&
           find_row(reader->layout, chunk->dictionary, (size_t)entry, found);
}

bool column_reader_rows(const column_reader *reader, size_t first, size_t count,
                        trawl_document *rows) {
    bool good = true;
    if (reader->index_format != 0) {
        for (size_t i = 0; good && i < count; i++)
            good = find_in_dictionary(reader, first + i, &rows[i]);
        return good;
    }
    /* Copies that no store to `rows` can change, so that the loop keeps them in registers. */
    const ArrowArray chunk = *reader->chunk;
    const column_layout layout = reader->layout;
    for (size_t i = 0; good && i < count; i++)
        good = find_row(layout, &chunk, first + i, &rows[i]);
    return good;
}
