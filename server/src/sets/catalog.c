/* The catalog's slow half: compiling, and changes that go to disk before they are shown. */
#include "sets/registry.h"

#include <common/pattern.h>
#include <inttypes.h>
#include <stdlib.h>

#define DEFAULT_MEMO_BYTES ((uint64_t)64 << 20)

static bool any_label(const trawl_list *list) {
    for (size_t index = 0, count = trawl_list_count(list); index < count; index++)
        if (trawl_list_label(list, index))
            return true;
    return false;
}

static bool build(catalog *self, const trawl_list *list, live_set *set, failure *why) {
    /* A worker has room for a few scanners, however small its limit. */
    uint64_t share = self->bounds->scanner_memory / 4;
    trawl_compile_options options = TRAWL_COMPILE_OPTIONS_INIT;
    options.memo_budget = share < DEFAULT_MEMO_BYTES ? share : DEFAULT_MEMO_BYTES;
    trawl_error error;
    nanoseconds start = clock_now();
    if (trawl_compile(list, &options, &set->engine, &error) != TRAWL_OK)
        return fail_engine(why, &error);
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

live_set *catalog_compile(catalog *self, const trawl_list *list, failure *why) {
    live_set *set = calloc(1, sizeof *set), *known = NULL;
    failure unknown = {0};
    if (!set || !set_id_of_list(list, set->id))
        (void)fail_memory(why);
    else if (!(known = catalog_acquire(self, set->id, &unknown)) && build(self, list, set, why))
        return set;
    free(set);
    return known;
}

void catalog_sweep(catalog *self) {
    LIST_HEAD(, live_set) unused = LIST_HEAD_INITIALIZER(unused);
    size_t bytes = 0;
    pthread_mutex_lock(&self->lock);
    for (live_set *set = LIST_FIRST(&self->retired), *next; set; set = next) {
        next = LIST_NEXT(set, retired_link);
        if (atomic_load(&set->holders) == 0) {
            LIST_REMOVE(set, retired_link);
            LIST_INSERT_HEAD(&unused, set, retired_link);
            bytes += set->bytes;
        }
    }
    self->stats.retired_bytes -= bytes;
    pthread_mutex_unlock(&self->lock);
    for (live_set *set = LIST_FIRST(&unused), *next; set; set = next) {
        next = LIST_NEXT(set, retired_link);
        trawl_set_free(set->engine);
        free(set);
    }
}

/* Only named sets count, since the others can be evicted. A change that frees memory is always
 * allowed: stored sets are loaded even if the limit has been lowered. */
static bool check_room(const catalog *self, const live_set *set, const binding *name,
                       failure *why) {
    size_t others = self->named_bytes;
    if (name && name->view.set->name_count == 1)
        others -= name->view.set->bytes;
    size_t needed = set->name_count > 0 ? 0 : others + set->bytes;
    if (needed > self->bounds->set_memory && needed > self->named_bytes)
        return fail(why, RESOURCE_EXHAUSTED,
                    "the set needs %zu bytes and named sets hold %zu, but the limit is %" PRIu64
                    " (--max-set-memory)",
                    set->bytes, others, self->bounds->set_memory);
    return true;
}

static bool check_count(const catalog *self, failure *why) {
    return sorted_count(&self->names) < self->bounds->sets ||
           fail(why, RESOURCE_EXHAUSTED,
                "the server has %zu names, and the limit is %" PRIu64 " (--max-sets)",
                sorted_count(&self->names), self->bounds->sets);
}

static bool check_change(const catalog *self, const live_set *set, const set_change *change,
                         const binding *name, failure *why) {
    const set_view *expected = change->expected;
    if (expected &&
        (!name || name->view.set != expected->set || name->view.version != expected->version))
        return fail(why, ABORTED, "'%s' has changed since its version %" PRIu64, change->name,
                    expected->version);
    if (name && change->extension && name->view.source != SOURCE_FILE)
        return fail(why, ALREADY_EXISTS, "a call has given the name '%s' to a set; delete that one",
                    change->name);
    const binding *taken = name ? name : registry_find_file(self, change->name);
    if (taken && !change->extension && !set_view_check(&taken->view, 0, why))
        return false;
    bool adds_entry = *change->name ? !name : atomic_load(&set->retired);
    return check_room(self, set, name, why) && (!adds_entry || check_count(self, why));
}

/* Gets all the memory that `show` needs, since nothing may fail once the disk has changed. */
static bool reserve(catalog *self, const char *name, binding **fresh, failure *why) {
    pthread_mutex_lock(&self->lock);
    bool reserved = sorted_reserve(&self->names) && sorted_reserve(&self->sets);
    pthread_mutex_unlock(&self->lock);
    if (reserved && *name && !sorted_find(&self->names, name))
        reserved = (*fresh = calloc(1, sizeof **fresh)) != NULL;
    return reserved || fail_memory(why);
}

static void show(catalog *self, const set_view *view, const char *extension, binding *fresh) {
    pthread_mutex_lock(&self->lock);
    if (atomic_load(&view->set->retired))
        registry_admit(self, view->set);
    view->set->last_use = ++self->uses;
    binding *name = fresh ? fresh : sorted_find(&self->names, view->name);
    if (name) {
        registry_bind(self, name, view->set);
        name->view = *view;
        snprintf(name->extension, sizeof name->extension, "%s", extension ? extension : "");
    } else {
        view->set->cached = true;
    }
    if (fresh)
        sorted_insert(&self->names, fresh);
    registry_evict(self, view->set);
    pthread_mutex_unlock(&self->lock);
}

static void log_set(const char *message, const set_view *view) {
    const trawl_set_info *info = trawl_set_describe(view->set->engine);
    LOG_EVENT(*view->name ? LOG_INFO : LOG_DEBUG, message, LOG_TEXT("name", view->name),
              LOG_NUMBER("version", view->version), LOG_TEXT("id", view->set->id),
              LOG_NUMBER("patterns", info->pattern_count), LOG_NUMBER("bytes", info->bytes), {0});
}

/* Another thread may have published the same list since this one was compiled. */
static live_set *twin_or_self(const catalog *self, live_set *set) {
    live_set *twin = sorted_find(&self->sets, set->id);
    return twin ? twin : set;
}

static bool publish(catalog *self, live_set *set, const set_change *change, set_view *result,
                    failure *why) {
    const binding *old = sorted_find(&self->names, change->name);
    uint64_t old_version = old ? old->view.version : 0;
    bool moves = !old || old->view.set != set;
    set_view view = {.set = set, .source = SOURCE_CACHE};
    if (*change->name) {
        snprintf(view.name, sizeof view.name, "%s", change->name);
        view.version = old_version + moves;
        view.source = change->extension ? SOURCE_FILE : self->store ? SOURCE_STORED : SOURCE_MEMORY;
    }
    binding *fresh = NULL;
    if (!check_change(self, set, change, old, why) || !reserve(self, view.name, &fresh, why) ||
        (moves && view.source == SOURCE_STORED &&
         !store_save(self->store, view.name, view.version, trawl_set_list(set->engine), why))) {
        free(fresh);
        return false;
    }
    live_set_hold(set);
    show(self, &view, change->extension, fresh);
    if (moves)
        log_set("set published", &view);
    *result = view;
    return true;
}

bool catalog_publish(catalog *self, live_set *set, const set_change *change, set_view *result,
                     failure *why) {
    pthread_mutex_lock(&self->changing);
    bool published = publish(self, twin_or_self(self, set), change, result, why);
    pthread_mutex_unlock(&self->changing);
    return published;
}

/* Needs `lock`, or to be alone. */
static void forget(catalog *self, binding *name) {
    registry_bind(self, name, NULL);
    sorted_remove(&self->names, name);
    free(name);
}

static bool remove_found(catalog *self, const set_view *view, failure *why) {
    if (!*view->name && view->set->name_count > 0)
        return fail(why, FAILED_PRECONDITION, "the set %s has a name; delete it by that name",
                    view->set->id);
    if (view->source == SOURCE_STORED && !store_delete(self->store, view->name, view->version, why))
        return false;
    log_set("set removed", view);
    pthread_mutex_lock(&self->lock);
    if (*view->name)
        forget(self, sorted_find(&self->names, view->name));
    else
        registry_retire(self, view->set);
    pthread_mutex_unlock(&self->lock);
    return true;
}

bool catalog_remove(catalog *self, const char *reference, uint64_t expected_version, bool by_folder,
                    failure *why) {
    set_view view;
    pthread_mutex_lock(&self->changing);
    bool removed =
        registry_find(self, reference, &view, why) &&
        (by_folder ? view.source == SOURCE_FILE : set_view_check(&view, expected_version, why)) &&
        remove_found(self, &view, why);
    pthread_mutex_unlock(&self->changing);
    return removed;
}

/* No limit applies: what a client was told is stored must come back. */
static bool restore(void *context, const char *name, uint64_t version, const trawl_list *list,
                    failure *why) {
    catalog *self = context;
    set_view view = {.version = version, .source = SOURCE_STORED};
    snprintf(view.name, sizeof view.name, "%s", name);
    binding *fresh = NULL;
    bool restored =
        (view.set = catalog_compile(self, list, why)) && reserve(self, name, &fresh, why);
    if (restored) {
        show(self, &view, NULL, fresh);
        log_set("set loaded", &view);
    }
    live_set_release(view.set);
    return restored;
}

catalog *catalog_open(const limits *bounds, const char *data_dir, failure *why) {
    catalog *self = malloc(sizeof *self);
    if (!self) {
        (void)fail_memory(why);
        return NULL;
    }
    *self = (catalog){
        .bounds = bounds, .changing = PTHREAD_MUTEX_INITIALIZER, .lock = PTHREAD_MUTEX_INITIALIZER};
    if (!data_dir) {
        log_info("no --data-dir: sets live in memory only, and are lost when the server stops");
    } else if (!(self->store = store_open(data_dir, why)) ||
               !store_load(self->store, restore, self, &self->stats.damaged_files, why)) {
        catalog_free(self);
        return NULL;
    }
    if (self->named_bytes > bounds->set_memory)
        log_warning("the stored sets exceed --max-set-memory; no set can be added or grow",
                    LOG_NUMBER("bytes", self->named_bytes));
    return self;
}

void catalog_free(catalog *self) {
    if (!self)
        return;
    for (size_t count; (count = sorted_count(&self->names)) > 0;)
        forget(self, sorted_at(&self->names, count - 1));
    for (size_t count; (count = sorted_count(&self->sets)) > 0;)
        registry_retire(self, sorted_at(&self->sets, count - 1));
    catalog_sweep(self);
    sorted_free(&self->names);
    sorted_free(&self->sets);
    store_close(self->store);
    free(self);
}
