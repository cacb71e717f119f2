/* Compiling a list within the server's memory, and stopping when nobody waits for it. */
#include "sets/registry.h"

#include <common/pattern.h>
#include <inttypes.h>
#include <stdlib.h>

#define DEFAULT_MEMO_BYTES ((uint64_t)64 << 20)
#define MEMORY_POLL_INTERVAL (5 * MILLISECOND)

/* A guess at a compile's peak, which decides how many compiles run at once. */
enum {
    GUESS_BYTES_PER_PATTERN = 128,
    GUESS_BYTES_PER_LITERAL_BYTE = 4,
    /* A compile with a guess below this never waits behind a large one. */
    SMALL_COMPILE_BYTES = 8 << 20
};

static uint64_t guess_peak(const trawl_list *list) {
    uint64_t bytes = 0;
    trawl_pattern pattern = TRAWL_PATTERN_INIT;
    for (size_t index = 0; trawl_list_get(list, index, &pattern, NULL) == TRAWL_OK; index++)
        bytes += GUESS_BYTES_PER_PATTERN + GUESS_BYTES_PER_LITERAL_BYTE * pattern.literal_size;
    return bytes;
}

static bool any_label(const trawl_list *list) {
    for (size_t index = 0, count = trawl_list_count(list); index < count; index++)
        if (trawl_list_label(list, index))
            return true;
    return false;
}

/* Waits until the running compiles leave room for this one. One that needs all of it runs alone. */
static bool reserve_memory(catalog *self, const trawl_list *list, cancel_check cancel,
                           uint64_t *reserved, failure *why) {
    const struct timespec pause = clock_timespec(MEMORY_POLL_INTERVAL);
    uint64_t guess = guess_peak(list), total = self->bounds->compile_memory;
    *reserved = guess < SMALL_COMPILE_BYTES ? 0 : guess < total ? guess : total;
    while (!budget_take(&self->compile_memory, *reserved, total)) {
        if (!may_go_on(cancel, why))
            return false;
        nanosleep(&pause, NULL);
    }
    return true;
}

static bool compile_engine(catalog *self, const trawl_list *list, compile_terms terms,
                           trawl_set **engine, failure *why) {
    pthread_mutex_lock(&self->lock);
    set_room room = registry_room(self, terms.name ? terms.name : "");
    pthread_mutex_unlock(&self->lock);
    /* A worker has room for a few scanners, however small its limit. */
    uint64_t share = self->bounds->scanner_memory / 4;
    trawl_compile_options options = TRAWL_COMPILE_OPTIONS_INIT;
    options.memo_budget = share < DEFAULT_MEMO_BYTES ? share : DEFAULT_MEMO_BYTES;
    options.should_cancel = cancel_callback;
    options.cancel_context = &terms.cancel;
    if (!terms.is_stored)
        options.memory_limit = room.left > 0 ? room.left : 1; /* 0 would be no limit */
    trawl_error error;
    if (trawl_compile(list, &options, engine, &error) == TRAWL_OK)
        return true;
    if (may_go_on(terms.cancel, why) && error.status == TRAWL_ERROR_LIMIT && !terms.is_stored)
        return fail(why, RESOURCE_EXHAUSTED,
                    "%s; named sets hold %" PRIu64 " bytes, and the limit for all is %" PRIu64
                    " (--max-set-memory)",
                    error.message, room.others, self->bounds->set_memory);
    return fail_engine(why, &error);
}

static bool build(catalog *self, const trawl_list *list, const compile_terms *terms, live_set *set,
                  failure *why) {
    uint64_t reserved;
    if (!reserve_memory(self, list, terms->cancel, &reserved, why))
        return false;
    nanoseconds start = clock_now();
    LOG_EVENT(LOG_DEBUG, "compiling", LOG_NUMBER("patterns", trawl_list_count(list)), {0});
    bool compiled = compile_engine(self, list, *terms, &set->engine, why);
    budget_return(&self->compile_memory, reserved);
    if (!compiled) {
        if (why->code == FAILURE_CANCELLED)
            log_info("a compile was cancelled", LOG_NUMBER("patterns", trawl_list_count(list)));
        return false;
    }
    set->bytes = trawl_set_describe(set->engine)->bytes;
    set->has_labels = any_label(list);
    set->has_replacements = any_pattern_has_replacement(list);
    set->holders = 1;
    set->retired = true;
    pthread_mutex_lock(&self->lock);
    LIST_INSERT_HEAD(&self->retired, set, retired_link);
    self->stats.retired_bytes += set->bytes;
    self->stats.compiles++;
    self->stats.compile_time += clock_now() - start;
    pthread_mutex_unlock(&self->lock);
    return true;
}

live_set *catalog_compile(catalog *self, const trawl_list *list, const compile_terms *terms,
                          failure *why) {
    live_set *set = calloc(1, sizeof *set), *known = NULL;
    failure unknown = {0};
    if (!set || !set_id_of_list(list, set->id))
        (void)fail_memory(why);
    else if (!(known = catalog_acquire(self, set->id, &unknown)) &&
             build(self, list, terms, set, why))
        return set;
    free(set);
    return known;
}
