/* The catalog's slow half: changes, which are stored before they are shown. */
#include "sets/registry.h"

#include <inttypes.h>
#include <stdlib.h>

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

static bool check_room(const catalog *self, const live_set *set, const char *name, failure *why) {
    set_room room = registry_room(self, name);
    return set->name_count > 0 || set->bytes <= room.left ||
           fail(why, RESOURCE_EXHAUSTED,
                "the set needs %zu bytes and named sets hold %" PRIu64 ", but the limit is %" PRIu64
                " (--max-set-memory)",
                set->bytes, room.others, self->bounds->set_memory);
}

static bool check_count(const catalog *self, failure *why) {
    return sorted_count(&self->names) < self->bounds->sets ||
           fail(why, RESOURCE_EXHAUSTED,
                "the server has %zu names, and the limit is %" PRIu64 " (--max-sets)",
                sorted_count(&self->names), self->bounds->sets);
}

static bool check_change(const catalog *self, const live_set *set, const set_change *change,
                         failure *why) {
    const binding *name = sorted_find(&self->names, change->name);
    if (!registry_check_owner(self, change->name, change->extension != NULL, why))
        return false;
    bool adds_entry = *change->name ? !name : atomic_load(&set->retired);
    return check_room(self, set, change->name, why) && (!adds_entry || check_count(self, why));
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
    set_state now = old ? set_view_state(&old->view) : (set_state){0};
    bool moves = !old || old->view.set != set;
    set_view view = {.set = set, .source = SOURCE_CACHE};
    if (*change->name) {
        snprintf(view.name, sizeof view.name, "%s", change->name);
        view.version = set_state_next(&now, set->id).version;
        view.source = change->extension ? SOURCE_FILE : self->store ? SOURCE_STORED : SOURCE_MEMORY;
    }
    binding *fresh = NULL;
    if (!set_state_check_unchanged(&now, change->name, change->expected, why) ||
        !check_change(self, set, change, why) || !reserve(self, view.name, &fresh, why) ||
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

/* No mutex is held while the shared store works, so one that hangs holds up no other change.
 * Changes that run at once can thus pass the limits together, as those of other replicas can
 * anyway. */
static bool publish_shared(catalog *self, live_set *set, const set_change *change, set_view *result,
                           failure *why) {
    pthread_mutex_lock(&self->changing);
    bool allowed = check_change(self, twin_or_self(self, set), change, why);
    pthread_mutex_unlock(&self->changing);
    uint64_t version;
    if (!allowed || !self->shared->publish(self->shared->context, set, change, &version, why))
        return false;
    *result = (set_view){.set = live_set_hold(set), .version = version, .source = SOURCE_STORED};
    snprintf(result->name, sizeof result->name, "%s", change->name);
    return true;
}

bool catalog_publish(catalog *self, live_set *set, const set_change *change, set_view *result,
                     failure *why) {
    if (self->shared && *change->name && !change->extension)
        return publish_shared(self, set, change, result, why);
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
    if (self->store && view->source == SOURCE_STORED &&
        !store_delete(self->store, view->name, view->version, why))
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

static bool check_version(const set_view *view, uint64_t expected_version, failure *why) {
    set_state now = set_view_state(view);
    return set_state_check_version(&now, *view->name ? view->name : now.id, expected_version, why);
}

bool catalog_remove(catalog *self, const char *reference, uint64_t expected_version, bool by_folder,
                    failure *why) {
    set_view view;
    pthread_mutex_lock(&self->changing);
    bool removed = registry_find(self, reference, &view, why) &&
                   registry_check_owner(self, view.name, by_folder, why) &&
                   check_version(&view, expected_version, why) && remove_found(self, &view, why);
    pthread_mutex_unlock(&self->changing);
    return removed;
}

static bool show_stored(catalog *self, const char *name, uint64_t version, live_set *set,
                        const char *message, failure *why) {
    set_view view = {.set = twin_or_self(self, set), .version = version, .source = SOURCE_STORED};
    snprintf(view.name, sizeof view.name, "%s", name);
    binding *fresh = NULL;
    if (!reserve(self, name, &fresh, why))
        return false;
    show(self, &view, NULL, fresh);
    log_set(message, &view);
    return true;
}

bool catalog_mirror(catalog *self, const char *name, uint64_t version, live_set *set,
                    failure *why) {
    pthread_mutex_lock(&self->changing);
    const binding *old = sorted_find(&self->names, name);
    set_state now = catalog_stored_state(self, name);
    set_state wanted = set ? set_state_of(version, set->id) : (set_state){0};
    bool mirrored = set_state_equals(&now, &wanted) ||
                    (set ? show_stored(self, name, version, set, "set published", why)
                         : remove_found(self, &old->view, why));
    pthread_mutex_unlock(&self->changing);
    return mirrored;
}

static bool restore(void *context, const char *name, uint64_t version, const trawl_list *list,
                    failure *why) {
    catalog *self = context;
    live_set *set = catalog_compile(self, list, &(compile_terms){.is_stored = true}, why);
    bool restored = set && show_stored(self, name, version, set, "set loaded", why);
    live_set_release(set);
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
    if (data_dir && (!(self->store = store_open(data_dir, why)) ||
                     !store_load(self->store, restore, self, why))) {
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
