#include "search/channel.h"

#include "base/errors.h"
#include "search/match.h"

/* Its wrapper in Python sees to it that calls do not overlap, and that none follows a failure. */
typedef struct channel_object {
    PyObject ob_base;
    PyObject *set;
    feed target;
} channel_object;

static PyTypeObject *channel_type;

static bool open_feed(feed *target, const trawl_set *set, call *made) {
    trawl_error error;
    trawl_status status;
    if (made->verb == VERB_SCAN) {
        status = trawl_stream_new(set, &made->scan, &target->stream, &error);
    } else {
        trawl_rewrite_options options;
        if (!call_rewrite_options(made, made->input == Py_True, &options))
            return false;
        status = trawl_rewriter_new(set, &options, &target->rewriter, &error);
    }
    return status == TRAWL_OK || raise_engine_error(&error, "");
}

PyObject *channel_open(PyObject *set, CALL_PARAMETERS) {
    call made;
    if (!call_open_named(&made, arguments, count, keywords))
        return NULL;
    channel_object *channel = PyObject_New(channel_object, channel_type);
    if (channel != NULL) {
        channel->set = Py_NewRef(set);
        channel->target = (feed){0};
        if (!open_feed(&channel->target, ((set_object *)set)->set, &made))
            Py_CLEAR(channel);
    }
    call_close(&made);
    return (PyObject *)channel;
}

static void channel_free(channel_object *channel) {
    trawl_stream_free(channel->target.stream);
    trawl_rewriter_free(channel->target.rewriter);
    Py_DECREF(channel->set);
    free_instance((PyObject *)channel);
}

static PyObject *results_of(const channel_object *channel, const job *run) {
    if (channel->target.stream == NULL) {
        const byte_buffer *output = &run->space->results;
        return PyBytes_FromStringAndSize(output->data, (Py_ssize_t)output->size);
    }
    size_t count;
    const found_match *found = job_matches(run, &count);
    return Py_BuildValue("(NK)", match_tuples(run->owner, found, count),
                         (unsigned long long)trawl_stream_settled(channel->target.stream));
}

static PyObject *channel_send(channel_object *channel, PyObject *arguments) {
    PyObject *data;
    int is_last;
    text chunk;
    if (!PyArg_ParseTuple(arguments, "Op", &data, &is_last) || !text_open(&chunk, data, "chunk"))
        return NULL;
    PyObject *results = NULL;
    job run;
    if (job_begin(&run, channel->set)) {
        job_feed(&run, channel->target, &chunk, is_last);
        results = job_settle(&run) ? results_of(channel, &run) : NULL;
        job_end(&run);
    }
    text_close(&chunk);
    return results;
}

bool channel_init(PyObject *module) {
    static PyMethodDef methods[] = {{"send", AS_METHOD(channel_send), METH_VARARGS, NULL}, {0}};
    static PyType_Slot slots[] = {{Py_tp_dealloc, channel_free}, {Py_tp_methods, methods}, {0}};
    static PyType_Spec spec = {"trawl._native.Channel", sizeof(channel_object), 0,
                               Py_TPFLAGS_DEFAULT | Py_TPFLAGS_DISALLOW_INSTANTIATION, slots};
    return add_type(module, &spec, &channel_type);
}
