/* Migration n takes a file from version n to n + 1. A released one never changes: add another. */
#include <stdio.h>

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
};

#define SCHEMA_VERSION ((int)(sizeof migrations / sizeof migrations[0]))

/* auto_vacuum is ignored unless it comes first. */
static const char settings[] = "PRAGMA auto_vacuum = FULL;"
                               "PRAGMA journal_mode = WAL;"
                               "PRAGMA journal_size_limit = 16777216;"
                               "PRAGMA synchronous = FULL;"
                               "PRAGMA secure_delete = ON;"
                               "PRAGMA foreign_keys = ON;"
                               "PRAGMA temp_store = MEMORY;";

/* Only reads, so that a file which is not ours stays untouched. */
static bool read_version(struct connection *connection, const char *path, int *version,
                         struct faults *faults)
{
    int64_t application = connection_run(connection, "PRAGMA application_id", NULL);
    int64_t objects = connection_run(connection, "SELECT count(*) FROM sqlite_master", NULL);
    *version = (int)connection_run(connection, "PRAGMA user_version", NULL);
    bool ours = application == APPLICATION_ID && *version > 0;
    bool empty = application == 0 && objects == 0 && *version == 0;
    if (connection->error == FAULT_INVALID || (!connection->error && !ours && !empty))
        return faults_add(faults, FAULT_INVALID, NULL, "%s is not a qvrp database", path);
    if (*version > SCHEMA_VERSION)
        return faults_add(faults, FAULT_INVALID, NULL,
                          "%s is from a newer qvrp: its format is %d, and this one reads up to %d",
                          path, *version, SCHEMA_VERSION);
    return connection_check(connection, faults);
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

bool sqlite_prepare_schema(struct connection *connection, const char *path, struct faults *faults)
{
    int version = 0;
    if (!read_version(connection, path, &version, faults))
        return false;
    sqlite_script(connection, settings);
    for (; version < SCHEMA_VERSION; version++)
        migrate(connection, version);
    return connection_check(connection, faults);
}
