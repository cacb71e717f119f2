/* trawl._native: the part of the package that is written in C. _native.pyi has its signatures. */
#include "column/column.h"
#include "patterns/files.h"
#include "patterns/gather.h"
#include "patterns/list.h"
#include "search/call.h"
#include "search/channel.h"
#include "search/match.h"
#include "set.h"

static PyMethodDef functions[] = {
    {"gather", gather_patterns, METH_VARARGS, NULL},
    {"read_files", files_read, METH_VARARGS, NULL},
    {"read_options", AS_METHOD(call_read_options), METH_FASTCALL | METH_KEYWORDS, NULL},
    {"place", match_place, METH_VARARGS, NULL},
    {"read_column", column_read, METH_O, NULL},
    {0}};

static PyModuleDef definition = {.m_base = PyModuleDef_HEAD_INIT,
                                 .m_name = "trawl._native",
                                 .m_size = -1,
                                 .m_methods = functions};

static bool add_constants(PyObject *module) {
    PyObject *magic = PyBytes_FromStringAndSize(TRAWL_FILE_MAGIC, TRAWL_FILE_MAGIC_BYTES);
    bool good = PyModule_AddObjectRef(module, "FILE_MAGIC", magic) == 0 &&
                PyModule_AddStringConstant(module, "VERSION", trawl_version()) == 0 &&
                PyModule_AddStringConstant(module, "UNICODE_VERSION", trawl_unicode_version()) == 0;
    Py_XDECREF(magic);
    return good;
}

PyMODINIT_FUNC PyInit__native(void) {
    PyObject *module = PyModule_Create(&definition);
    if (module != NULL &&
        !(call_init() && match_init(module) && list_init(module) && set_init(module) &&
          channel_init(module) && column_init(module) && add_constants(module)))
        Py_CLEAR(module);
    return module;
}
