#include "search/job.h"

#include "base/errors.h"

enum {
    BYTES_SLICE = 1 << 20 /* of input that is read where it lies: 10 ms at the engine's slowest */
};

static bool run_out_of_memory(job *run) {
    run->out_of_memory = true;
    return false;
}

static bool has_failed(const job *run) {
    return run->task.interrupted || run->out_of_memory || run->error.status > TRAWL_STOPPED;
}

bool job_settle(job *run) {
    if (!task_end(&run->task))
        return false;
    if (run->out_of_memory)
        return raise_no_memory();
    return run->error.status <= TRAWL_STOPPED || raise_engine_error(&run->error, "");
}

static bool collect(job *run, const trawl_batch *batch, size_t document) {
    byte_buffer *results = &run->space->results;
    if (!byte_buffer_reserve(results, batch->count * sizeof(found_match)))
        return run_out_of_memory(run);
    found_match *found = (found_match *)(results->data + results->size);
    for (size_t i = 0; i < batch->count; i++) {
        found[i] = (found_match){.start = batch->matches[i].start,
                                 .end = batch->matches[i].end,
                                 .pattern = batch->matches[i].pattern,
                                 .document = (uint16_t)document,
                                 .encoding = batch->encodings != NULL ? batch->encodings[i] : 0};
    }
    results->size += batch->count * sizeof(found_match);
    return true;
}

static int take_batch(void *context, const trawl_batch *batch) {
    job *run = context;
    size_t document = run->first_document + batch->document;
    if (run->counts != NULL)
        run->counts[document] += batch->count;
    else if (!collect(run, batch, document))
        return 1;
    return !task_spend(&run->task, batch->count);
}

static int take_output(void *context, const void *data, size_t size) {
    job *run = context;
    byte_buffer_append(&run->space->results, data, size);
    run->out_of_memory |= run->space->results.failed;
    return run->out_of_memory || !task_spend(&run->task, size);
}

/* Gives the engine's bytes for a part of the text. */
static bool read_slice(job *run, const text *input, size_t first, size_t count,
                       byte_buffer *checkpoints, trawl_document *slice) {
    if (!task_spend(&run->task, count))
        return false;
    if (input->width == 0) {
        *slice = (trawl_document){(const char *)input->data + first, count};
        return true;
    }
    byte_buffer *utf8 = &run->space->utf8;
    utf8->size = 0;
    if (!text_encode(input, first, count, utf8, checkpoints))
        return run_out_of_memory(run);
    *slice = (trawl_document){utf8->data, utf8->size};
    return true;
}

static size_t slice_length(const text *input) {
    return input->width == 0 ? BYTES_SLICE : JOB_SLICE;
}

static trawl_status write_slice(job *run, feed target, trawl_document slice) {
    trawl_scanner *scanner = run->space->scanner;
    if (target.stream != NULL) {
        return trawl_stream_write(target.stream, scanner, slice.data, slice.size, take_batch, run,
                                  &run->error);
    }
    return trawl_rewriter_write(target.rewriter, scanner, slice.data, slice.size, take_output, run,
                                &run->error);
}

static trawl_status end_input(job *run, feed target) {
    trawl_scanner *scanner = run->space->scanner;
    if (target.stream != NULL)
        return trawl_stream_end(target.stream, scanner, take_batch, run, &run->error);
    return trawl_rewriter_end(target.rewriter, scanner, take_output, run, &run->error);
}

bool job_feed(job *run, feed target, const text *chunk, bool is_last) {
    byte_buffer *checkpoints = target.stream != NULL ? &run->space->checkpoints : NULL;
    size_t step = slice_length(chunk);
    trawl_status status = TRAWL_OK;
    for (size_t first = 0; first < chunk->length && status == TRAWL_OK; first += step) {
        trawl_document slice;
        if (!read_slice(run, chunk, first, Py_MIN(step, chunk->length - first), checkpoints,
                        &slice))
            return false;
        status = write_slice(run, target, slice);
    }
    if (is_last && status == TRAWL_OK)
        status = end_input(run, target);
    run->error.status = status;
    return !has_failed(run);
}

static bool scan_in_slices(job *run, const text *input, const trawl_scan_options *options) {
    feed target = {0};
    bool done =
        trawl_stream_new(run->owner->set, options, &target.stream, &run->error) == TRAWL_OK &&
        job_feed(run, target, input, true);
    trawl_stream_free(target.stream);
    return done;
}

bool job_scan(job *run, const text *input, const trawl_scan_options *options) {
    if (input->length > slice_length(input))
        return scan_in_slices(run, input, options);
    trawl_document whole;
    if (!read_slice(run, input, 0, input->length, NULL, &whole))
        return false;
    run->error.status = trawl_scan(run->space->scanner, whole.data, whole.size, options, take_batch,
                                   run, &run->error);
    return !has_failed(run);
}

bool job_scan_documents(job *run, const trawl_document *documents, size_t count,
                        const trawl_scan_options *options) {
    for (size_t first = 0; first < count && !has_failed(run);) {
        size_t end = first + 1;
        size_t size = documents[first].size;
        while (end < count && size + documents[end].size <= BYTES_SLICE)
            size += documents[end++].size;
        run->first_document = first;
        if (size > BYTES_SLICE) {
            scan_in_slices(run, &(text){.data = documents[first].data, .length = size}, options);
        } else if (task_spend(&run->task, size + (end - first))) {
            run->error.status =
                trawl_scan_documents(run->space->scanner, documents + first, end - first, options,
                                     take_batch, run, &run->error);
        }
        first = end;
    }
    run->first_document = 0;
    return !has_failed(run);
}

bool job_rewrite(job *run, const text *input, const trawl_rewrite_options *options) {
    feed target = {0};
    bool done =
        trawl_rewriter_new(run->owner->set, options, &target.rewriter, &run->error) == TRAWL_OK &&
        job_feed(run, target, input, true);
    trawl_rewriter_free(target.rewriter);
    return done;
}
