/* The queries on sets. A list is stored as its set file, cut into chunks, since one value cannot
 * pass 1 GB. A change is one transaction:
 *
 *   tables_begin, tables_upload, schema_advance_head, tables_put or tables_delete, tables_commit
 *
 * The upload comes before the lock, so a large list holds up no other change. */
#ifndef SERVER_DATABASE_TABLES_H
#define SERVER_DATABASE_TABLES_H

#include "database/connection.h"
#include "sets/cancel.h"
#include "sets/names.h"
#include "sets/set_state.h"
#include "sets/sorted.h"

/* A row of trawl_sets. Its state is {0} for a name that has none. */
typedef struct set_row {
    char name[MAX_NAME_BYTES + 1];
    set_state state;
    uint64_t list_number; /* of its chunks */
    uint64_t size;        /* of the set file */
} set_row;

set_row set_row_named(const char *name);

/* Inserts a copy. */
bool set_rows_add(sorted *rows, const set_row *row, failure *why);

/* ---- Reading ---- */

/* Asks for a notice after each commit. */
bool tables_listen(connection *link, failure *why);

/* Adds every row. */
bool tables_read_all(connection *link, sorted *rows, failure *why);

/* Fills in a row whose name is set. */
bool tables_read_row(connection *link, set_row *row, failure *why);

/* The same, and gets the list of that very version, unless it has the id `known_id`. */
bool tables_read_list(connection *link, set_row *row, const char *known_id, trawl_list **list,
                      failure *why);

/* ---- Changing ---- */

/* Opens the connection if it is closed, or has broken since its last use. */
bool tables_begin(connection *link, failure *why);

/* Sets the row's `list_number` and `size`. */
bool tables_upload(connection *link, const trawl_list *list, set_row *row, cancel_check cancel,
                   failure *why);

/* Both delete the chunks that the name had. */
bool tables_put(connection *link, const set_row *row, failure *why);
bool tables_delete(connection *link, const char *name, failure *why);

/* Deletes the chunks of an upload that no row will name. */
bool tables_discard(connection *link, const set_row *row, failure *why);

/* On success the change is on the database's disk, and every replica gets a notice. */
bool tables_commit(connection *link, failure *why);

/* Ends the transaction, if one is still open. */
void tables_roll_back(connection *link);

#endif
