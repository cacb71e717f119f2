/* The classic matchers, generated code and the engine, each ready to scan with one list. */
#ifndef BENCH_CLASSIC_RUNNERS_H
#define BENCH_CLASSIC_RUNNERS_H

#include "classic/search.h"
#include "common/buffer.h"

/* The classic algorithms come first, under their own numbers. */
enum {
    RUNNER_GENERATED = CLASSIC_ALGORITHMS,
    RUNNER_ENGINE,
    RUNNERS
};

typedef int generated_on_match(void *context, uint32_t pattern, uint64_t start, uint64_t end);
typedef void generated_init(void *state);
typedef int generated_scan(void *state, const void *data, size_t size, generated_on_match *on_match,
                           void *context);

/* It must not move while it is open. */
typedef struct runners {
    trawl_list *list;
    classic_set *sets[CLASSIC_ALGORITHMS];
    classic_search *searches[CLASSIC_ALGORITHMS];
    void *library;
    generated_init *init;
    generated_scan *scan;
    trawl_set *set;
    trawl_scanner *scanner;
    uint64_t matches, digest; /* of the latest scan */
} runners;

/* `library` is the output of `trawl generate` for the list, as a shared object. Exits on failure.
 */
void runners_open(runners *all, const char *list, const char *library);
void runners_close(runners *all);

const char *runner_name(int runner);
bool runner_takes_list(const runners *all, int runner);

/* Hands every match to a callback, which counts it and adds it to the digest. */
void runner_scan(runners *all, int runner, const byte_buffer *text);

#endif
