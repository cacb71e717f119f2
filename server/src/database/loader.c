/* Bringing one name's latest state from the database into the catalog. */
#include "database/replica_state.h"

#define RETRY_AFTER_OUTAGE (500 * MILLISECOND)
#define RETRY_AFTER_DAMAGE (30 * SECOND)

void note_progress(replica *self) {
    nanoseconds oldest = self->compared_at;
    uint64_t damaged = 0;
    for (size_t index = 0; index < sorted_count(&self->lagging); index++) {
        const lagging_name *name = sorted_at(&self->lagging, index);
        oldest = name->current_at < oldest ? name->current_at : oldest;
        damaged += name->is_damaged;
    }
    if (oldest > 0)
        catalog_mark_loaded(self->sets);
    self->damaged_sets = damaged;
    self->current_at = oldest;
}

static bool is_pointless(void *context) {
    lagging_name *name = context;
    return name->overtaken || name->owner->stopping;
}

/* A held set that may save the download: the one that the row had, or else the one being served. */
static live_set *likely_set(catalog *sets, const set_row *row) {
    failure ignored = {0};
    live_set *set = catalog_acquire(sets, row->state.id, &ignored);
    return set ? set : catalog_acquire(sets, row->name, &ignored);
}

/* Gets the row as it is now and, unless it is gone, a held set for it. */
static bool fetch(lagging_name *name, connection *link, set_row *row, live_set **set,
                  failure *why) {
    catalog *sets = name->owner->sets;
    *set = likely_set(sets, row);
    trawl_list *list;
    if (!tables_read_list(link, row, *set ? (*set)->id : "", &list, why))
        return false;
    if (list || row->state.version == 0) {
        compile_terms terms = {.is_stored = true, .cancel = {is_pointless, name}};
        live_set_release(*set);
        *set = list ? catalog_compile(sets, list, &terms, why) : NULL;
        trawl_list_free(list);
    }
    if (*set && strcmp((*set)->id, row->state.id) != 0)
        return fail(why, DATA_LOSS, "the database's list of '%s' does not have its id", row->name);
    return why->code == FAILURE_NONE;
}

static void note_failure(lagging_name *name, bool is_outage, const failure *why) {
    name->retry_at = clock_now() + (is_outage ? RETRY_AFTER_OUTAGE : RETRY_AFTER_DAMAGE);
    if (is_outage || name->owner->stopping || name->is_damaged)
        return;
    name->is_damaged = true;
    log_error("a set in the database cannot be loaded; store it again or delete it",
              LOG_TEXT("name", name->row.name), LOG_TEXT("reason", why->message));
}

bool load_name(lagging_name *name, connection *link, failure *why) {
    replica *self = name->owner;
    pthread_mutex_lock(&self->order);
    name->overtaken = false;
    set_row row = name->row;
    pthread_mutex_unlock(&self->order);

    nanoseconds began = clock_now();
    catalog_head head = {.identity = self->identity};
    live_set *set = NULL;
    failure trouble = {0};
    bool is_connected = link->handle || (connection_open(link, &trouble) &&
                                         schema_read_head(link, &head, &trouble));
    bool loaded = is_connected && fetch(name, link, &row, &set, &trouble);
    bool is_outage = !is_connected || !link->handle;

    pthread_mutex_lock(&self->order);
    if (name->overtaken ||
        (loaded && catalog_mirror(self->sets, row.name, row.state.version, set, &trouble))) {
        name->current_at = began;
        name->is_damaged = false;
    } else {
        note_failure(name, is_outage, &trouble);
    }
    name->is_loading = false;
    note_progress(self);
    pthread_mutex_unlock(&self->order);
    live_set_release(set);
    if (is_outage)
        *why = trouble;
    return !is_outage;
}
