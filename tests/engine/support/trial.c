#include "support/trial.h"

#include "support/configurations.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

bool trial_open(trial *test, const problem *task, size_t limit) {
    *test = (trial){0};
    if (!reference_open(&test->truth, task, limit))
        return false;
    test->source = feeder_open(task->text);
    test->list = make_list(task);
    return true;
}

static void drop_set(trial *test) {
    for (size_t at = 0; at < TRIAL_SCANNERS; at++) {
        trawl_scanner_free(test->scanners[at]);
        test->scanners[at] = NULL;
    }
    trawl_set_free(test->set);
    test->set = NULL;
}

void trial_close(trial *test) {
    drop_set(test);
    trawl_list_free(test->list);
    feeder_close(&test->source);
    reference_close(&test->truth);
}

bool trial_fail(trial *test, const char *format, ...) {
    if (!*test->fault) {
        va_list arguments;
        va_start(arguments, format);
        vsnprintf(test->fault, sizeof test->fault, format, arguments);
        va_end(arguments);
    }
    return false;
}

bool trial_expect(trial *test, trawl_status actual, trawl_status expected,
                  const trawl_error *error) {
    if (actual != expected)
        trial_fail(test, "the status is %d, not %d: %s", actual, expected,
                   actual > TRAWL_STOPPED ? error->message : trawl_status_text(actual));
    return !*test->fault;
}

bool trial_compile(trial *test, trawl_compile_options options) {
    drop_set(test);
    options.struct_size = sizeof options;
    test->options = options;
    snprintf(test->activity, sizeof test->activity, "compiling");
    trawl_error error;
    trawl_status status = trawl_compile(test->list, &options, &test->set, &error);
    for (size_t at = 0; at < TRIAL_SCANNERS && status == TRAWL_OK; at++)
        status = trawl_scanner_new(test->set, &test->scanners[at], &error);
    return trial_expect(test, status, TRAWL_OK, &error);
}

trawl_scanner *trial_scanner(const trial *test) {
    return test->scanners[test->source.plan.seed && test->source.fed % 3 == 0];
}

bool trial_rewrite(trial *test, trawl_rewrite_options options, feeding plan) {
    options.struct_size = sizeof options;
    snprintf(test->activity, sizeof test->activity, "action %d, masking %d, %zu tags",
             options.action, options.masking, options.tag_count);
    feeder *source = &test->source;
    feeder_start(source, plan);
    buffer actual = {0};
    uint64_t count = 0;
    trawl_error error;
    trawl_status status;
    if (plan.streamed) {
        trawl_rewriter *rewriter;
        status = trawl_rewriter_new(test->set, &options, &rewriter, &error);
        while (status == TRAWL_OK && feeder_next(source))
            status = trawl_rewriter_write(rewriter, trial_scanner(test), source->chunk,
                                          source->chunk_size, buffer_collect, &actual, &error);
        if (status == TRAWL_OK)
            status =
                trawl_rewriter_end(rewriter, test->scanners[0], buffer_collect, &actual, &error);
        count = trawl_rewriter_count(rewriter);
        trawl_rewriter_free(rewriter);
    } else {
        feeder_next(source);
        status = trawl_rewrite(test->scanners[0], source->chunk, source->chunk_size, &options,
                               buffer_collect, &actual, &count, &error);
    }

    buffer expected = {0};
    uint64_t expected_count = reference_rewrite(&test->truth, &options, &expected);
    trial_expect(test, status, TRAWL_OK, &error);
    if (!buffer_equals(&actual, (view){expected.data, expected.size}) || count != expected_count)
        trial_fail(test,
                   "the output (%zu bytes, count %" PRIu64
                   ") is not the expected one (%zu, %" PRIu64 ")",
                   actual.size, count, expected.size, expected_count);
    buffer_free(&actual);
    buffer_free(&expected);
    return !*test->fault;
}

void trial_report(const trial *test) {
    fprintf(stderr, "%s\n  %s\n", test->fault, test->activity);
    print_feeding(&test->source.plan);
    print_configuration(&test->options);
    if (test->set)
        fprintf(stderr, "  chosen: %s\n", trawl_set_describe(test->set)->strategy);
    print_problem(&test->truth.task);
}
