/* The arguments of the methods that search, as the engine's options.
 *
 * They arrive as a vector (METH_FASTCALL), so no tuple or dict is made for a call. */
#ifndef PYTHON_SEARCH_CALL_H
#define PYTHON_SEARCH_CALL_H

#include "base/text.h"
#include "base/values.h"
#include "trawl.h"

/* What a call does, which decides the arguments that it takes after its input. */
typedef enum verb {
    VERB_SCAN,     /* *, mode, tags, decode, max_matches */
    VERB_CONTAINS, /* *, tags, decode */
    VERB_COUNT,    /* *, mode, tags, decode */
    VERB_REPLACE,  /* replacement, *, mode, tags, decode */
    VERB_REDACT    /* mask, *, masking, tags, decode */
} verb;

#define CALL_PARAMETERS PyObject *const *arguments, Py_ssize_t count, PyObject *keywords

typedef struct call {
    verb verb;
    PyObject *input;         /* borrowed */
    PyObject *replacement;   /* borrowed: that or the mask; NULL if there is none */
    trawl_scan_options scan; /* for a rewrite, a scan that finds a match if it would change any */
    bool takes_first;        /* the mode of a replacement */
    bool has_masking;
    trawl_masking masking;
    tag_list tags;
    text replacement_text; /* these two hold the bytes that call_rewrite_options points at */
    byte_buffer replacement_utf8;
} call;

/* `name` is the method's. After a success, call_close must follow. */
bool call_open(call *made, const char *name, verb action, CALL_PARAMETERS);

void call_close(call *made);

/* Masks stand for characters in a str and for bytes elsewhere, unless the call says otherwise. */
bool call_rewrite_options(call *made, bool is_str, trawl_rewrite_options *options);

/* The fields of trawl._options.Options, as a tuple. `rewrite` may be NULL. */
PyObject *call_describe(const call *made, const trawl_rewrite_options *rewrite);

/* For a private function that serves several methods: its first argument is the name of a verb,
 * such as "redact", and the method's own arguments follow. */
bool call_open_named(call *made, CALL_PARAMETERS);

/* read_options(verb, is_str, ...): checks options as a local call would, for a call to a server. */
PyObject *call_read_options(PyObject *module, CALL_PARAMETERS);

bool call_init(void);

#endif
