/* Noticing what the other replicas have changed.
 *
 * The plain way is to read every name and state, compare them with the catalog, and load what
 * differs. The follower does just that, so a lost notice or a long outage needs no special care.
 * Three things make it quick. A NOTIFY ends its wait between two looks. It reads one counter first,
 * and stops there if that has not moved. And large lists load on another thread, so that a small
 * change does not wait for their compile. */
#include "database/replica_state.h"

#include <stdlib.h>
#include <sys/eventfd.h>

/* Half of the 2 s in which a change must arrive even if its notice does not. */
#define POLL_INTERVAL SECOND
#define RECONNECT_INTERVAL (250 * MILLISECOND)

enum {
    LARGE_LIST_BYTES = 1 << 20,
    PAGE_VIEWS = 64
};

/* The next three need `order`. */

static bool note_lagging(replica *self, const set_row *row, failure *why) {
    lagging_name *name = sorted_find(&self->lagging, row->name);
    if (!name) {
        if (!sorted_reserve(&self->lagging) || !(name = malloc(sizeof *name)))
            return fail_memory(why);
        *name = (lagging_name){.row = *row, .owner = self, .current_at = self->compared_at};
        sorted_insert(&self->lagging, name);
    }
    if (name->row.list_number != row->list_number)
        name->retry_at = 0;
    name->row = *row;
    name->still_lags = true;
    return true;
}

static bool note_deleted_names(replica *self, const sorted *rows, failure *why) {
    set_view views[PAGE_VIEWS];
    set_row last = {0};
    bool sound = true;
    for (size_t count = PAGE_VIEWS; count == PAGE_VIEWS;) {
        count = catalog_page(self->sets, last.name, views, PAGE_VIEWS);
        for (size_t index = 0; index < count; index++) {
            last = set_row_named(views[index].name);
            if (views[index].source == SOURCE_STORED && !sorted_find(rows, last.name))
                sound = sound && note_lagging(self, &last, why);
            live_set_release(views[index].set);
        }
        if (!*last.name) /* sets without a name come last */
            break;
    }
    return sound;
}

static bool compare(replica *self, const sorted *rows, failure *why) {
    for (size_t index = 0; index < sorted_count(&self->lagging); index++)
        ((lagging_name *)sorted_at(&self->lagging, index))->still_lags = false;
    for (size_t index = 0; index < sorted_count(rows); index++) {
        const set_row *row = sorted_at(rows, index);
        set_state served = catalog_stored_state(self->sets, row->name);
        if (!set_state_equals(&served, &row->state) && !note_lagging(self, row, why))
            return false;
    }
    if (!note_deleted_names(self, rows, why))
        return false;
    for (size_t index = sorted_count(&self->lagging); index-- > 0;) {
        lagging_name *name = sorted_at(&self->lagging, index);
        if (!name->still_lags && !name->is_loading) {
            sorted_remove(&self->lagging, name);
            free(name);
        }
    }
    return true;
}

static void load_large(void *argument) {
    lagging_name *name = argument;
    replica *self = name->owner;
    connection link = {.url = &self->url, .give_up = &self->stopping};
    failure why = {0};
    if (!self->stopping && !load_name(name, &link, &why))
        log_warning("a list's download failed, and will be tried again",
                    LOG_TEXT("reason", why.message));
    connection_close(&link);
    eventfd_write(self->wake, 1);
}

static bool start_loads(replica *self, failure *why) {
    for (size_t index = 0; index < sorted_count(&self->lagging) && !self->stopping; index++) {
        lagging_name *name = sorted_at(&self->lagging, index);
        pthread_mutex_lock(&self->order);
        bool is_due = !name->is_loading && clock_now() >= name->retry_at;
        name->is_loading |= is_due;
        pthread_mutex_unlock(&self->order);
        if (!is_due)
            continue;
        if (self->large_loads && name->row.size >= LARGE_LIST_BYTES) {
            name->job = (pool_job){.run = load_large, .argument = name};
            pool_submit(self->large_loads, &name->job);
        } else if (!load_name(name, &self->follower, why)) {
            return false;
        }
    }
    return true;
}

/* Only the first connection makes tables: later, empty ones would delete every set. */
static bool reconnect(replica *self, failure *why) {
    self->must_compare = true;
    return connection_open(&self->follower, why) &&
           (self->identity != 0 || schema_prepare(&self->follower, why)) &&
           tables_listen(&self->follower, why);
}

static bool look(replica *self, failure *why) {
    if (!self->follower.handle && !reconnect(self, why))
        return false;
    /* The counter is read before the rows, so a change between the two is seen next time. */
    nanoseconds began = clock_now();
    catalog_head head = {.identity = self->identity};
    if (!schema_read_head(&self->follower, &head, why))
        return false;
    self->identity = head.identity;
    self->is_silent = false;
    self->must_compare |= head.revision != self->revision || sorted_count(&self->lagging) > 0;
    self->revision = head.revision;
    sorted rows = {0};
    if (self->must_compare && !tables_read_all(&self->follower, &rows, why)) {
        sorted_free_all(&rows);
        return false;
    }
    pthread_mutex_lock(&self->order);
    bool compared = !self->must_compare || compare(self, &rows, why);
    if (compared) {
        self->must_compare = false;
        self->compared_at = began;
        note_progress(self);
    }
    pthread_mutex_unlock(&self->order);
    sorted_free_all(&rows);
    return compared && start_loads(self, why);
}

bool follow_once(replica *self, failure *why) {
    bool is_up = look(self, why);
    self->is_silent = !is_up && self->follower.timed_out && !self->stopping;
    if (is_up && !self->is_up)
        log_info("following the database");
    else if (!is_up && !self->stopping && strcmp(why->message, self->trouble.message) != 0)
        log_error("cannot follow the database; the sets that are loaded stay",
                  LOG_TEXT("reason", why->message));
    self->trouble = *why;
    self->is_up = is_up;
    return is_up;
}

void *follow(void *argument) {
    replica *self = argument;
    pool_enter_background("trawld-database");
    while (!self->stopping) {
        /* After a restore, new changes can bring the counter back to the value last seen. */
        nanoseconds pause = self->is_up ? POLL_INTERVAL : RECONNECT_INTERVAL;
        self->must_compare |= connection_await_notice(&self->follower, self->wake, pause);
        failure why = {0};
        if (!self->stopping)
            follow_once(self, &why);
    }
    return NULL;
}
