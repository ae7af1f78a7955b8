#include "store/transaction.h"

#include "store/disk_space.h"

/* Takes the row's lock if it is free. To wait for it would hold up the whole group. */
static bool is_locked_by_another(struct connection *db, const char *job)
{
    return job && db->driver->shared &&
           connection_run(db,
                          "SELECT 1 FROM jobs WHERE id = ?1 AND NOT EXISTS"
                          " (SELECT 1 FROM jobs WHERE id = ?1 FOR UPDATE SKIP LOCKED)",
                          ARGUMENTS(sql_string(job)));
}

/* Applies the changes from `first` up to `end`, and leaves any error in the connection. */
static void transact(struct connection *db, struct change *first, const struct change *end)
{
    db->driver->begin(db);
    for (struct change *change = first; change != end; change = change->next) {
        db->may_take_long |= change->erases || change->size > LARGE_BYTES;
        change->error = is_locked_by_another(db, change->job) ? DB_LOCKED : DB_OK;
        if (!change->error)
            change->result = change->apply(db, change);
    }
    db->driver->commit(db);
}

static void scrub(struct session *session)
{
    const struct driver *driver = session->db->driver;
    session->needs_scrub = driver->scrub && !driver->scrub(session->db);
}

static bool has_erased(const struct change *change)
{
    return change->erases && !change->error && change->result == STORE_OK;
}

bool transaction_commit_group(struct session *session, struct change *group)
{
    struct connection *db = session->db;
    enum db_error error = DB_SILENT;
    if (!db->database->offline) {
        transact(db, group, NULL);
        /* One change that fails must not take the others with it, and one that lost a race or its
         * connection deserves a second try. */
        if (db->error && db->error != DB_SILENT && db->error != DB_IN_DOUBT) {
            connection_reset(db);
            return false;
        }
        error = connection_check(db);
    }
    bool erased = false;
    for (struct change *change = group; change; change = change->next) {
        change->error = error ? error : change->error;
        erased |= has_erased(change);
    }
    if (erased && !session->needs_scrub)
        scrub(session);
    return true;
}

/* Whether the error says something of the database, rather than of the change. A full disk that
 * can be measured needs no remembering. */
static bool refuses_writes(const struct database *database, const struct change *change)
{
    if (change->error == DB_FULL)
        return disk_space_admits(database->space, change->size);
    return change->error == DB_FAILED || change->error == DB_UNREACHABLE ||
           change->error == DB_FOREIGN;
}

/* Emptying the log may make room enough for a change that must not have the reserve. */
static void retry_on_full_disk(struct session *session, struct change *change)
{
    struct connection *db = session->db;
    connection_reset(db);
    if (change->size == 0)
        db->driver->use_reserve(db);
    else
        scrub(session);
    transact(db, change, change->next);
}

void transaction_commit_alone(struct session *session, struct change *change)
{
    struct connection *db = session->db;
    if (db->database->offline) {
        change->error = DB_SILENT;
        return;
    }
    transact(db, change, change->next);
    bool full = db->error == DB_FULL && db->driver->use_reserve;
    if (full)
        retry_on_full_disk(session, change);
    if (db->error)
        change->error = db->error;
    connection_check(db);
    if (full || (has_erased(change) && !session->needs_scrub))
        scrub(session);
    if (refuses_writes(db->database, change))
        db->database->write_error = change->error;
}

/* A daemon that is not ready may be sent no job, so it tries a write of its own. A server is asked
 * even while all seems well, with statements that add nothing but need what a new job needs. */
static void probe(struct connection *db, bool must_write)
{
    db->driver->begin(db);
    connection_run(db, "INSERT INTO jobs (id) SELECT '' WHERE FALSE", NULL);
    connection_run(db, "INSERT INTO documents (kind) SELECT '' WHERE FALSE", NULL);
    if (must_write)
        connection_run(db, "UPDATE probe SET written_at = qvrp_now()", NULL);
    db->driver->commit(db);
}

void transaction_check_health(struct session *session)
{
    struct connection *db = session->db;
    struct database *database = db->database;
    bool unwell = database->write_error || database->offline;
    if (unwell || session->needs_scrub)
        scrub(session);
    else if (database->space)
        disk_space_reserve(database->space);
    if (!unwell && !db->driver->shared)
        return;
    if (!session->has_schema) {
        db->driver->prepare_schema(db);
        session->has_schema = !db->error;
    }
    probe(db, unwell);
    enum db_error error = connection_check(db);
    if (!error && unwell)
        database_recovered(database);
    if (!error)
        return;
    /* Clients are told why, and the words for the probe's own fate would mislead them. */
    bool is_down = error == DB_UNREACHABLE || error == DB_SILENT || error == DB_IN_DOUBT;
    database->write_error = is_down ? DB_SILENT : error == DB_FULL ? DB_FULL : DB_FAILED;
    /* A server that refuses at once can do no harm, and may still serve reads. */
    if (session->has_schema && error != DB_SILENT && error != DB_IN_DOUBT)
        database->offline = false;
}
