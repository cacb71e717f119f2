#include "database/import.h"

#include "database/schema.h"
#include "database/tables.h"
#include "sets/store.h"

#include <common/text.h>
#include <inttypes.h>
#include <stdio.h>

typedef struct import {
    connection link;
    sorted rows; /* that have been uploaded; one that the database has already gets the size 0 */
} import;

static bool upload_set(void *context, const char *name, uint64_t version, const trawl_list *list,
                       failure *why) {
    import *self = context;
    set_row row = set_row_named(name);
    row.state.version = version;
    return (set_id_of_list(list, row.state.id) || fail_memory(why)) &&
           tables_upload(&self->link, list, &row, (cancel_check){0}, why) &&
           set_rows_add(&self->rows, &row, why);
}

static bool upload_folder(import *self, store *folder, failure *why) {
    if (!store_load(folder, upload_set, self, why))
        return false;
    uint64_t damaged = store_damaged_sets(folder);
    return damaged == 0 ||
           fail(why, DATA_LOSS,
                "the folder has lost sets to damage (%" PRIu64 "), so nothing was imported; "
                "restore them, or delete their .damaged files",
                damaged);
}

/* A name that has the same list already is left as it is, so an import can be run twice. */
static bool name_set(import *self, set_row *row, failure *why) {
    set_row old = set_row_named(row->name);
    if (!tables_read_row(&self->link, &old, why))
        return false;
    if (old.state.version == 0)
        return tables_put(&self->link, row, why);
    if (strcmp(old.state.id, row->state.id) != 0)
        return fail(why, ALREADY_EXISTS,
                    "the database has another list called '%s', so nothing was imported; delete "
                    "one of the two",
                    row->name);
    row->state = old.state;
    row->size = 0;
    return tables_discard(&self->link, row, why);
}

static bool name_sets(import *self, failure *why) {
    catalog_head head = {0};
    bool named = schema_advance_head(&self->link, &head, why);
    for (size_t index = 0; named && index < sorted_count(&self->rows); index++)
        named = name_set(self, sorted_at(&self->rows, index), why);
    return named;
}

static void report(const import *self) {
    for (size_t index = 0; index < sorted_count(&self->rows); index++) {
        const set_row *row = sorted_at(&self->rows, index);
        printf("%s: version %" PRIu64 ", %s\n", row->name, row->state.version,
               row->size > 0 ? "imported" : "in the database already");
    }
}

bool import_data_folder(const char *path, const char *url, failure *why) {
    if (!store_holds_sets(path))
        return fail(why, INVALID_ARGUMENT,
                    "--import-data-dir: '%s' is no readable folder with NAME@VERSION.trawl files",
                    text_show(path).text);
    database_url parsed;
import self = {.link = {.url = & parsed } };
    store *folder = NULL;
    catalog_head head = {0};
    bool imported = database_url_parse(&parsed, url, why) && (folder = store_open(path, why)) &&
                    connection_open(&self.link, why) && schema_prepare(&self.link, why) &&
                    schema_read_head(&self.link, &head, why) && tables_begin(&self.link, why) &&
                    upload_folder(&self, folder, why) && name_sets(&self, why) &&
                    tables_commit(&self.link, why);
    if (imported)
        report(&self);
    sorted_free_all(&self.rows);
    connection_close(&self.link);
    store_close(folder);
    database_url_free(&parsed);
    return imported;
}
