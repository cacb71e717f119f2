#include "set.h"

#include "base/errors.h"
#include "base/task.h"
#include "column/rows.h"
#include "patterns/list.h"
#include "search/batch.h"
#include "search/channel.h"
#include "search/pool.h"
#include "search/search.h"

static const name_table isa_names = {
    "isa", (const char *const[]){"auto", "scalar", "avx2", "avx512", "neon"}, 5};
static const name_table strategy_names = {
    "strategy", (const char *const[]){"auto", "rare-bytes", "shuffle", "grams", "automaton"}, 5};
static const name_table automaton_names = {
    "automaton", (const char *const[]){"auto", "full", "compact", "memo"}, 4};

static bool read_tuning(PyObject *keywords, trawl_compile_options *options) {
    static char *names[] = {"isa",         "strategy",     "automaton", "table_budget",
                            "memo_budget", "memory_limit", NULL};
    PyObject *given[6] = {0};
    PyObject *none = PyTuple_New(0);
    unsigned isa = 0;
    unsigned strategy = 0;
    unsigned automaton = 0;
    bool good =
        none != NULL &&
        PyArg_ParseTupleAndKeywords(none, keywords, "|$OOOOOO:compile", names, &given[0], &given[1],
                                    &given[2], &given[3], &given[4], &given[5]) &&
        read_name(given[0], names[0], &isa_names, &isa) &&
        read_name(given[1], names[1], &strategy_names, &strategy) &&
        read_name(given[2], names[2], &automaton_names, &automaton) &&
        read_positive(given[3], names[3], &options->table_budget) &&
        read_positive(given[4], names[4], &options->memo_budget) &&
        read_positive(given[5], names[5], &options->memory_limit);
    Py_XDECREF(none);
    options->isa = (trawl_isa)isa;
    options->strategy = (trawl_strategy)strategy;
    options->automaton = (trawl_automaton)automaton;
    return good;
}

static int should_cancel(void *context) {
    return !task_step(context);
}

/* `source` is a list, or the bytes of a set file. */
static bool compile(PyObject *source, trawl_compile_options options, trawl_set **set) {
    bool is_list = Py_IS_TYPE(source, list_type);
    if (!is_list && !PyBytes_Check(source)) {
        PyErr_SetString(PyExc_TypeError, "make a set with trawl.compile() or trawl.load()");
        return false;
    }
    const char *file = is_list ? NULL : PyBytes_AS_STRING(source);
    size_t file_size = is_list ? 0 : (size_t)PyBytes_GET_SIZE(source);
    task running = {0};
    options.should_cancel = should_cancel;
    options.cancel_context = &running;
    trawl_error error;
    task_step(&running);
    trawl_status status = is_list
                              ? trawl_compile(((list_object *)source)->list, &options, set, &error)
                              : trawl_set_load(file, file_size, &options, set, &error);
    return task_end(&running) && (status == TRAWL_OK || raise_engine_error(&error, ""));
}

static PyObject *set_new(PyTypeObject *type, PyObject *arguments, PyObject *keywords) {
    PyObject *source = Py_None;
    trawl_compile_options options = TRAWL_COMPILE_OPTIONS_INIT;
    if (!PyArg_UnpackTuple(arguments, "Set", 0, 1, &source) ||
        (keywords != NULL && !read_tuning(keywords, &options)))
        return NULL;
    set_object *self = (set_object *)type->tp_alloc(type, 0);
    if (self != NULL && !compile(source, options, &self->set))
        Py_CLEAR(self);
    return (PyObject *)self;
}

static void set_free(set_object *self) {
    pool_free(self);
    trawl_set_free(self->set);
    free_instance((PyObject *)self);
}

static PyObject *set_list(set_object *self, PyObject *Py_UNUSED(ignored)) {
    return list_borrow(trawl_set_list(self->set), (PyObject *)self);
}

static PyObject *set_describe(const set_object *self, PyObject *Py_UNUSED(ignored)) {
    const trawl_set_info *info = trawl_set_describe(self->set);
    return Py_BuildValue("{sn sn sn ss ss ss}", "pattern_count", (Py_ssize_t)info->pattern_count,
                         "bytes", (Py_ssize_t)info->bytes, "max_match_bytes",
                         (Py_ssize_t)info->max_match_bytes, "strategy", info->strategy,
                         "strategy_reason", info->reason, "isa", info->isa);
}

static int keep_output(void *context, const void *data, size_t size) {
    byte_buffer *file = context;
    byte_buffer_append(file, data, size);
    return file->failed;
}

static PyObject *set_to_bytes(const set_object *self, PyObject *Py_UNUSED(ignored)) {
    byte_buffer file = {0};
    trawl_error error;
    PyThreadState *thread = PyEval_SaveThread();
    trawl_status status = trawl_set_save(self->set, keep_output, &file, &error);
    PyEval_RestoreThread(thread);
    bool good =
        file.failed ? raise_no_memory() : status == TRAWL_OK || raise_engine_error(&error, "");
    PyObject *bytes = good ? PyBytes_FromStringAndSize(file.data, (Py_ssize_t)file.size) : NULL;
    byte_buffer_free(&file);
    return bytes;
}

#define VECTOR (METH_FASTCALL | METH_KEYWORDS)

static PyMethodDef methods[] = {
    {"scan", AS_METHOD(search_scan), VECTOR,
     "scan($self, text, /, *, mode='all', tags=None, decode=None, max_matches=None)\n--\n\n"
     "Return a list of the matches in a str or a bytes-like object.\n\n"
     "mode: 'all' for every occurrence; 'longest' or 'first' for matches that do not overlap.\n"
     "tags: see only the patterns that carry one of these.\n"
     "decode: see through the escapes of any of 'json', 'url', 'html' and 'ansi'.\n"
     "max_matches: stop after this many."},
    {"contains", AS_METHOD(search_contains), VECTOR,
     "contains($self, text, /, *, tags=None, decode=None)\n--\n\n"
     "Return whether the text holds a match. The search stops at the first."},
    {"count", AS_METHOD(search_count), VECTOR,
     "count($self, text, /, *, mode='all', tags=None, decode=None)\n--\n\n"
     "Return the number of matches that scan() would list."},
    {"scan_batch", AS_METHOD(batch_scan), VECTOR,
     "scan_batch($self, texts, /, *, mode='all', tags=None, decode=None, max_matches=None)\n--\n\n"
     "Return a list of matches for each of the texts."},
    {"replace", AS_METHOD(search_replace), VECTOR,
     "replace($self, text, /, replacement=None, *, mode='longest', tags=None, decode=None)\n--\n\n"
     "Return the text with its matches replaced.\n\n"
     "A match becomes its pattern's own replacement, or else the one given here; with neither it\n"
     "stays. A function is called with every Match, and returns what to write, or None to keep "
     "it."},
    {"redact", AS_METHOD(search_redact), VECTOR,
     "redact($self, text, /, mask='*', *, masking=None, tags=None, decode=None)\n--\n\n"
     "Return the text with all its matches masked, overlapping ones too.\n\n"
     "masking: write the mask for each of the 'characters' (the default for a str), 'bytes' (the\n"
     "default otherwise) or 'runs' of matches."},
    {"to_bytes", AS_METHOD(set_to_bytes), METH_NOARGS,
     "to_bytes($self, /)\n--\n\nReturn the contents of a set file."},
    {"_search_column", AS_METHOD(column_search), VECTOR, NULL},
    {"_open_channel", AS_METHOD(channel_open), VECTOR, NULL},
    {"_list", AS_METHOD(set_list), METH_NOARGS, NULL},
    {"_describe", AS_METHOD(set_describe), METH_NOARGS, NULL},
    {0}};

bool set_init(PyObject *module) {
    static PyType_Slot slots[] = {
        {Py_tp_new, set_new}, {Py_tp_dealloc, set_free}, {Py_tp_methods, methods}, {0}};
    static PyType_Spec spec = {"trawl._native.Set", sizeof(set_object), 0,
                               Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE, slots};
    static PyTypeObject *set_type;
    return add_type(module, &spec, &set_type);
}
