#include "store/sqlite_driver.h"

#include <errno.h>
#include <fcntl.h>
#include <sqlite3.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>

#include "base/clock.h"
#include "store/disk_space.h"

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

static enum db_error error_of(sqlite3 *handle, int code)
{
    switch (code) {
    case SQLITE_NOMEM:
        return DB_NO_MEMORY;
    case SQLITE_TOOBIG:
        return DB_TOO_LARGE;
    case SQLITE_NOTADB:
        return DB_FOREIGN;
    case SQLITE_CONSTRAINT:
        return DB_CONFLICT;
    case SQLITE_FULL:
        return DB_FULL;
    case SQLITE_IOERR:
        return sqlite3_system_errno(handle) == ENOSPC || sqlite3_system_errno(handle) == EDQUOT
                   ? DB_FULL
                   : DB_FAILED;
    default:
        return DB_FAILED;
    }
}

static void note(struct connection *db, int code)
{
    if (code != SQLITE_OK && code != SQLITE_ROW && code != SQLITE_DONE)
        connection_fail(db, error_of(handle_of(db), code), "%s", sqlite3_errmsg(handle_of(db)));
}

/* An flock keeps other daemons out, so every job that is `running` at start-up has lost its runner.
 * The path is made absolute, so that SQLite cannot take it for ":memory:" or a URI. */
static bool attach(struct database *database, const char *path, struct faults *faults)
{
    database->locked_file = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    if (database->locked_file >= 0 && flock(database->locked_file, LOCK_EX | LOCK_NB) == 0)
        database->location = realpath(path, NULL);
    if (database->location)
        return (database->space = disk_space_new(database->location)) || faults_no_memory(faults);
    if (errno == EWOULDBLOCK)
        return faults_add(faults, FAULT_UNAVAILABLE, NULL, "%s is in use by another qvrpd", path);
    return faults_add(faults, FAULT_UNAVAILABLE, NULL, "cannot open %s: %s", path, strerror(errno));
}

static void give_now(sqlite3_context *context, int count, sqlite3_value **values)
{
    (void)count;
    (void)values;
    sqlite3_result_int64(context, clock_unix_ms());
}

/* qvrp_name_start(sequence, bytes) reads no more of a job's name than that, whereas substr() would
 * load all of it. */
static void give_name_start(sqlite3_context *context, int count, sqlite3_value **values)
{
    (void)count;
    sqlite3_blob *name = NULL;
    char *start = NULL;
    int size = sqlite3_value_int(values[1]);
    int code = sqlite3_blob_open(sqlite3_context_db_handle(context), "main", "jobs", "name",
                                 sqlite3_value_int64(values[0]), 0, &name);
    if (code == SQLITE_OK) {
        size = size < sqlite3_blob_bytes(name) ? size : sqlite3_blob_bytes(name);
        start = sqlite3_malloc(size + 1);
        code = start ? sqlite3_blob_read(name, start, size, 0) : SQLITE_NOMEM;
    }
    sqlite3_blob_close(name);
    if (code == SQLITE_OK)
        sqlite3_result_text(context, start, size, SQLITE_TRANSIENT);
    else
        sqlite3_result_error_code(context, code);
    sqlite3_free(start);
}

static void close_connection(struct connection *db)
{
    for (int i = 0; i < db->statement_count; i++)
        sqlite3_finalize(db->statements[i].prepared);
    sqlite3_close(handle_of(db));
    free(db);
}

static struct connection *open_connection(struct database *database)
{
    struct sqlite_connection *connection = calloc(1, sizeof *connection);
    if (!connection)
        return NULL;
    struct connection *db = &connection->base;
    db->driver = &sqlite_driver;
    db->database = database;
    note(db, sqlite3_open_v2(database->location, &connection->handle,
                             SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, NULL));
    if (db->error)
        return db;
    sqlite3_busy_timeout(connection->handle, BUSY_MS);
    note(db, sqlite3_create_function(connection->handle, "qvrp_now", 0, SQLITE_UTF8, NULL, give_now,
                                     NULL, NULL));
    note(db, sqlite3_create_function(connection->handle, "qvrp_name_start", 2, SQLITE_UTF8, NULL,
                                     give_name_start, NULL, NULL));
    return db;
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

static void begin(struct connection *db)
{
    connection_run(db, "BEGIN IMMEDIATE", NULL);
}

static void commit(struct connection *db)
{
    int64_t pages = connection_run(db, "PRAGMA page_count", NULL);
    connection_run(db, "COMMIT", NULL);
    if (!db->error)
        disk_space_set_pages(db->database->space, pages);
}

static void roll_back(struct connection *db)
{
    if (handle_of(db) && !sqlite3_get_autocommit(handle_of(db)))
        sqlite3_exec(handle_of(db), "ROLLBACK", NULL, NULL, NULL);
}

bool sqlite_empty_log(struct connection *db)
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
    .attach = attach,
    .open = open_connection,
    .close = close_connection,
    .prepare_schema = sqlite_prepare_schema,
    .start = start,
    .step = step,
    .integer = get_integer,
    .text = get_text,
    .end = end,
    .begin = begin,
    .commit = commit,
    .roll_back = roll_back,
    .scrub = sqlite_scrub,
    .use_reserve = sqlite_use_reserve,
};
