/* A replica's own changes. They take turns on one connection. */
#include "database/replica_state.h"

static bool check_reachable(void *context, failure *why) {
    replica *self = context;
    if (self->is_silent)
        return fail(why, UNAVAILABLE, "the database does not answer");
    return self->identity != 0 ||
           fail(why, UNAVAILABLE,
                "this replica has not reached the database yet; its log says why");
}

/* Call `end` whether this fails or not. */
static bool begin(replica *self, failure *why) {
    pthread_mutex_lock(&self->writing);
    return check_reachable(self, why) && tables_begin(&self->writer, why);
}

static bool end(replica *self, bool done) {
    tables_roll_back(&self->writer);
    pthread_mutex_unlock(&self->writing);
    return done;
}

/* The follower may not have noticed yet that the database is back, so its word is not enough. */
static bool check(void *context, failure *why) {
    replica *self = context;
    return self->is_up || end(self, begin(self, why));
}

static bool read_latest(void *context, const char *name, const char *known_id, set_state *state,
                        trawl_list **list, failure *why) {
    replica *self = context;
    catalog_head head = {.identity = self->identity};
    set_row row = set_row_named(name);
    bool read = begin(self, why) && schema_read_head(&self->writer, &head, why) &&
                tables_read_list(&self->writer, &row, known_id, list, why);
    *state = row.state;
    return end(self, read);
}

/* Waits for the other replicas' changes to end, and reads what they have left. */
static bool lock_and_read(replica *self, set_row *row, failure *why) {
    catalog_head head = {.identity = self->identity};
    return schema_advance_head(&self->writer, &head, why) &&
           tables_read_row(&self->writer, row, why);
}

static bool commit_and_show(replica *self, const set_row *row, live_set *set, failure *why) {
    pthread_mutex_lock(&self->order);
    bool committed = tables_commit(&self->writer, why);
    /* If memory runs out here, the change still stands, and the follower will show it. */
    failure ignored = {0};
    if (committed && catalog_mirror(self->sets, row->name, row->state.version, set, &ignored)) {
        lagging_name *load = sorted_find(&self->lagging, row->name);
        if (load)
            load->overtaken = true;
    }
    pthread_mutex_unlock(&self->order);
    return committed;
}

static bool publish(void *context, live_set *set, const set_change *change, uint64_t *version,
                    failure *why) {
    replica *self = context;
    set_row old = set_row_named(change->name), row = old;
    if (!begin(self, why) ||
        !tables_upload(&self->writer, trawl_set_list(set->engine), &row, change->cancel, why) ||
        !lock_and_read(self, &old, why) ||
        !set_state_check_unchanged(&old.state, change->name, change->expected, why))
        return end(self, false);
    /* The same list is stored afresh too, which mends one that is damaged. */
    row.state = set_state_next(&old.state, set->id);
    *version = row.state.version;
    return end(self, tables_put(&self->writer, &row, why) && may_go_on(change->cancel, why) &&
                         commit_and_show(self, &row, set, why));
}

static bool remove_name(void *context, const char *name, uint64_t expected_version, failure *why) {
    replica *self = context;
    set_row row = set_row_named(name);
    return end(self, begin(self, why) && lock_and_read(self, &row, why) &&
                         set_state_check_version(&row.state, name, expected_version, why) &&
                         tables_delete(&self->writer, name, why) &&
                         commit_and_show(self, &row, NULL, why));
}

shared_store writer_hooks(replica *self) {
    return (shared_store){.context = self,
                          .check = check,
                          .read = read_latest,
                          .publish = publish,
                          .remove = remove_name};
}
