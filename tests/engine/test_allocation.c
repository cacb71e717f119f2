/* Each allocation fails in turn. The call must then say so and leak nothing, and must give the
 * right answer when it is made again. A call that does without the memory must be right at once. */
#include "heap.h"
#include "support/configurations.h"
#include "support/everything.h"
#include "support/invent.h"
#include "support/testing.h"

enum {
    CHUNK_BYTES = 97
};

typedef struct scene {
    problem task;
    trawl_compile_options options;
    trawl_list *list;
    trawl_set *set;
    buffer file;
    trawl_scan_options scan;
    trawl_rewrite_options rewrite;
} scene;

/* What it returns must not depend on a failure. It allocates only through the library. */
typedef digest (*scenario)(const scene *);

static trawl_error last_error;

/* Whether to try again. */
static bool ran_out(trawl_status status) {
    if (status == TRAWL_OK)
        return false;
    assert_int_equal(status, TRAWL_ERROR_MEMORY);
    assert_int_equal(last_error.status, TRAWL_ERROR_MEMORY);
    assert_contains(last_error.message, "memory");
    assert_in_range(heap.failing_request, 1, heap.requests);
    heap.failing_request = 0;
    last_error = (trawl_error){0};
    return true;
}

static void fail_each_allocation(scenario run, const scene *stage) {
    size_t live_bytes = heap.live_bytes;
    heap.requests = 0;
    digest expected = run(stage);
    size_t requests = heap.requests;
    assert_true(requests > 0);
    for (size_t request = 1; request <= requests; request++) {
        heap.requests = 0;
        heap.failing_request = request;
        digest actual = run(stage);
        heap.failing_request = 0;
        if (!same_digests(actual, expected) || heap.live_bytes != live_bytes) {
            print_configuration(&stage->options);
            fail_msg("failing request %zu %s", request,
                     heap.live_bytes != live_bytes ? "leaks" : "changes the result");
        }
    }
}

static digest digest_list(trawl_list *list) {
    digest saved = {0};
    assert_ok(trawl_list_save(list, digest_output, &saved, NULL));
    trawl_list_free(list);
    return saved;
}

static digest collect(const scene *stage) {
    trawl_list *list;
    while (ran_out(trawl_list_new(&list, &last_error)))
        assert_null(list);
    for (size_t index = 0; index < stage->task.count; index++)
        while (ran_out(trawl_list_add(list, &stage->task.patterns[index], &last_error)))
            assert_true(list_holds(list, &(problem){stage->task.patterns, index, {0}}));
    return digest_list(list);
}

static digest load(const scene *stage) {
    trawl_list *list;
    while (ran_out(trawl_list_load(stage->file.data, stage->file.size, &list, &last_error)))
        assert_null(list);
    return digest_list(list);
}

static trawl_scanner *new_scanner(const trawl_set *set) {
    trawl_scanner *scanner;
    while (ran_out(trawl_scanner_new(set, &scanner, &last_error)))
        assert_null(scanner);
    return scanner;
}

static digest compile_and_scan(const scene *stage) {
    trawl_set *set;
    while (ran_out(trawl_compile(stage->list, &stage->options, &set, &last_error)))
        assert_null(set);
    trawl_scanner *scanner = new_scanner(set);
    digest found = {0};
    while (ran_out(trawl_scan(scanner, stage->task.text.data, stage->task.text.size, &stage->scan,
                              digest_batch, &found, &last_error)))
        found = (digest){0};
    trawl_scanner_free(scanner);
    trawl_set_free(set);
    return found;
}

static trawl_status write_all(view text, trawl_stream *stream, trawl_scanner *scanner,
                              digest *found) {
    trawl_status status = TRAWL_OK;
    for (size_t at = 0; at < text.size && status == TRAWL_OK; at += CHUNK_BYTES)
        status = trawl_stream_write(stream, scanner, (const uint8_t *)text.data + at,
                                    smaller(CHUNK_BYTES, text.size - at), digest_batch, found,
                                    &last_error);
    trawl_status ending = trawl_stream_end(stream, scanner, digest_batch, found, &last_error);
    assert_true(status == TRAWL_OK || ending == status);
    return ending;
}

static digest scan_stream(const scene *stage) {
    trawl_scanner *scanner = new_scanner(stage->set);
    trawl_stream *stream;
    while (ran_out(trawl_stream_new(stage->set, &stage->scan, &stream, &last_error)))
        assert_null(stream);
    digest found = {0};
    while (ran_out(write_all(stage->task.text, stream, scanner, &found))) {
        trawl_stream_reset(stream);
        found = (digest){0};
    }
    trawl_stream_free(stream);
    trawl_scanner_free(scanner);
    return found;
}

static digest rewrite(const scene *stage) {
    trawl_scanner *scanner = new_scanner(stage->set);
    digest output = {0};
    while (ran_out(trawl_rewrite(scanner, stage->task.text.data, stage->task.text.size,
                                 &stage->rewrite, digest_output, &output, NULL, &last_error)))
        output = (digest){0};
    trawl_scanner_free(scanner);
    return output;
}

static scene invent_scene(dice *chance, const problem *task, size_t round) {
    scene stage = {.task = *task,
                   .options = configuration(round * 7 % configuration_count()),
                   .list = make_list(task),
                   .scan = TRAWL_SCAN_OPTIONS_INIT,
                   .rewrite = TRAWL_REWRITE_OPTIONS_INIT};
    assert_ok(trawl_compile(stage.list, &stage.options, &stage.set, NULL));
    assert_ok(trawl_list_save(stage.list, buffer_collect, &stage.file, NULL));
    stage.scan.mode = (trawl_mode)roll(chance, 3);
    stage.scan.unit = (trawl_unit)roll(chance, 3);
    if (task->patterns[0].tags)
        invent_tags(chance, &stage.scan.tags, &stage.scan.tag_count);
    stage.rewrite.action = (trawl_action)roll(chance, 3);
    return stage;
}

static void run_scene(scenario run, scene stage) {
    fail_each_allocation(run, &stage);
    buffer_free(&stage.file);
    trawl_set_free(stage.set);
    trawl_list_free(stage.list);
}

static void run_scenes(scenario run) {
    scene decoded = invent_scene(&(dice){.state = first_seed()}, &everything, 0);
    decoded.scan.decode = decoded.rewrite.decode = ALL_DECODERS;
    run_scene(run, decoded);
    for (size_t round = 0; round < scaled_rounds(30); round++) {
        dice chance = {.state = first_seed() + round};
        draft work = invent_problem(&chance, medium_shape(&chance));
        problem task = draft_problem(&work);
        reference truth;
        if (reference_open(&truth, &task, 20000)) {
            reference_close(&truth);
            run_scene(run, invent_scene(&chance, &task, round));
        }
        draft_free(&work);
    }
}

static int stop_failing(__attribute__((unused)) void **state) {
    heap.failing_request = 0;
    return 0;
}

static void run_scenario(void **state) {
    run_scenes(*(scenario *)*state);
}

#define SCENARIO(run)                                                                              \
    {                                                                                              \
#run, run_scenario, NULL, stop_failing, &(scenario) {                                      \
            run                                                                                    \
        }                                                                                          \
    }

int main(void) {
    const struct CMUnitTest tests[] = {
        SCENARIO(collect),     SCENARIO(load),    SCENARIO(compile_and_scan),
        SCENARIO(scan_stream), SCENARIO(rewrite),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
