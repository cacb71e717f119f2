#include "database/replica.h"

#include "database/replica_state.h"

#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

/* A database that is down may come back; one that refuses the schema needs its operator. */
static bool load_first(replica *self, failure *why) {
    failure trouble = {0};
    if (follow_once(self, &trouble) || trouble.code != FAILURE_FAILED_PRECONDITION)
        return true;
    *why = trouble;
    return false;
}

static bool start_threads(replica *self, failure *why) {
    self->running = (self->wake = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)) >= 0 &&
                    (self->large_loads = pool_new(1)) &&
                    pthread_create(&self->thread, NULL, follow, self) == 0;
    return self->running || fail(why, RESOURCE_EXHAUSTED, "cannot start a thread for --database");
}

replica *replica_open(const char *url, catalog *sets, failure *why) {
    replica *self = malloc(sizeof *self);
    if (!self) {
        (void)fail_memory(why);
        return NULL;
    }
    *self = (replica){.sets = sets,
                      .hooks = writer_hooks(self),
                      .opened_at = clock_now(),
                      .writing = PTHREAD_MUTEX_INITIALIZER,
                      .writer = {.url = &self->url, .give_up = &self->is_silent},
                      .order = PTHREAD_MUTEX_INITIALIZER,
                      .follower = {.url = &self->url, .give_up = &self->stopping},
                      .wake = -1};
    catalog_share(sets, &self->hooks);
    if (database_url_parse(&self->url, url, why) && load_first(self, why) &&
        start_threads(self, why))
        return self;
    replica_close(self);
    return NULL;
}

void replica_close(replica *self) {
    if (!self)
        return;
    self->stopping = true;
    if (self->running) {
        eventfd_write(self->wake, 1);
        pthread_join(self->thread, NULL);
    }
    pool_free(self->large_loads);
    if (self->wake >= 0)
        close(self->wake);
    connection_close(&self->follower);
    connection_close(&self->writer);
    sorted_free_all(&self->lagging);
    database_url_free(&self->url);
    free(self);
}

replica_status replica_report(replica *self) {
    nanoseconds current_at = self->current_at;
    return (replica_status){.is_ready = current_at > 0,
                            .is_up = self->is_up,
                            .staleness =
                                clock_now() - (current_at > 0 ? current_at : self->opened_at),
                            .damaged_sets = self->damaged_sets};
}
