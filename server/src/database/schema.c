#include "database/schema.h"

#include <inttypes.h>

/* Stored data, which every later release must open. To change the schema, append a step: step N
 * takes version N - 1 to N. Never edit a step that has been released. */
static const char *const steps[] = {
    "CREATE TABLE trawl_catalog ("
    "  only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row),"
    "  schema_version integer NOT NULL,"
    "  identity bigint NOT NULL,"
    "  revision bigint NOT NULL);"
    "CREATE SEQUENCE trawl_list_numbers;"
    "CREATE TABLE trawl_sets ("
    "  name text COLLATE \"C\" PRIMARY KEY,"
    "  version bigint NOT NULL CHECK (version > 0),"
    "  id text NOT NULL,"
    "  list_number bigint NOT NULL,"
    "  size bigint NOT NULL,"
    "  changed_at timestamptz NOT NULL DEFAULT now());"
    "CREATE TABLE trawl_chunks ("
    "  list_number bigint NOT NULL,"
    "  position bigint NOT NULL,"
    "  bytes bytea NOT NULL,"
    "  PRIMARY KEY (list_number, position));"
    /* Uncompressed: PostgreSQL's own compression is slower than sending the list. */
    "ALTER TABLE trawl_chunks ALTER bytes SET STORAGE EXTERNAL;"
    "INSERT INTO trawl_catalog VALUES (true, 1, 1 + (random() * 2 ^ 52)::bigint, 0)",
};

enum {
    SCHEMA_VERSION = sizeof steps / sizeof *steps
};

#define HEAD_COLUMNS "schema_version::text, identity::text, revision::text"

/* 0 if there are no tables. pg_tables, unlike to_regclass, sees those that another server made
 * while this transaction waited for the lock. */
static bool read_version(connection *link, uint64_t *version, failure *why) {
    query tables = {.sql = "SELECT count(*)::text FROM pg_tables WHERE tablename = 'trawl_catalog'"
                           " AND schemaname = ANY (current_schemas(false))"};
    query stored = {.sql = "SELECT schema_version::text FROM trawl_catalog"};
    return connection_get_number(link, tables, version, why) &&
           (*version == 0 || connection_get_number(link, stored, version, why));
}

bool schema_prepare(connection *link, failure *why) {
    uint64_t version;
    if (!read_version(link, &version, why))
        return false;
    if (version >= SCHEMA_VERSION)
        return true;
    /* The lock's number spells "trawl". */
    query lock = {.sql = "BEGIN ISOLATION LEVEL READ COMMITTED;"
                         "SELECT pg_advisory_xact_lock(x'747261776c'::bigint)"};
    if (!connection_run(link, &lock, why) || !read_version(link, &version, why))
        return false;
    for (; version < SCHEMA_VERSION; version++)
        if (!connection_run(link, &(query){.sql = steps[version]}, why))
            return false;
    return connection_run(link, &(query){.sql = "COMMIT"}, why);
}

static bool keep_head(void *context, const PGresult *row, failure *why) {
    if (row_number(row, 0) > SCHEMA_VERSION)
        return fail(why, FAILED_PRECONDITION,
                    "the database has schema version %" PRIu64
                    ", but this trawld knows only up to %d; upgrade it",
                    row_number(row, 0), SCHEMA_VERSION);
    *(catalog_head *)context =
        (catalog_head){.identity = row_number(row, 1), .revision = row_number(row, 2)};
    return true;
}

static bool get_head(connection *link, query request, catalog_head *head, failure *why) {
    catalog_head found = {0};
    request.visit = keep_head;
    request.context = &found;
    if (!connection_run(link, &request, why))
        return false;
    if (found.identity == 0)
        return fail(why, FAILED_PRECONDITION, "the database's table trawl_catalog is empty");
    if (head->identity != 0 && head->identity != found.identity)
        return fail(why, FAILED_PRECONDITION,
                    "the database holds another catalog than the one that this replica loaded; "
                    "restore that one, or restart the replica to follow the new one");
    *head = found;
    return true;
}

bool schema_read_head(connection *link, catalog_head *head, failure *why) {
    query request = {.sql = "SELECT " HEAD_COLUMNS " FROM trawl_catalog", .is_quick = true};
    return get_head(link, request, head, why);
}

bool schema_advance_head(connection *link, catalog_head *head, failure *why) {
    /* A replica that freezes or is cut off while it has the lock must not keep it. */
    static const query lease = {.sql = "SET LOCAL idle_in_transaction_session_timeout = '10s'"};
    query request = {.sql = "UPDATE trawl_catalog SET revision = revision + 1"
                            " RETURNING " HEAD_COLUMNS};
    return connection_run(link, &lease, why) && get_head(link, request, head, why);
}
