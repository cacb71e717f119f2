/* The catalog's quick half: all that happens under its lock. */
#include "sets/registry.h"

#include <common/pattern_file.h>

/* A set lives as long as the most lasting of its names. */
static set_source source_of(const catalog *self, const live_set *set) {
    set_source source = SOURCE_CACHE;
    for (size_t index = 0, seen = 0; seen < set->name_count; index++) {
        const set_view *name = sorted_at(&self->names, index);
        seen += name->set == set;
        if (name->set == set && name->source > source)
            source = name->source;
    }
    return source;
}

const binding *registry_find_file(const catalog *self, const char *file_name) {
    char stem[MAX_NAME_BYTES + 1];
    size_t length = pattern_file_stem_length(file_name);
    if (length > MAX_NAME_BYTES)
        return NULL;
    *(char *)mempcpy(stem, file_name, length) = '\0';
    const binding *name = sorted_find(&self->names, stem);
    return name && strcmp(name->extension, file_name + length) == 0 ? name : NULL;
}

bool registry_find(catalog *self, const char *reference, set_view *found, failure *why) {
    if (set_id_is_valid(reference)) {
        live_set *set = sorted_find(&self->sets, reference);
        if (!set)
            return fail(why, NOT_FOUND, "no set has the id %s; compile its list again", reference);
        *found = (set_view){.set = set, .source = SOURCE_CACHE};
        return true;
    }
    const binding *name = sorted_find(&self->names, reference);
    if (name || (name = registry_find_file(self, reference))) {
        *found = name->view;
        return true;
    }
    if (!*reference)
        return fail(why, INVALID_ARGUMENT, "set is empty, but it must be a set's id or name");
    if (!name_check(reference, "set", why))
        return false;
    if (atomic_load(&self->loading))
        return fail(why, UNAVAILABLE,
                    "this replica has not yet loaded every set from the database, and lacks '%s'",
                    reference);
    return fail_no_such_name(why, reference);
}

static bool find(catalog *self, const char *reference, bool with_source, set_view *found,
                 failure *why) {
    pthread_mutex_lock(&self->lock);
    bool exists = registry_find(self, reference, found, why);
    if (exists) {
        live_set_hold(found->set)->last_use = ++self->uses;
        if (with_source && !*found->name)
            found->source = source_of(self, found->set);
    }
    pthread_mutex_unlock(&self->lock);
    return exists;
}

bool catalog_find(catalog *self, const char *reference, set_view *found, failure *why) {
    return find(self, reference, true, found, why);
}

live_set *catalog_acquire(catalog *self, const char *reference, failure *why) {
    set_view found;
    return find(self, reference, false, &found, why) ? found.set : NULL;
}

size_t catalog_page(catalog *self, const char *after, set_view *views, size_t capacity) {
    bool past_names = set_id_is_valid(after);
    size_t count = 0;
    pthread_mutex_lock(&self->lock);
    for (size_t index = sorted_after(&self->names, after);
         !past_names && index < sorted_count(&self->names) && count < capacity; index++)
        views[count++] = *(const set_view *)sorted_at(&self->names, index);
    for (size_t index = sorted_after(&self->sets, past_names ? after : "");
         index < sorted_count(&self->sets) && count < capacity; index++) {
        live_set *set = sorted_at(&self->sets, index);
        if (set->name_count == 0)
            views[count++] = (set_view){.set = set, .source = SOURCE_CACHE};
    }
    for (size_t index = 0; index < count; index++)
        live_set_hold(views[index].set);
    pthread_mutex_unlock(&self->lock);
    return count;
}

catalog_stats catalog_statistics(catalog *self) {
    pthread_mutex_lock(&self->lock);
    catalog_stats stats = self->stats;
    stats.names = sorted_count(&self->names);
    stats.named_bytes = self->named_bytes;
    stats.sets = sorted_count(&self->sets);
    pthread_mutex_unlock(&self->lock);
    return stats;
}

uint64_t catalog_damaged_sets(catalog *self) {
    return self->store ? store_damaged_sets(self->store) : 0;
}

bool registry_check_owner(const catalog *self, const char *name, bool by_folder, failure *why) {
    const binding *taken = sorted_find(&self->names, name);
    if (by_folder)
        return !taken || taken->view.source == SOURCE_FILE ||
               fail(why, ALREADY_EXISTS, "a call has given the name '%s' to a set; delete that one",
                    name);
    if (!taken)
        taken = registry_find_file(self, name);
    return !taken || taken->view.source != SOURCE_FILE ||
           fail(why, FAILED_PRECONDITION,
                "'%s' is a file in the server's --sets-dir; change that file", taken->view.name);
}

bool catalog_check_owner(catalog *self, const char *name, bool by_folder, failure *why) {
    pthread_mutex_lock(&self->lock);
    bool allowed = registry_check_owner(self, name, by_folder, why);
    pthread_mutex_unlock(&self->lock);
    return allowed;
}

/* Only named sets count, since the others can be evicted. A change that frees memory is always
 * allowed: stored sets are loaded even if the limit has been lowered. */
set_room registry_room(const catalog *self, const char *name) {
    const set_view *replaced = sorted_find(&self->names, name);
    uint64_t others = self->named_bytes, limit = self->bounds->set_memory;
    if (replaced && replaced->set->name_count == 1)
        others -= replaced->set->bytes;
    uint64_t most = limit > self->named_bytes ? limit : self->named_bytes;
    return (set_room){.others = others, .left = most - others};
}

void catalog_share(catalog *self, const shared_store *shared) {
    self->shared = shared;
    atomic_store(&self->loading, true);
}

void catalog_mark_loaded(catalog *self) {
    atomic_store(&self->loading, false);
}

set_state catalog_stored_state(catalog *self, const char *name) {
    pthread_mutex_lock(&self->lock);
    const set_view *view = sorted_find(&self->names, name);
    set_state state = view && view->source == SOURCE_STORED ? set_view_state(view) : (set_state){0};
    pthread_mutex_unlock(&self->lock);
    return state;
}

void registry_admit(catalog *self, live_set *set) {
    LIST_REMOVE(set, retired_link);
    sorted_insert(&self->sets, set);
    atomic_store(&set->retired, false);
    self->stats.retired_bytes -= set->bytes;
    self->stats.bytes += set->bytes;
    self->unnamed_count++;
}

void registry_retire(catalog *self, live_set *set) {
    sorted_remove(&self->sets, set);
    LIST_INSERT_HEAD(&self->retired, set, retired_link);
    atomic_store(&set->retired, true);
    set->cached = false;
    self->stats.retired_bytes += set->bytes;
    self->stats.bytes -= set->bytes;
    self->unnamed_count--;
}

void registry_bind(catalog *self, binding *name, live_set *set) {
    if (set && set->name_count++ == 0) {
        self->named_bytes += set->bytes;
        self->unnamed_count--;
    }
    live_set *old = name->view.set;
    name->view.set = set;
    if (old && --old->name_count == 0) {
        self->named_bytes -= old->bytes;
        self->unnamed_count++;
        if (!old->cached)
            registry_retire(self, old);
    }
}

void registry_evict(catalog *self, const live_set *spared) {
    while (self->stats.bytes > self->bounds->set_memory ||
           sorted_count(&self->names) + self->unnamed_count > self->bounds->sets) {
        live_set *oldest = NULL;
        for (size_t index = 0; index < sorted_count(&self->sets); index++) {
            live_set *set = sorted_at(&self->sets, index);
            if (set->name_count == 0 && set != spared &&
                (!oldest || set->last_use < oldest->last_use))
                oldest = set;
        }
        if (!oldest)
            return;
        registry_retire(self, oldest);
        self->stats.evictions++;
    }
}
