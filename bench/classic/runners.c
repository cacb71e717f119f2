#include "runners.h"

#include <dlfcn.h>
#include <err.h>

#include "common/pattern_file.h"

static int take(void *context, uint32_t pattern, uint64_t start, uint64_t end) {
    runners *all = context;
    all->matches++;
    all->digest = all->digest * 31 + (pattern ^ start << 20 ^ end << 40);
    return 0;
}

static void take_occurrence(void *context, trawl_match match) {
    take(context, match.pattern, match.start, match.end);
}

static int take_batch(void *context, const trawl_batch *batch) {
    for (size_t at = 0; at < batch->count; at++)
        take_occurrence(context, batch->matches[at]);
    return 0;
}

const char *runner_name(int runner) {
    return runner == RUNNER_ENGINE      ? "engine"
           : runner == RUNNER_GENERATED ? "generated"
                                        : classic_algorithm_name((classic_algorithm)runner);
}

bool runner_takes_list(const runners *all, int runner) {
    return runner >= CLASSIC_AC_FAIL || trawl_list_count(all->list) == 1;
}

static void open_classic(runners *all, classic_algorithm algorithm) {
    trawl_error error;
    all->sets[algorithm] = classic_set_new(all->list, algorithm, &error);
    if (all->sets[algorithm] == NULL)
        errx(2, "%s", error.message);
    all->searches[algorithm] = classic_search_new(
        all->sets[algorithm], (classic_observer){.on_occurrence = take_occurrence, .context = all});
    if (all->searches[algorithm] == NULL)
        errx(2, "out of memory");
}

static void open_generated(runners *all, const char *library) {
    all->library = dlopen(library, RTLD_NOW);
    if (all->library != NULL) {
        all->init = (generated_init *)dlsym(all->library, "matcher_init");
        all->scan = (generated_scan *)dlsym(all->library, "matcher_scan");
    }
    if (all->init == NULL || all->scan == NULL)
        errx(2, "%s", dlerror());
}

void runners_open(runners *all, const char *list, const char *library) {
    failure reading;
    *all =
        (runners){.list = pattern_file_read(list, &(pattern_options){.literal = true}, &reading)};
    if (all->list == NULL)
        errx(2, "%s", reading.message);
    trawl_error error;
    if (trawl_compile(all->list, NULL, &all->set, &error) != TRAWL_OK ||
        trawl_scanner_new(all->set, &all->scanner, &error) != TRAWL_OK)
        errx(2, "%s", error.message);
    for (classic_algorithm algorithm = CLASSIC_NAIVE; algorithm < CLASSIC_ALGORITHMS; algorithm++)
        if (runner_takes_list(all, algorithm))
            open_classic(all, algorithm);
    open_generated(all, library);
}

void runners_close(runners *all) {
    for (int algorithm = 0; algorithm < CLASSIC_ALGORITHMS; algorithm++) {
        classic_search_free(all->searches[algorithm]);
        classic_set_free(all->sets[algorithm]);
    }
    dlclose(all->library);
    trawl_scanner_free(all->scanner);
    trawl_set_free(all->set);
    trawl_list_free(all->list);
}

void runner_scan(runners *all, int runner, const byte_buffer *text) {
    all->matches = all->digest = 0;
    bool ok;
    if (runner == RUNNER_ENGINE) {
        ok = trawl_scan(all->scanner, text->data, text->size, NULL, take_batch, all, NULL) ==
             TRAWL_OK;
    } else if (runner == RUNNER_GENERATED) {
        max_align_t state[2]; /* more than a matcher_state needs */
        all->init(state);
        ok = all->scan(state, text->data, text->size, take, all) == 0;
    } else {
        classic_search_rewind(all->searches[runner]);
        ok = classic_search_feed(all->searches[runner], text->data, text->size);
    }
    if (!ok)
        errx(2, "%s failed", runner_name(runner));
}
