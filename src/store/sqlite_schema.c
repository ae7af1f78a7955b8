/* Migration n takes a file from version n to n + 1. A released one never changes: add another. */
#include <stdio.h>

#include "store/disk_space.h"
#include "store/schema.h"
#include "store/sqlite_driver.h"

#define APPLICATION_ID 0x71767270 /* "qvrp" */

static const char *const migrations[] = {
    SCHEMA_1("INTEGER PRIMARY KEY AUTOINCREMENT")
    /* Counting the queue at each submission would take longer as it grows. */
    "CREATE TABLE statuses (status TEXT PRIMARY KEY, jobs INTEGER NOT NULL DEFAULT 0)\n"
    "  WITHOUT ROWID;\n"
    "INSERT INTO statuses (status)\n"
    "  VALUES ('queued'), ('running'), ('completed'), ('failed'), ('cancelled');\n"
    "CREATE TRIGGER count_insert AFTER INSERT ON jobs BEGIN\n"
    "  UPDATE statuses SET jobs = jobs + 1 WHERE status = new.status; END;\n"
    "CREATE TRIGGER count_update AFTER UPDATE OF status ON jobs BEGIN\n"
    "  UPDATE statuses SET jobs = jobs - 1 WHERE status = old.status;\n"
    "  UPDATE statuses SET jobs = jobs + 1 WHERE status = new.status; END;\n"
    "CREATE TRIGGER count_delete AFTER DELETE ON jobs BEGIN\n"
    "  UPDATE statuses SET jobs = jobs - 1 WHERE status = old.status; END;\n",

    "CREATE TABLE parts (id INTEGER PRIMARY KEY, job TEXT NOT NULL, body BLOB NOT NULL);\n"
    "CREATE INDEX parts_by_job ON parts (job);\n"
    "ALTER TABLE documents ADD COLUMN first_part INTEGER;\n"
    "ALTER TABLE documents ADD COLUMN last_part INTEGER;\n",
};

#define SCHEMA_VERSION ((int)(sizeof migrations / sizeof migrations[0]))

static const char settings[] = "PRAGMA journal_mode = WAL;"
                               "PRAGMA synchronous = FULL;"
                               "PRAGMA secure_delete = ON;"
                               "PRAGMA foreign_keys = ON;"
                               "PRAGMA temp_store = MEMORY;";

/* Only reads, so that a file which is not ours stays untouched. */
static int read_version(struct connection *db)
{
    const char *path = db->database->location;
    int64_t application = connection_run(db, "PRAGMA application_id", NULL);
    int64_t objects = connection_run(db, "SELECT count(*) FROM sqlite_master", NULL);
    int version = (int)connection_run(db, "PRAGMA user_version", NULL);
    bool ours = application == APPLICATION_ID && version > 0;
    bool empty = application == 0 && objects == 0 && version == 0;
    if (db->error == DB_FOREIGN || (!db->error && !ours && !empty)) {
        db->error = DB_OK;
        connection_fail(db, DB_FOREIGN, "%s is not a qvrp database", path);
    }
    if (version > SCHEMA_VERSION)
        connection_fail(db, DB_FOREIGN,
                        "%s is from a newer qvrp: its format is %d, and this one reads up to %d",
                        path, version, SCHEMA_VERSION);
    return version;
}

static void limit_log(struct connection *db)
{
    struct disk_space *space = db->database->space;
    int64_t page_size = connection_run(db, "PRAGMA page_size", NULL);
    if (db->error)
        return;
    disk_space_set_page_size(space, page_size);
    disk_space_set_pages(space, connection_run(db, "PRAGMA page_count", NULL));
    long long bytes = disk_space_log_limit(space);
    char sql[128];
    snprintf(sql, sizeof sql, "PRAGMA wal_autocheckpoint = %lld; PRAGMA journal_size_limit = %lld",
             bytes / page_size, 2 * bytes);
    sqlite_script(db, sql);
}

static void migrate(struct connection *connection, int from)
{
    char stamp[96];
    snprintf(stamp, sizeof stamp, "PRAGMA application_id = %d; PRAGMA user_version = %d; COMMIT",
             APPLICATION_ID, from + 1);
    sqlite_script(connection, "BEGIN IMMEDIATE");
    sqlite_script(connection, migrations[from]);
    sqlite_script(connection, stamp);
}

void sqlite_prepare_schema(struct connection *db)
{
    /* Even reading makes files beside the database, so on a full disk it needs the reserve. */
    if (!disk_space_admits(db->database->space, 0))
        disk_space_release(db->database->space);
    int version = read_version(db);
    /* This is ignored unless it comes first. */
    if (version == 0)
        sqlite_script(db, "PRAGMA auto_vacuum = FULL");
    sqlite_script(db, settings);
    for (; version < SCHEMA_VERSION; version++)
        migrate(db, version);
    limit_log(db);
    if (!db->error)
        disk_space_reserve(db->database->space);
}
