/* The catalog and the scanners, without gRPC, so that ThreadSanitizer sees every lock. */
#include "unit.h"

#include "sets/catalog.h"
#include "sets/scanners.h"

#include <pthread.h>

enum {
    THREADS = 4,
    ROUNDS = 300,
    WORDS = 5
};

static const limits bounds = {.sets = 3, .set_memory = 1 << 30, .scanner_memory = 1 << 20};
static const char *const words[WORDS] = {"ant", "bee", "cat", "dog", "eel"};

static live_set *compile_word(catalog *sets, const char *word) {
    trawl_list *list = NULL;
    failure why = {0};
    trawl_list_new(&list, NULL);
    trawl_list_add_literal(list, word, strlen(word), NULL);
    live_set *set = catalog_compile(sets, list, &(compile_terms){0}, &why);
    trawl_list_free(list);
    return set;
}

/* Releases the set. Returns the version, or -1. */
static int64_t publish(catalog *sets, live_set *set, const char *name) {
    set_view view = {0};
    failure why = {0};
    bool published = catalog_publish(sets, set, &(set_change){.name = name}, &view, &why);
    live_set_release(view.set);
    live_set_release(set);
    return published ? (int64_t)view.version : -1;
}

/* Whether the set behind the name finds exactly one of the words. */
static bool finds_one_word(catalog *sets, scanners *cache) {
    static const char text[] = "ant bee cat dog eel";
    failure why = {0};
    live_set *set = catalog_acquire(sets, "live", &why);
    if (!set)
        return false;
    uint64_t count = 0;
    trawl_scanner *scanner = scanners_borrow(cache, set);
    trawl_scan(scanner, text, strlen(text), NULL, trawl_tally, &count, NULL);
    scanners_return(cache, set, scanner);
    live_set_release(set);
    return count == 1;
}

/* Returns NULL if all went well. */
static void *swap_and_scan(void *sets) {
    scanners cache = {.max_bytes = bounds.scanner_memory};
    bool sound = true;
    for (size_t round = 0; round < ROUNDS && sound; round++) {
        sound =
            publish(sets, compile_word(sets, words[round % WORDS]), round % 3 ? "live" : "") >= 0 &&
            finds_one_word(sets, &cache);
        scanners_drop_retired(&cache);
        catalog_sweep(sets);
    }
    scanners_clear(&cache);
    return sound ? NULL : sets;
}

static void swaps_evictions_and_scans_at_once(void **sets) {
    publish(*sets, compile_word(*sets, words[0]), "live");
    pthread_t threads[THREADS];
    for (size_t index = 0; index < THREADS; index++)
        assert_int_equal(pthread_create(&threads[index], NULL, swap_and_scan, *sets), 0);
    for (size_t index = 0; index < THREADS; index++) {
        void *trouble;
        pthread_join(threads[index], &trouble);
        assert_null(trouble);
    }
    catalog_sweep(*sets);
    catalog_stats stats = catalog_statistics(*sets);
    assert_in_range(stats.sets, 1, bounds.sets);
    assert_int_equal(stats.retired_bytes, 0);
}

static void a_list_compiled_twice_at_once_is_kept_once(void **sets) {
    live_set *first = compile_word(*sets, "twin"), *second = compile_word(*sets, "twin");
    assert_ptr_not_equal(first, second);
    assert_int_equal(publish(*sets, first, "name"), 1);
    assert_int_equal(publish(*sets, second, "name"), 1);
    assert_int_equal(catalog_statistics(*sets).sets, 1);
}

static void a_set_that_is_dropped_before_its_publication_comes_back(void **sets) {
    failure why = {0};
    publish(*sets, compile_word(*sets, "ant"), "first");
    live_set *known = compile_word(*sets, "ant");
    assert_true(catalog_remove(*sets, "first", 0, false, &why));
    catalog_sweep(*sets);
    assert_int_equal(publish(*sets, known, "live"), 1);
    scanners cache = {0};
    assert_true(finds_one_word(*sets, &cache));
    scanners_clear(&cache);
    assert_int_equal(catalog_statistics(*sets).compiles, 1);
}

static void scanners_are_reused_but_never_shared(void **sets) {
    live_set *set = compile_word(*sets, "ant");
    scanners cache = {.max_bytes = 1};
    trawl_scanner *first = scanners_borrow(&cache, set), *second = scanners_borrow(&cache, set);
    assert_ptr_not_equal(first, second);
    scanners_return(&cache, set, first);
    scanners_return(&cache, set, second);
    assert_int_equal(cache.count, 1);
    assert_ptr_equal(scanners_borrow(&cache, set), second);
    scanners_return(&cache, set, second);
    scanners_drop_retired(&cache);
    assert_int_equal(set->holders, 1);
    live_set_release(set);
}

static int open_catalog(void **sets) {
    failure why = {0};
    return !(*sets = catalog_open(&bounds, NULL, &why));
}

static int free_catalog(void **sets) {
    catalog_free(*sets);
    return 0;
}

#define WITH_CATALOG(test) cmocka_unit_test_setup_teardown(test, open_catalog, free_catalog)

int main(void) {
    log_configure(LOG_ERROR, LOG_FORMAT_TEXT);
    const struct CMUnitTest tests[] = {
        WITH_CATALOG(swaps_evictions_and_scans_at_once),
        WITH_CATALOG(a_list_compiled_twice_at_once_is_kept_once),
        WITH_CATALOG(a_set_that_is_dropped_before_its_publication_comes_back),
        WITH_CATALOG(scanners_are_reused_but_never_shared)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
