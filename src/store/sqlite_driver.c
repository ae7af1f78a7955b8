#include "store/sqlite_driver.h"

#include <sqlite3.h>
#include <stdlib.h>

#include "base/clock.h"

#define BUSY_MS 2000
#define SCRUB_BUSY_MS 100

struct sqlite_connection {
    struct connection base;
    sqlite3 *handle;
};

static sqlite3 *handle_of(const struct connection *db)
{
    return ((const struct sqlite_connection *)db)->handle;
}

static void note(struct connection *db, int code)
{
    if (code == SQLITE_OK || code == SQLITE_ROW || code == SQLITE_DONE)
        return;
    enum fault_kind kind = code == SQLITE_NOMEM    ? FAULT_NO_MEMORY
                           : code == SQLITE_TOOBIG ? FAULT_TOO_LARGE
                           : code == SQLITE_NOTADB ? FAULT_INVALID
                                                   : FAULT_UNAVAILABLE;
    connection_fail(db, kind, sqlite3_errmsg(handle_of(db)));
}

static void give_now(sqlite3_context *context, int count, sqlite3_value **values)
{
    (void)count;
    (void)values;
    sqlite3_result_int64(context, clock_unix_ms());
}

static void close_connection(struct connection *db)
{
    for (int i = 0; i < db->statement_count; i++)
        sqlite3_finalize(db->statements[i].prepared);
    sqlite3_close(handle_of(db));
    free(db);
}

/* The file must exist. */
static struct connection *open_connection(const char *path, double lease, struct faults *faults)
{
    (void)lease;
    struct sqlite_connection *connection = calloc(1, sizeof *connection);
    if (!connection) {
        faults_no_memory(faults);
        return NULL;
    }
    struct connection *db = &connection->base;
    db->driver = &sqlite_driver;
    note(db, sqlite3_open_v2(path, &connection->handle, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX,
                             NULL));
    if (!db->error) {
        sqlite3_busy_timeout(connection->handle, BUSY_MS);
        note(db, sqlite3_create_function(connection->handle, "qvrp_now", 0, SQLITE_UTF8, NULL,
                                         give_now, NULL, NULL));
    }
    if (connection_check(db, faults))
        return db;
    close_connection(db);
    return NULL;
}

static void start(struct connection *db, struct statement *statement,
                  const struct argument *arguments)
{
    sqlite3_stmt *prepared = statement->prepared;
    if (!prepared)
        note(db, sqlite3_prepare_v3(handle_of(db), statement->sql, -1, SQLITE_PREPARE_PERSISTENT,
                                    &prepared, NULL));
    statement->result = statement->prepared = prepared;
    for (int i = 0; prepared && arguments[i].type != ARGUMENT_END; i++)
        note(db, arguments[i].type == ARGUMENT_INTEGER
                     ? sqlite3_bind_int64(prepared, i + 1, arguments[i].integer)
                     : sqlite3_bind_text64(prepared, i + 1, arguments[i].text.data,
                                           arguments[i].text.size, SQLITE_STATIC, SQLITE_UTF8));
}

static bool step(struct connection *db, struct statement *statement)
{
    int code = sqlite3_step(statement->prepared);
    note(db, code);
    return code == SQLITE_ROW;
}

static int64_t get_integer(struct statement *row, int column)
{
    return sqlite3_column_int64(row->prepared, column);
}

static struct text get_text(struct connection *db, struct statement *row, int column)
{
    if (sqlite3_column_type(row->prepared, column) == SQLITE_NULL)
        return (struct text){0};
    const char *data = (const char *)sqlite3_column_text(row->prepared, column);
    if (!data)
        note(db, SQLITE_NOMEM);
    return (struct text){data, (size_t)sqlite3_column_bytes(row->prepared, column)};
}

static void end(struct statement *statement)
{
    sqlite3_reset(statement->prepared);
    sqlite3_clear_bindings(statement->prepared);
}

static void roll_back(struct connection *db)
{
    if (handle_of(db) && !sqlite3_get_autocommit(handle_of(db)))
        sqlite3_exec(handle_of(db), "ROLLBACK", NULL, NULL, NULL);
}

/* Empties the write-ahead log. Another program's long read, such as a backup, can prevent that,
 * and writes must not wait for it. */
static bool scrub(struct connection *db)
{
    sqlite3_busy_timeout(handle_of(db), SCRUB_BUSY_MS);
    int code =
        sqlite3_wal_checkpoint_v2(handle_of(db), NULL, SQLITE_CHECKPOINT_TRUNCATE, NULL, NULL);
    sqlite3_busy_timeout(handle_of(db), BUSY_MS);
    return code == SQLITE_OK;
}

void sqlite_script(struct connection *db, const char *sql)
{
    if (!db->error)
        note(db, sqlite3_exec(handle_of(db), sql, NULL, NULL, NULL));
}

const struct driver sqlite_driver = {
    .open = open_connection,
    .close = close_connection,
    .prepare_schema = sqlite_prepare_schema,
    .start = start,
    .step = step,
    .integer = get_integer,
    .text = get_text,
    .end = end,
    .roll_back = roll_back,
    .scrub = scrub,
    .begin = "BEGIN IMMEDIATE",
};
