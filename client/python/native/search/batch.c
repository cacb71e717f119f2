/* Texts are taken in groups. A group is opened with the GIL, encoded and scanned without it, and
 * then given its lists of matches. */
#include "search/batch.h"

#include "search/match.h"

enum {
    GROUP_LENGTH = 2 << 20 /* enough that taking the GIL back for each group costs little */
};

typedef struct group {
    text *inputs;
    trawl_document *documents;
    size_t count;
} group;

static void close_group(group *opened) {
    while (opened->count > 0)
        text_close(&opened->inputs[--opened->count]);
}

static bool open_group(group *opened, PyObject *texts, size_t first) {
    size_t most = Py_MIN((size_t)PyTuple_GET_SIZE(texts) - first, JOB_MAX_DOCUMENTS);
    for (size_t length = 0; opened->count < most && length < GROUP_LENGTH; opened->count++) {
        text *input = &opened->inputs[opened->count];
        if (!text_open(input, PyTuple_GET_ITEM(texts, first + opened->count), "each text"))
            return false;
        length += input->length;
    }
    return true;
}

static bool encode(job *run, const text *input) {
    for (size_t first = 0; first < input->length; first += JOB_SLICE) {
        size_t count = Py_MIN(input->length - first, JOB_SLICE);
        run->out_of_memory = !text_encode(input, first, count, &run->space->utf8, NULL);
        if (run->out_of_memory || !task_spend(&run->task, count))
            return false;
    }
    return true;
}

static bool find_documents(job *run, const group *opened) {
    byte_buffer *utf8 = &run->space->utf8;
    utf8->size = 0;
    for (size_t i = 0; i < opened->count; i++) {
        const text *input = &opened->inputs[i];
        size_t before = utf8->size;
        if (input->width != 0 && !encode(run, input))
            return false;
        size_t size = input->width != 0 ? utf8->size - before : input->length;
        opened->documents[i] = (trawl_document){input->data, size};
    }
    /* Only now has the buffer stopped moving. */
    for (size_t i = 0, offset = 0; offset < utf8->size && i < opened->count; i++) {
        if (opened->inputs[i].width != 0) {
            opened->documents[i].data = utf8->data + offset;
            offset += opened->documents[i].size;
        }
    }
    return true;
}

/* Returns `results`, or frees it and returns NULL. */
static PyObject *list_group(job *run, const group *opened, PyObject *results, size_t first) {
    size_t count;
    const found_match *found = job_matches(run, &count);
    size_t end = 0;
    for (size_t i = 0; results != NULL && i < opened->count; i++) {
        size_t start = end;
        while (end < count && found[end].document == i)
            end++;
        text_locator locator = {.input = &opened->inputs[i]};
        results =
            set_item(results, first + i,
                     end == start ? PyList_New(0)
                                  : match_list(run->owner, found + start, end - start, &locator));
    }
    return results;
}

static bool scan_group(job *run, const group *opened, const trawl_scan_options *options) {
    run->space->results.size = 0;
    if (find_documents(run, opened))
        job_scan_documents(run, opened->documents, opened->count, options);
    return job_settle(run) && PyErr_CheckSignals() == 0;
}

static PyObject *scan_texts(job *run, PyObject *texts, const trawl_scan_options *options) {
    size_t total = (size_t)PyTuple_GET_SIZE(texts);
    size_t capacity = Py_MIN(total, JOB_MAX_DOCUMENTS);
    group opened = {PyMem_Malloc(capacity * sizeof(text)),
                    PyMem_Malloc(capacity * sizeof(trawl_document)), 0};
    PyObject *results = NULL;
    if (opened.inputs != NULL && opened.documents != NULL)
        results = new_hidden_list(total);
    else
        PyErr_NoMemory();
    for (size_t first = 0; results != NULL && first < total;) {
        if (open_group(&opened, texts, first) && scan_group(run, &opened, options))
            results = list_group(run, &opened, results, first);
        else
            Py_CLEAR(results);
        first += opened.count;
        close_group(&opened);
    }
    PyMem_Free(opened.inputs);
    PyMem_Free(opened.documents);
    return reveal_list(results);
}

/* A tuple, since another thread could change a list while the GIL is released. */
static PyObject *read_texts(PyObject *given) {
    return check_not_one_text(given, "texts") ? PySequence_Tuple(given) : NULL;
}

PyObject *batch_scan(PyObject *set, CALL_PARAMETERS) {
    call made;
    if (!call_open(&made, "scan_batch", VERB_SCAN, arguments, count, keywords))
        return NULL;
    PyObject *texts = read_texts(made.input);
    PyObject *results = NULL;
    job run;
    if (texts != NULL && job_begin(&run, set)) {
        results = scan_texts(&run, texts, &made.scan);
        job_end(&run);
    }
    Py_XDECREF(texts);
    call_close(&made);
    return results;
}
