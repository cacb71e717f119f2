#include "sources/sources.h"

#include "database/replica.h"
#include "folder/folder.h"
#include "sets/store.h"

#include <stdlib.h>

struct set_sources {
    catalog *sets;
    replica *database; /* NULL without --database */
    folder *files;     /* NULL without --sets-dir */
};

static void log_storage(const config *settings) {
    if (!settings->data_dir && !settings->database)
        log_info("no --data-dir: sets live in memory only, and are lost when the server stops");
    /* The image and the systemd unit name a data folder whether it is used or not. */
    if (settings->data_dir && settings->database && store_holds_sets(settings->data_dir))
        log_warning("with --database, the sets of the data folder are not served; "
                    "--import-data-dir copies them",
                    LOG_TEXT("folder", settings->data_dir));
}

set_sources *sources_open(const config *settings, failure *why) {
    set_sources *self = calloc(1, sizeof *self);
    if (!self) {
        (void)fail_memory(why);
        return NULL;
    }
    log_storage(settings);
    const char *url = settings->database;
    if ((self->sets = catalog_open(&settings->limits, url ? NULL : settings->data_dir, why)) &&
        (!url || (self->database = replica_open(url, self->sets, why))) &&
        (!settings->sets_dir || (self->files = folder_open(settings, self->sets, why))))
        return self;
    sources_close(self);
    return NULL;
}

void sources_close(set_sources *self) {
    if (!self)
        return;
    folder_close(self->files);
    replica_close(self->database);
    catalog_free(self->sets);
    free(self);
}

catalog *sources_catalog(set_sources *self) {
    return self->sets;
}

void sources_reload(set_sources *self) {
    if (self->files)
        folder_reload(self->files);
}

bool sources_ready(set_sources *self) {
    return (!self->files || folder_is_ready(self->files)) &&
           (!self->database || replica_report(self->database).is_ready);
}

source_stats sources_statistics(set_sources *self) {
    source_stats stats = {.bad_files = self->files ? folder_bad_files(self->files) : 0,
                          .damaged_sets = catalog_damaged_sets(self->sets)};
    if (self->database) {
        replica_status status = replica_report(self->database);
        stats.has_database = true;
        stats.database_up = status.is_up;
        stats.stale_seconds = clock_seconds(status.staleness);
        stats.damaged_sets = status.damaged_sets;
    }
    return stats;
}
