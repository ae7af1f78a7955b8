/* Each write is a change that the writer's thread applies within a transaction. A job's row is only
 * ever changed on a condition of its status and attempt, so the database decides every race. */
#include <math.h>
#include <string.h>

#include "base/clock.h"
#include "store/disk_space.h"
#include "store/documents.h"

#define WEBHOOK_FALLS_DUE "callback_due = CASE WHEN callback_url IS NOT NULL THEN qvrp_now() END"

/* How far the database's clock, by which jobs expire, is ahead of the daemon's, which shows ?10. A
 * small difference is more likely the time that the statement took to arrive. */
#define CLOCK_OFFSET "CASE WHEN abs(qvrp_now() - ?10) > 5000 THEN qvrp_now() - ?10 ELSE 0 END"

/* A row is read at every poll, and SQLite writes all of it at every change. */
#define NAME_IN_ROW_MAX (16 << 10)

static enum store_result admit(struct connection *db, struct argument client,
                               struct admission *admission, bool *known)
{
    if (admission->key) {
        struct statement *row = connection_query(
            db,
            "SELECT id, CAST(fingerprint = ?1 AS INTEGER) FROM jobs WHERE idempotency_key = ?2 AND "
            "client = ?3",
            ARGUMENTS(sql_string(admission->fingerprint), sql_string(admission->key), client));
        if (connection_step(db, row)) {
            column_copy(db, row, 0, admission->earlier_id, JOB_ID_SIZE);
            bool same = column_integer(db, row, 1);
            connection_end(db, row);
            return same ? STORE_REPEATED : STORE_CONFLICT;
        }
    }
    /* SQLite keeps the total, which mostly spares it the counting. */
    struct statement *row = connection_query(
        db,
        "SELECT CASE WHEN /*pg TRUE OR*/ (SELECT jobs FROM statuses WHERE status = 'queued') >= ?2"
        " THEN (SELECT count(*) FROM jobs WHERE client = ?1 AND status = 'queued') END,"
        " (SELECT count(*) FROM clients WHERE name = ?1)",
        ARGUMENTS(client, sql_integer(admission->max_queued)));
    if (!connection_step(db, row) || column_integer(db, row, 0) >= admission->max_queued)
        return STORE_FULL;
    *known = column_integer(db, row, 1);
    connection_end(db, row);
    return STORE_OK;
}

static enum store_result apply_insert(struct connection *db, const struct change *change)
{
    const struct job_record *job = change->in;
    struct admission *admission = change->out;
    struct argument client = sql_string(job->client ? job->client : "");
    bool known = false;
    enum store_result result = admit(db, client, admission, &known);
    if (result != STORE_OK)
        return result;
    if (!change->documents->in_parts && !disk_space_admits(db->database->space, change->size))
        connection_fail(db, DB_NO_ROOM, "the disk has no room for a new job");
    int64_t sequence = connection_run(
        db,
        "INSERT INTO jobs (id, client, created_at, name, parameters, warnings, callback_url,"
        " idempotency_key, fingerprint, threads)"
        " VALUES (?1, ?2, ?3 + " CLOCK_OFFSET ", ?4, ?5, ?6, ?7, ?8, ?9, ?11) RETURNING sequence",
        ARGUMENTS(sql_string(job->id), client, sql_integer(job->created_at), sql_string(job->name),
                  sql_string(job->parameters), sql_string(job->warnings),
                  sql_string(job->callback_url), sql_string(admission->key),
                  sql_string(admission->fingerprint), sql_integer(clock_unix_ms()),
                  sql_integer(job->threads)));
    documents_put(db, sequence, change->documents);
    /* Last, since the client's other jobs must wait for this row. */
    if (!known)
        connection_run(db, "INSERT INTO clients (name) VALUES (?1) ON CONFLICT DO NOTHING",
                       ARGUMENTS(client));
    return STORE_OK;
}

enum store_result store_insert(struct store *store, const struct job_record *job,
                               struct admission *admission, struct faults *faults)
{
    struct job_record stored = *job;
    char name[STORE_LISTED_TEXT_MAX + 1];
    size_t name_size = job->name ? strlen(job->name) : 0;
    if (name_size > NAME_IN_ROW_MAX) {
        stored.documents[DOCUMENT_NAME] = (struct text){job->name, name_size};
        stored.name = shorten(job->name, name);
    }
    return documents_commit(store, (struct change){apply_insert, .in = &stored, .out = admission},
                            &stored, faults);
}

struct room {
    bool idle;
    int threads;
    const char *busy_clients;
};

static enum store_result apply_claim(struct connection *db, const struct change *change)
{
    const struct room *room = change->in;
    struct claim *claim = change->out;
    struct statement *row = connection_query(
        db,
        "SELECT id, attempt, crashes, threads FROM jobs WHERE status = 'queued' AND client = ("
        " SELECT c.name FROM clients c"
        " WHERE EXISTS (SELECT 1 FROM jobs WHERE client = c.name AND status = 'queued')"
        " AND " NOT_LISTED("?1",
                           "c.name") " ORDER BY (SELECT count(*) FROM jobs WHERE client = c.name "
                                     "AND status = 'running'), turn, "
                                     "c.name LIMIT 1)"
                                     " ORDER BY sequence LIMIT 1 /*pg FOR UPDATE SKIP LOCKED*/",
        ARGUMENTS(sql_string(room->busy_clients)));
    if (!connection_step(db, row))
        return STORE_NONE;
    column_copy(db, row, 0, claim->id, JOB_ID_SIZE);
    claim->attempt = column_integer(db, row, 1) + 1;
    claim->alone = column_integer(db, row, 2) >= STORE_MAX_CRASHES - 1;
    claim->threads = (int)column_integer(db, row, 3);
    connection_end(db, row);
    if (!room->idle && (claim->alone || claim->threads > room->threads))
        return STORE_NONE;
    connection_run(
        db,
        "UPDATE jobs SET status = 'running', version = version + 1, attempt = attempt + 1,"
        " started_at = qvrp_now(), lease_until = qvrp_now() + ?2 WHERE id = ?1",
        ARGUMENTS(sql_string(claim->id), sql_integer(change->number)));
    connection_run(db,
                   "UPDATE clients SET turn = (SELECT max(turn) + 1 FROM clients) WHERE name = ("
                   " SELECT name FROM clients WHERE name = (SELECT client FROM jobs WHERE id = ?1)"
                   " /*pg FOR UPDATE SKIP LOCKED*/)",
                   ARGUMENTS(sql_string(claim->id)));
    return STORE_OK;
}

enum store_result store_claim(struct store *store, bool idle, int free_threads,
                              const char *const *busy_clients, int busy_count, struct claim *claim,
                              struct faults *faults)
{
    struct buffer busy = {0};
    enum store_result result = STORE_FAULT;
    if (list_names(busy_clients, busy_count, &busy, faults))
        result = store_commit(
            store,
            (struct change){apply_claim, .in = &(struct room){idle, free_threads, busy.data},
                            .out = claim, .number = llround(1000 * store->database.lease)},
            faults);
    buffer_free(&busy);
    return result;
}

static enum store_result apply_checkpoint(struct connection *db, const struct change *change)
{
    struct job_record *job = change->out;
    int64_t sequence = connection_run(
        db,
        "UPDATE jobs SET status = ?3, version = version + 1, lease_until = qvrp_now() + ?4,"
        " started_at = CASE WHEN ?3 = 'running' THEN started_at END,"
        " parameters = coalesce(?5, parameters), progress = coalesce(?6, progress),"
        " warnings = coalesce(?7, warnings)"
        " WHERE id = ?1 AND attempt = ?2 AND status = 'running' RETURNING sequence",
        ARGUMENTS(sql_string(job->id), sql_integer(job->attempt),
                  sql_string(job_status_name(job->status)), sql_integer(change->number),
                  sql_string(job->parameters), sql_string(job->progress),
                  sql_string(job->warnings)));
    documents_put(db, sequence, change->documents);
    job->cancel_wanted = connection_run(db, "SELECT cancel_wanted FROM jobs WHERE id = ?1",
                                        ARGUMENTS(sql_string(job->id)));
    return ok_if(sequence);
}

enum store_result store_checkpoint(struct store *store, struct job_record *job,
                                   struct faults *faults)
{
    return documents_commit(store,
                            (struct change){apply_checkpoint, .out = job, .job = job->id,
                                            .number = llround(1000 * store->database.lease)},
                            job, faults);
}

static enum store_result apply_want_cancel(struct connection *db, const struct change *change)
{
    return ok_if(connection_run(
        db, "UPDATE jobs SET cancel_wanted = 1 WHERE id = ?1 AND status = 'running' RETURNING 1",
        ARGUMENTS(sql_string(change->job))));
}

enum store_result store_want_cancel(struct store *store, const char *id, struct faults *faults)
{
    return store_commit(store, (struct change){apply_want_cancel, .job = id}, faults);
}

static enum store_result apply_finish(struct connection *db, const struct change *change)
{
    const struct job_record *job = change->in;
    int64_t sequence = connection_run(
        db,
        "UPDATE jobs SET status = ?3, version = version + 1, error = ?5,"
        " finished_at = ?4 + " CLOCK_OFFSET ","
        " started_at = coalesce(nullif(?6, 0) + " CLOCK_OFFSET ", started_at),"
        " parameters = coalesce(?7, parameters), progress = coalesce(?8, progress),"
        " warnings = coalesce(?9, warnings), " WEBHOOK_FALLS_DUE
        " WHERE id = ?1 AND attempt = ?2 AND status IN ('queued', 'running') RETURNING sequence",
        ARGUMENTS(sql_string(job->id), sql_integer(job->attempt),
                  sql_string(job_status_name(job->status)), sql_integer(job->finished_at),
                  sql_string(job->error), sql_integer(job->started_at), sql_string(job->parameters),
                  sql_string(job->progress), sql_string(job->warnings),
                  sql_integer(clock_unix_ms())));
    documents_put(db, sequence, change->documents);
    return ok_if(sequence);
}

enum store_result store_finish(struct store *store, const struct job_record *job,
                               struct faults *faults)
{
    return documents_commit(store, (struct change){apply_finish, .in = job, .job = job->id}, job,
                            faults);
}

static enum store_result apply_recover(struct connection *db, const struct change *change)
{
    struct claim *lost = change->out;
    struct statement *row = connection_query(
        db,
        "SELECT id, attempt, crashes FROM jobs WHERE status = 'running'"
        " AND (lease_until < qvrp_now() OR ?1 = 0) LIMIT 1 /*pg FOR UPDATE SKIP LOCKED*/",
        ARGUMENTS(sql_integer(db->driver->shared)));
    if (!connection_step(db, row))
        return STORE_NONE;
    column_copy(db, row, 0, lost->id, JOB_ID_SIZE);
    lost->attempt = column_integer(db, row, 1);
    lost->alone = column_integer(db, row, 2) >= STORE_MAX_CRASHES - 1;
    connection_end(db, row);
    /* The attempt rises, so that its old runner cannot end the job even while it is queued. */
    if (lost->alone)
        connection_run(
            db,
            "UPDATE jobs SET status = 'failed', version = version + 1, crashes = crashes + 1,"
            " error = ?2, finished_at = qvrp_now(), " WEBHOOK_FALLS_DUE " WHERE id = ?1",
            ARGUMENTS(sql_string(lost->id), sql_string(change->in)));
    else
        connection_run(
            db,
            "UPDATE jobs SET status = 'queued', version = version + 1, crashes = crashes + 1,"
            " attempt = attempt + 1, started_at = NULL WHERE id = ?1",
            ARGUMENTS(sql_string(lost->id)));
    return STORE_OK;
}

enum store_result store_recover(struct store *store, const char *error, struct claim *lost,
                                struct faults *faults)
{
    return store_commit(store, (struct change){apply_recover, .in = error, .out = lost}, faults);
}
