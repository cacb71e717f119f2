#include "search/search.h"

#include "base/errors.h"
#include "search/match.h"

/* The part of a method that differs: it has the GIL when it begins and when it returns. */
typedef PyObject *text_search(job *run, call *made, const text *input);

static inline __attribute__((always_inline)) PyObject *search_text(PyObject *set, call *made,
                                                                   text_search *search) {
    PyObject *result = NULL;
    text input;
    if (text_open(&input, made->input, "text")) {
        job run;
        if (job_begin(&run, set)) {
            result = search(&run, made, &input);
            job_end(&run);
        }
        text_close(&input);
    }
    call_close(made);
    return result;
}

static PyObject *list_matches(job *run, call *made, const text *input) {
    job_scan(run, input, &made->scan);
    if (!job_settle(run))
        return NULL;
    size_t count;
    const found_match *found = job_matches(run, &count);
    if (count == 0)
        return PyList_New(0);
    const byte_buffer *checkpoints = &run->space->checkpoints;
    text_locator locator = {.input = input,
                            .checkpoints = (const uint64_t *)checkpoints->data,
                            .checkpoint_count = checkpoints->size / sizeof(uint64_t)};
    return match_list(run->owner, found, count, &locator);
}

static bool count_matches(job *run, const call *made, const text *input, uint64_t *count) {
    *count = 0;
    run->counts = count;
    job_scan(run, input, &made->scan);
    run->counts = NULL;
    return job_settle(run);
}

static PyObject *tell_if_any(job *run, call *made, const text *input) {
    uint64_t count;
    return count_matches(run, made, input, &count) ? Py_NewRef(count ? Py_True : Py_False) : NULL;
}

static PyObject *tell_how_many(job *run, call *made, const text *input) {
    uint64_t count;
    return count_matches(run, made, input, &count) ? PyLong_FromUnsignedLongLong(count) : NULL;
}

PyObject *search_scan(PyObject *set, CALL_PARAMETERS) {
    call made;
    return call_open(&made, "scan", VERB_SCAN, arguments, count, keywords)
               ? search_text(set, &made, list_matches)
               : NULL;
}

PyObject *search_contains(PyObject *set, CALL_PARAMETERS) {
    call made;
    return call_open(&made, "contains", VERB_CONTAINS, arguments, count, keywords)
               ? search_text(set, &made, tell_if_any)
               : NULL;
}

PyObject *search_count(PyObject *set, CALL_PARAMETERS) {
    call made;
    return call_open(&made, "count", VERB_COUNT, arguments, count, keywords)
               ? search_text(set, &made, tell_how_many)
               : NULL;
}

/* ---- Rewriting ------------------------------------------------------------------------------- */

static PyObject *decode_output(const char *data, size_t size) {
    PyObject *decoded = PyUnicode_DecodeUTF8(data, (Py_ssize_t)size, "surrogatepass");
    if (decoded == NULL && PyErr_ExceptionMatches(PyExc_UnicodeDecodeError)) {
        PyErr_Clear();
        raise_error("NotTextError", "");
    }
    return decoded;
}

/* Hands the call on to a method that trawl/_searcher.py has for local and remote sets alike. */
static PyObject *hand_over(PyObject *set, const char *method, const call *made) {
    PyObject *options = call_describe(made, NULL);
    return options == NULL
               ? NULL
               : PyObject_CallMethod(set, method, "OON", made->input,
                                     made->replacement ? made->replacement : Py_None, options);
}

static PyObject *rewrite_text(job *run, call *made, const text *input) {
    trawl_rewrite_options options;
    if (!call_rewrite_options(made, input->is_str, &options))
        return NULL;
    if (PyUnicode_CheckExact(input->object) || PyBytes_CheckExact(input->object)) {
        /* Most texts hold no match. A scan that stops at the first tells, and copies nothing. */
        uint64_t count;
        if (!count_matches(run, made, input, &count))
            return NULL;
        if (count == 0)
            return Py_NewRef(input->object);
    }
    if (options.masking == TRAWL_MASK_CHARACTERS && options.decode == 0 &&
        text_has_surrogates(input))
        return hand_over((PyObject *)run->owner, "_redact_with_surrogates", made);
    job_rewrite(run, input, &options);
    if (!job_settle(run))
        return NULL;
    const byte_buffer *output = &run->space->results;
    if (!input->is_str)
        return PyBytes_FromStringAndSize(output->data, (Py_ssize_t)output->size);
    return decode_output(output->data, output->size);
}

PyObject *search_replace(PyObject *set, CALL_PARAMETERS) {
    call made;
    if (!call_open(&made, "replace", VERB_REPLACE, arguments, count, keywords))
        return NULL;
    if (made.replacement != NULL && PyCallable_Check(made.replacement)) {
        PyObject *result = hand_over(set, "_replace_by_function", &made);
        call_close(&made);
        return result;
    }
    return search_text(set, &made, rewrite_text);
}

PyObject *search_redact(PyObject *set, CALL_PARAMETERS) {
    call made;
    return call_open(&made, "redact", VERB_REDACT, arguments, count, keywords)
               ? search_text(set, &made, rewrite_text)
               : NULL;
}
