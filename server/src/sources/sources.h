/* The catalog together with all that feeds it: the data folder or the database, and the sets
 * folder. Any thread may call the functions between open and close. */
#ifndef SERVER_SOURCES_SOURCES_H
#define SERVER_SOURCES_SOURCES_H

#include "sets/catalog.h"

typedef struct set_sources set_sources;

/* Loads what can be loaded before it returns. NULL on failure. */
set_sources *sources_open(const config *settings, failure *why);

/* Cancels the compiles of files and of the database's sets. No set may be held any more. */
void sources_close(set_sources *self);

catalog *sources_catalog(set_sources *self);

/* Asks for every pattern file to be read again soon. */
void sources_reload(set_sources *self);

/* Whether every file and every set of the database has loaded. Once true it stays so: a bad file
 * or an outage reaches all replicas at once, and must not take them all out of service. */
bool sources_ready(set_sources *self);

typedef struct source_stats {
    uint64_t bad_files;
    uint64_t damaged_sets;
    bool has_database;
    bool database_up;
    double stale_seconds;
} source_stats;

source_stats sources_statistics(set_sources *self);

#endif
