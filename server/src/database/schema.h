/* The tables, and the one row that says which catalog they hold. docs/sets.md describes them. */
#ifndef SERVER_DATABASE_SCHEMA_H
#define SERVER_DATABASE_SCHEMA_H

#include "database/connection.h"

typedef struct catalog_head {
    /* Random, and never 0. It tells the catalog from an empty one that has taken its place. */
    uint64_t identity;
    uint64_t revision; /* counts the changes */
} catalog_head;

/* Makes the tables unless they exist. Any number of servers may do so at once. */
bool schema_prepare(connection *link, failure *why);

/* These two fail on the schema of a later release, and if `head->identity` is neither 0 nor the
 * database's. */
bool schema_read_head(connection *link, catalog_head *head, failure *why);

/* Counts a change. The transaction holds the row until it ends, so changes take turns. */
bool schema_advance_head(connection *link, catalog_head *head, failure *why);

#endif
