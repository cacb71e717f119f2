#include "database/tables.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#define CHANNEL "trawl_changes"
#define ROW_COLUMNS "name, version::text, id, list_number::text, size::text"

enum {
    CHUNK_BYTES = 1 << 20,
    CHUNK_COLUMN = 5 /* after ROW_COLUMNS */
};

typedef struct decimal {
    char text[24];
} decimal;

static decimal decimal_of(uint64_t number) {
    decimal result;
    snprintf(result.text, sizeof result.text, "%" PRIu64, number);
    return result;
}

set_row set_row_named(const char *name) {
    set_row row = {0};
    snprintf(row.name, sizeof row.name, "%s", name);
    return row;
}

bool set_rows_add(sorted *rows, const set_row *row, failure *why) {
    set_row *copy = sorted_reserve(rows) ? malloc(sizeof *copy) : NULL;
    if (!copy)
        return fail_memory(why);
    *copy = *row;
    sorted_insert(rows, copy);
    return true;
}

/* ---- Reading ---- */

bool tables_listen(connection *link, failure *why) {
    return connection_run(link, &(query){.sql = "LISTEN " CHANNEL, .is_quick = true}, why);
}

/* Anyone with the password can write a row, and names go into logs and replies. */
static bool parse_row(void *row, const PGresult *result, failure *why) {
    const char *name = PQgetvalue(result, 0, 0), *id = PQgetvalue(result, 0, 2);
    failure fault = {0};
    if (!name_check(name, "a name in trawl_sets", &fault))
        return fail(why, DATA_LOSS, "%s", fault.message);
    set_row parsed = set_row_named(name);
    parsed.state = set_state_of(row_number(result, 1), set_id_is_valid(id) ? id : "?");
    parsed.list_number = row_number(result, 3);
    parsed.size = row_number(result, 4);
    *(set_row *)row = parsed;
    return true;
}

static bool keep_row(void *rows, const PGresult *result, failure *why) {
    set_row row;
    return parse_row(&row, result, why) && set_rows_add(rows, &row, why);
}

bool tables_read_all(connection *link, sorted *rows, failure *why) {
    query request = {.sql = "SELECT " ROW_COLUMNS " FROM trawl_sets ORDER BY name",
                     .visit = keep_row,
                     .context = rows};
    return connection_run(link, &request, why);
}

bool tables_read_row(connection *link, set_row *row, failure *why) {
    *row = set_row_named(row->name);
    query request = {.sql = "SELECT " ROW_COLUMNS " FROM trawl_sets WHERE name = $1",
                     .values = {row->name},
                     .visit = parse_row,
                     .context = row};
    return connection_run(link, &request, why);
}

typedef struct download {
    const connection *link;
    set_row *row;
    byte_buffer file;
} download;

static bool keep_chunk(void *context, const PGresult *result, failure *why) {
    download *self = context;
    if (self->link->give_up && *self->link->give_up)
        return fail(why, UNAVAILABLE, "the list's download was given up");
    byte_buffer_append(&self->file, PQgetvalue(result, 0, CHUNK_COLUMN),
                       (size_t)PQgetlength(result, 0, CHUNK_COLUMN));
    return self->file.failed ? fail_memory(why) : parse_row(self->row, result, why);
}

static bool load_list(download *self, trawl_list **list, failure *why) {
    trawl_error error;
    if (trawl_list_load(byte_buffer_string(&self->file), self->file.size, list, &error) == TRAWL_OK)
        return true;
    failure_set_engine(why, &error);
    failure_prefix(why, "the database's list of '%s': ", self->row->name);
    return false;
}

bool tables_read_list(connection *link, set_row *row, const char *known_id, trawl_list **list,
                      failure *why) {
    *row = set_row_named(row->name);
    *list = NULL;
    download state = {.link = link, .row = row};
    /* One statement sees one moment, whatever is committed while its rows arrive. */
    query request = {.sql =
                         "SELECT " ROW_COLUMNS ", bytes FROM trawl_sets AS sets"
                         " LEFT JOIN LATERAL (SELECT position, bytes FROM trawl_chunks"
                         "   WHERE list_number = sets.list_number AND id <> $2) AS chunks ON true"
                         " WHERE name = $1 ORDER BY position",
                     .values = {row->name, known_id},
                     .visit = keep_chunk,
                     .context = &state};
    bool read = connection_run(link, &request, why) &&
                (row->state.version == 0 || strcmp(row->state.id, known_id) == 0 ||
                 load_list(&state, list, why));
    byte_buffer_free(&state.file);
    return read;
}

/* ---- Changing ---- */

bool tables_begin(connection *link, failure *why) {
    /* Whatever the database's defaults are: a statement sees what the last holder of the lock
     * committed, and a commit waits for the disk. */
    static const query begin = {.sql = "BEGIN ISOLATION LEVEL READ COMMITTED;"
                                       "SELECT set_config('synchronous_commit', 'on', true)"
                                       " WHERE current_setting('synchronous_commit') = 'off'",
                                .is_quick = true};
    if (link->handle) {
        failure first = {0};
        if (connection_run(link, &begin, &first))
            return true;
        if (link->timed_out)
            return fail(why, UNAVAILABLE, "%s", first.message);
    }
    return connection_open(link, why) && connection_run(link, &begin, why);
}

typedef struct upload {
    connection *link;
    set_row *row;
    cancel_check cancel;
    byte_buffer chunk;
    failure *why;
} upload;

/* A chunk's position is its offset in the file. */
static bool send_chunk(upload *self) {
    decimal list_number = decimal_of(self->row->list_number);
    decimal position = decimal_of(self->row->size);
    query request = {.sql = "INSERT INTO trawl_chunks VALUES ($1, $2, $3)",
                     .values = {list_number.text, position.text, self->chunk.data},
                     .binary_size = self->chunk.size};
    self->row->size += self->chunk.size;
    self->chunk.size = 0;
    return may_go_on(self->cancel, self->why) && connection_run(self->link, &request, self->why);
}

static int take_output(void *context, const void *data, size_t size) {
    upload *self = context;
    for (const char *next = data, *end = next + size; next < end;) {
        if (self->chunk.size == CHUNK_BYTES && !send_chunk(self))
            return 1;
        size_t room = CHUNK_BYTES - self->chunk.size;
        size_t taken = (size_t)(end - next) < room ? (size_t)(end - next) : room;
        byte_buffer_append(&self->chunk, next, taken);
        next += taken;
    }
    return self->chunk.failed;
}

bool tables_upload(connection *link, const trawl_list *list, set_row *row, cancel_check cancel,
                   failure *why) {
    query next_number = {.sql = "SELECT nextval('trawl_list_numbers')::text"};
    if (!connection_get_number(link, next_number, &row->list_number, why))
        return false;
    row->size = 0;
    upload state = {.link = link, .row = row, .cancel = cancel, .why = why};
    bool sent = trawl_list_save(list, take_output, &state, NULL) == TRAWL_OK ? send_chunk(&state)
                                                                             : fail_memory(why);
    byte_buffer_free(&state.chunk);
    return sent;
}

bool tables_put(connection *link, const set_row *row, failure *why) {
    decimal version = decimal_of(row->state.version), size = decimal_of(row->size);
    decimal list_number = decimal_of(row->list_number);
    query request = {
        .sql = "INSERT INTO trawl_sets VALUES ($1, $2, $3, $4, $5)",
        .values = {row->name, version.text, row->state.id, list_number.text, size.text}};
    return tables_delete(link, row->name, why) && connection_run(link, &request, why);
}

bool tables_delete(connection *link, const char *name, failure *why) {
    query request = {.sql = "WITH gone AS (DELETE FROM trawl_sets WHERE name = $1"
                            "              RETURNING list_number)"
                            " DELETE FROM trawl_chunks WHERE list_number = (TABLE gone)",
                     .values = {name}};
    return connection_run(link, &request, why);
}

bool tables_discard(connection *link, const set_row *row, failure *why) {
    decimal list_number = decimal_of(row->list_number);
    query request = {.sql = "DELETE FROM trawl_chunks WHERE list_number = $1",
                     .values = {list_number.text}};
    return connection_run(link, &request, why);
}

bool tables_commit(connection *link, failure *why) {
    if (connection_run(link, &(query){.sql = "NOTIFY " CHANNEL "; COMMIT"}, why))
        return true;
    failure_prefix(why, "the change may or may not have been committed: ");
    return false;
}

void tables_roll_back(connection *link) {
    failure ignored = {0};
    if (link->handle && PQtransactionStatus(link->handle) != PQTRANS_IDLE)
        connection_run(link, &(query){.sql = "ROLLBACK", .is_quick = true}, &ignored);
}
