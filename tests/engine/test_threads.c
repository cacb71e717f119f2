/* Threads share a list and a set, each with a scanner of its own. */
#include "support/configurations.h"
#include "support/invent.h"
#include "support/testing.h"

#include <pthread.h>

enum {
    THREAD_COUNT = 4
};

typedef struct worker {
    pthread_t thread;
    pthread_barrier_t *start;
    trial test; /* borrows the reference, the list and the set */
    bool passed;
} worker;

/* The set is fresh, so whatever it prepares on first use is prepared in a race. */
static bool use_shared_set(trial *test) {
    bool ok = true;
    for (size_t at = 0; ok && at < TRIAL_SCANNERS; at++)
        ok = trawl_scanner_new(test->set, &test->scanners[at], NULL) == TRAWL_OK;
    const feeding chunked = {.streamed = true, .rest = 500, .seed = 1};
    for (trawl_mode mode = TRAWL_MODE_ALL; ok && mode <= TRAWL_MODE_FIRST; mode++)
        ok = trial_scan(test, (trawl_scan_options){.mode = mode}, (feeding){0}) &&
             trial_scan(test, (trawl_scan_options){.mode = mode, TAGS("green")}, chunked) &&
             trial_rewrite(test, (trawl_rewrite_options){.action = (trawl_action)mode}, chunked);
    for (size_t at = 0; at < TRIAL_SCANNERS; at++)
        trawl_scanner_free(test->scanners[at]);
    return ok;
}

static void *work(void *context) {
    worker *self = context;
    pthread_barrier_wait(self->start);
    trawl_set *own = NULL;
    self->passed = use_shared_set(&self->test) &&
                   trawl_compile(trawl_set_list(self->test.set), NULL, &own, NULL) == TRAWL_OK;
    trawl_set_free(own);
    return NULL;
}

static void share(const trial *shared) {
    pthread_barrier_t start;
    assert_int_equal(pthread_barrier_init(&start, NULL, THREAD_COUNT), 0);
    worker workers[THREAD_COUNT];
    for (size_t at = 0; at < THREAD_COUNT; at++) {
        workers[at] = (worker){.start = &start, .test = *shared};
        workers[at].test.scanners[0] = workers[at].test.scanners[1] = NULL;
        workers[at].test.source = feeder_open(shared->source.text);
        assert_int_equal(pthread_create(&workers[at].thread, NULL, work, &workers[at]), 0);
    }
    for (size_t at = 0; at < THREAD_COUNT; at++)
        pthread_join(workers[at].thread, NULL);
    pthread_barrier_destroy(&start);
    for (size_t at = 0; at < THREAD_COUNT; at++) {
        assert_trial(&workers[at].test, workers[at].passed);
        feeder_close(&workers[at].test.source);
    }
}

TEST(threads_share_a_set) {
    for (size_t round = 0; round < scaled_rounds(45); round++) {
        dice chance = {.state = first_seed() + round};
        draft invented = invent_problem(&chance, medium_shape(&chance));
        problem task = draft_problem(&invented);
        trial shared;
        if (trial_open(&shared, &task, 20000)) {
            shared.options = configuration(round * 7 % configuration_count());
            assert_ok(trawl_compile(shared.list, &shared.options, &shared.set, NULL));
            share(&shared);
            trial_close(&shared);
        }
        draft_free(&invented);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(threads_share_a_set)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
