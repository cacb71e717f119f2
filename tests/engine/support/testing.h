/* cmocka, and the assertions and fixtures that several test programs share. */
#ifndef TRAWL_TESTS_TESTING_H
#define TRAWL_TESTS_TESTING_H

#include "support/trial.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

#define TEST(name) static void name(__attribute__((unused)) void **state)

#define assert_ok(call) assert_int_equal(call, TRAWL_OK)

/* `call` must describe its failure in a trawl_error named `error`. */
#define assert_refused(call, expected, words)                                                      \
    do {                                                                                           \
        trawl_error error = {0};                                                                   \
        assert_int_equal(call, expected);                                                          \
        assert_int_equal(error.status, expected);                                                  \
        assert_contains(error.message, words);                                                     \
    } while (0)

#define assert_contains(text, words) check_contains(text, words, __FILE__, __LINE__)
void check_contains(const char *text, const char *words, const char *file, int line);

/* Fails the test, with a report, unless a step of the trial passed. */
void assert_trial(const trial *test, bool passed);

/* A set and a scanner for it. */
typedef struct engine {
    trawl_set *set;
    trawl_scanner *scanner;
} engine;

/* The options need no struct_size. */
engine engine_open(const problem *task, trawl_compile_options options);
void engine_close(engine *matcher);

#define ENGINE(...) engine_open(&(problem){PATTERNS(__VA_ARGS__), {0}}, (trawl_compile_options){0})

/* Matches as text, such as "0:1-4 2:3-4" (pattern:start-end). */
typedef struct transcript {
    char text[1024];
} transcript;

/* A trawl_on_batch whose context is a transcript. */
int transcribe(void *context, const trawl_batch *batch);

/* A summary of matches or output, in order, that needs no memory. */
typedef struct digest {
    uint64_t count, hash;
} digest;

int digest_batch(void *context, const trawl_batch *batch);
int digest_output(void *context, const void *data, size_t size);

/* Of what the reference finds. */
digest expected_digest(const reference *truth, const trawl_scan_options *options);

static inline bool same_digests(digest a, digest b) {
    return a.count == b.count && a.hash == b.hash;
}

#endif
