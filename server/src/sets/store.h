/* The data folder: one set file for each name, called NAME@VERSION.trawl. A change is on disk when
 * its function returns, and a crash at any moment leaves the old version or the new one. One
 * thread at a time may use a store. docs/sets.md describes the folder. */
#ifndef SERVER_SETS_STORE_H
#define SERVER_SETS_STORE_H

#include "base/failure.h"

typedef struct store store;

/* Creates the folder if need be, and locks it. NULL on failure. `path` must outlive the result. */
store *store_open(const char *path, failure *why);
void store_close(store *self);

typedef bool store_visitor(void *context, const char *name, uint64_t version,
                           const trawl_list *list, failure *why);

/* Visits the latest sound version of each name. Sets damaged files aside. */
bool store_load(store *self, store_visitor *visit, void *context, failure *why);

/* The names that have a file set aside, at this start or an earlier one, and have not been stored
 * again since. Any thread may ask. */
uint64_t store_damaged_sets(store *self);

/* Whether the folder exists and has a set's file. */
bool store_holds_sets(const char *path);

/* Writes this version, and removes the one before it. */
bool store_save(store *self, const char *name, uint64_t version, const trawl_list *list,
                failure *why);

bool store_delete(store *self, const char *name, uint64_t version, failure *why);

#endif
