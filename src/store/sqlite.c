/* The store's functions in SQLite's dialect. Writes go to the writer's thread. A read borrows a
 * connection of its own, which in WAL mode never waits for the writer.
 *
 * `lock` guards `idle_readers`. An flock on the file keeps other daemons out, so every job that is
 * `running` at start-up has lost its runner. */
#include "store/sqlite.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "base/clock.h"
#include "store/sqlite_schema.h"
#include "store/sqlite_writer.h"

struct sqlite_store {
    struct store base;
    char *path; /* absolute, so that SQLite cannot take it for ":memory:" or a URI */
    int locked_file;
    struct connection *writing;
    struct writer *writer;
    pthread_mutex_t lock;
    struct connection *idle_readers;
};

static const char *const document_kinds[DOCUMENT_COUNT] = {
    [DOCUMENT_REQUEST] = "request",
    [DOCUMENT_METADATA] = "metadata",
    [DOCUMENT_SOLUTION] = "solution",
    [DOCUMENT_TRACE] = "trace",
};

static struct sqlite_store *self(struct store *store)
{
    return (struct sqlite_store *)store;
}

static enum store_result commit(struct store *store, struct change change, struct faults *faults)
{
    return writer_commit(self(store)->writer, change, faults);
}

static void copy_id(struct connection *db, sqlite3_stmt *row, char id[JOB_ID_SIZE])
{
    const char *text = connection_text(db, row, 0).data;
    snprintf(id, JOB_ID_SIZE, "%s", text ? text : "");
}

static void put_documents(struct connection *db, const struct job_record *job)
{
    for (int i = 0; i < DOCUMENT_COUNT; i++)
        if (job->documents[i].data)
            connection_run(db,
                           "INSERT OR REPLACE INTO documents (job, kind, body)"
                           " VALUES ((SELECT sequence FROM jobs WHERE id = ?), ?, ?)",
                           VALUES(value_string(job->id), value_string(document_kinds[i]),
                                  value_text(job->documents[i])));
}

static enum store_result admit(struct connection *db, struct admission *admission)
{
    sqlite3_stmt *row = connection_query(
        db, "SELECT id, fingerprint = ? FROM jobs WHERE idempotency_key = ?",
        VALUES(value_string(admission->fingerprint), value_string(admission->key)));
    if (connection_step(db, row)) {
        copy_id(db, row, admission->earlier_id);
        bool same = sqlite3_column_int(row, 1);
        sqlite3_reset(row);
        return same ? STORE_REPEATED : STORE_CONFLICT;
    }
    int64_t queued =
        connection_integer(db, "SELECT jobs FROM statuses WHERE status = 'queued'", NULL);
    return queued < admission->max_queued ? STORE_OK : STORE_FULL;
}

static enum store_result apply_insert(struct connection *db, const struct change *change)
{
    const struct job_record *job = change->in;
    struct admission *admission = change->out;
    enum store_result result = admit(db, admission);
    if (result != STORE_OK)
        return result;
    connection_run(db,
                   "INSERT INTO jobs (id, created_at, name, parameters, warnings, idempotency_key,"
                   " fingerprint) VALUES (?, ?, ?, ?, ?, ?, ?)",
                   VALUES(value_string(job->id), value_integer(job->created_at),
                          value_string(job->name), value_string(job->parameters),
                          value_string(job->warnings), value_string(admission->key),
                          value_string(admission->fingerprint)));
    put_documents(db, job);
    return STORE_OK;
}

static enum store_result insert_job(struct store *store, const struct job_record *job,
                                    struct admission *admission, struct faults *faults)
{
    return commit(store, (struct change){apply_insert, .in = job, .out = admission}, faults);
}

static enum store_result apply_claim(struct connection *db, const struct change *change)
{
    const bool *idle = change->in;
    struct claim *claim = change->out;
    sqlite3_stmt *row = connection_query(db,
                                         "SELECT id, attempt, crashes FROM jobs"
                                         " WHERE status = 'queued' ORDER BY sequence LIMIT 1",
                                         NULL);
    if (!connection_step(db, row))
        return STORE_NONE;
    copy_id(db, row, claim->id);
    claim->attempt = sqlite3_column_int64(row, 1) + 1;
    claim->alone = sqlite3_column_int(row, 2) >= STORE_MAX_CRASHES - 1;
    sqlite3_reset(row);
    if (claim->alone && !*idle)
        return STORE_NONE;
    connection_run(db,
                   "UPDATE jobs SET status = 'running', version = version + 1,"
                   " attempt = attempt + 1, started_at = ? WHERE id = ?",
                   VALUES(value_integer(clock_unix_ms()), value_string(claim->id)));
    return STORE_OK;
}

static enum store_result claim_job(struct store *store, bool idle, struct claim *claim,
                                   struct faults *faults)
{
    return commit(store, (struct change){apply_claim, .in = &idle, .out = claim}, faults);
}

static enum store_result apply_release(struct connection *db, const struct change *change)
{
    const struct claim *claim = change->in;
    int changed =
        connection_run(db,
                       "UPDATE jobs SET status = 'queued', version = version + 1, started_at = NULL"
                       " WHERE id = ? AND attempt = ? AND status = 'running'",
                       VALUES(value_string(claim->id), value_integer(claim->attempt)));
    return changed ? STORE_OK : STORE_NONE;
}

static enum store_result release_job(struct store *store, const struct claim *claim,
                                     struct faults *faults)
{
    return commit(store, (struct change){apply_release, .in = claim}, faults);
}

static enum store_result apply_finish(struct connection *db, const struct change *change)
{
    const struct job_record *job = change->in;
    int changed = connection_run(
        db,
        "UPDATE jobs SET status = ?, version = version + 1, finished_at = ?, error = ?,"
        " started_at = coalesce(nullif(?, 0), started_at), parameters = coalesce(?, parameters),"
        " progress = coalesce(?, progress), warnings = coalesce(?, warnings)"
        " WHERE id = ? AND attempt = ? AND status IN ('queued', 'running')",
        VALUES(value_string(job_status_name(job->status)), value_integer(job->finished_at),
               value_string(job->error), value_integer(job->started_at),
               value_string(job->parameters), value_string(job->progress),
               value_string(job->warnings), value_string(job->id), value_integer(job->attempt)));
    if (!changed)
        return STORE_NONE;
    put_documents(db, job);
    return STORE_OK;
}

static enum store_result finish_job(struct store *store, const struct job_record *job,
                                    struct faults *faults)
{
    return commit(store, (struct change){apply_finish, .in = job}, faults);
}

static enum store_result apply_erase(struct connection *db, const struct change *change)
{
    int changed =
        connection_run(db, "DELETE FROM jobs WHERE id = ?", VALUES(value_string(change->in)));
    return changed ? STORE_OK : STORE_NONE;
}

static enum store_result erase_job(struct store *store, const char *id, struct faults *faults)
{
    return commit(store, (struct change){apply_erase, .in = id, .erases = true}, faults);
}

static enum store_result apply_recover(struct connection *db, const struct change *change)
{
    int *count = change->out;
    *count = connection_run(db,
                            "UPDATE jobs SET status = 'failed', version = version + 1,"
                            " crashes = crashes + 1, error = ?, finished_at = ?"
                            " WHERE status = 'running' AND crashes + 1 >= ?",
                            VALUES(value_string(change->in), value_integer(clock_unix_ms()),
                                   value_integer(STORE_MAX_CRASHES)));
    *count += connection_run(db,
                             "UPDATE jobs SET status = 'queued', version = version + 1,"
                             " crashes = crashes + 1, started_at = NULL WHERE status = 'running'",
                             NULL);
    return STORE_OK;
}

static enum store_result recover_jobs(struct store *store, const char *error, int *count,
                                      struct faults *faults)
{
    return commit(store, (struct change){apply_recover, .in = error, .out = count}, faults);
}

/* There are never more readers than threads that read at once. */
static struct connection *borrow_reader(struct sqlite_store *store, struct faults *faults)
{
    pthread_mutex_lock(&store->lock);
    struct connection *db = store->idle_readers;
    if (db)
        store->idle_readers = db->next;
    pthread_mutex_unlock(&store->lock);
    return db ? db : connection_open(store->path, faults);
}

static enum store_result return_reader(struct sqlite_store *store, struct connection *db,
                                       enum store_result result, struct faults *faults)
{
    bool ok = connection_check(db, faults);
    pthread_mutex_lock(&store->lock);
    db->next = store->idle_readers;
    store->idle_readers = db;
    pthread_mutex_unlock(&store->lock);
    return ok ? result : STORE_FAULT;
}

#define SELECT_JOBS                                                                                \
    "SELECT id, sequence, version, attempt, status, created_at, started_at, finished_at, name,"    \
    " error, parameters, warnings, progress FROM jobs"

static bool next_record(struct connection *db, sqlite3_stmt *row, struct job_record *job)
{
    if (!connection_step(db, row))
        return false;
    const char *status = connection_text(db, row, 4).data;
    *job = (struct job_record){
        .id = connection_text(db, row, 0).data,
        .sequence = sqlite3_column_int64(row, 1),
        .version = sqlite3_column_int64(row, 2),
        .attempt = sqlite3_column_int64(row, 3),
        .status = job_status_named(status ? status : ""),
        .created_at = sqlite3_column_int64(row, 5),
        .started_at = sqlite3_column_int64(row, 6),
        .finished_at = sqlite3_column_int64(row, 7),
        .name = connection_text(db, row, 8).data,
        .error = connection_text(db, row, 9).data,
        .parameters = connection_text(db, row, 10).data,
        .warnings = connection_text(db, row, 11).data,
        .progress = connection_text(db, row, 12).data,
    };
    /* Only an edit by hand can leave such a status. */
    if (job->status == JOB_STATUS_COUNT)
        job->status = JOB_FAILED;
    return !db->error;
}

/* The job's row is still open, so its documents come from the same snapshot. */
static void read_documents(struct connection *db, unsigned wanted, struct job_record *job)
{
    const char *kinds[DOCUMENT_COUNT];
    for (int i = 0; i < DOCUMENT_COUNT; i++)
        kinds[i] = wanted & DOCUMENT_BIT(i) ? document_kinds[i] : NULL;
    _Static_assert(DOCUMENT_COUNT == 4, "the query has a column for each document");
    sqlite3_stmt *row = connection_query(
        db,
        "SELECT (SELECT body FROM documents WHERE job = ?1 AND kind = ?2),"
        " (SELECT body FROM documents WHERE job = ?1 AND kind = ?3),"
        " (SELECT body FROM documents WHERE job = ?1 AND kind = ?4),"
        " (SELECT body FROM documents WHERE job = ?1 AND kind = ?5)",
        VALUES(value_integer(job->sequence), value_string(kinds[0]), value_string(kinds[1]),
               value_string(kinds[2]), value_string(kinds[3])));
    if (connection_step(db, row))
        for (int i = 0; i < DOCUMENT_COUNT; i++)
            job->documents[i] = connection_text(db, row, i);
}

static enum store_result get_job(struct store *store, const char *id, unsigned documents,
                                 store_visitor *visit, void *context, struct faults *faults)
{
    struct connection *db = borrow_reader(self(store), faults);
    if (!db)
        return STORE_FAULT;
    sqlite3_stmt *row = connection_query(db, SELECT_JOBS " WHERE id = ?", VALUES(value_string(id)));
    struct job_record job;
    bool found = next_record(db, row, &job);
    if (found && documents)
        read_documents(db, documents, &job);
    if (found && !db->error)
        visit(context, &job);
    return return_reader(self(store), db, found ? STORE_OK : STORE_NONE, faults);
}

static enum store_result list_jobs(struct store *store, const struct job_filter *filter,
                                   store_visitor *visit, void *context, struct faults *faults)
{
    struct connection *db = borrow_reader(self(store), faults);
    if (!db)
        return STORE_FAULT;
    struct value before = value_integer(filter->before);
    struct value limit = value_integer(filter->limit);
    sqlite3_stmt *rows;
    if (filter->status == JOB_STATUS_COUNT)
        rows =
            connection_query(db, SELECT_JOBS " WHERE sequence < ? ORDER BY sequence DESC LIMIT ?",
                             VALUES(before, limit));
    else
        rows = connection_query(
            db, SELECT_JOBS " WHERE status = ? AND sequence < ? ORDER BY sequence DESC LIMIT ?",
            VALUES(value_string(job_status_name(filter->status)), before, limit));
    for (struct job_record job; next_record(db, rows, &job);)
        visit(context, &job);
    return return_reader(self(store), db, STORE_OK, faults);
}

static bool is_writable(struct store *store)
{
    return writer_healthy(self(store)->writer);
}

static void close_store(struct store *base)
{
    struct sqlite_store *store = self(base);
    writer_stop(store->writer);
    while (store->idle_readers) {
        struct connection *db = store->idle_readers;
        store->idle_readers = db->next;
        connection_close(db);
    }
    connection_close(store->writing);
    /* Last, because closing any descriptor of a file drops the locks that SQLite holds on it. */
    if (store->locked_file >= 0)
        close(store->locked_file);
    pthread_mutex_destroy(&store->lock);
    free(store->path);
    free(store);
}

static const struct store_ops sqlite_ops = {
    .insert = insert_job,
    .claim = claim_job,
    .release = release_job,
    .finish = finish_job,
    .erase = erase_job,
    .recover = recover_jobs,
    .get = get_job,
    .list = list_jobs,
    .writable = is_writable,
    .close = close_store,
};

static bool lock_file(struct sqlite_store *store, const char *path, struct faults *faults)
{
    store->locked_file = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    if (store->locked_file >= 0 && flock(store->locked_file, LOCK_EX | LOCK_NB) == 0)
        store->path = realpath(path, NULL);
    if (store->path)
        return true;
    if (errno == EWOULDBLOCK)
        return faults_add(faults, FAULT_UNAVAILABLE, NULL, "%s is in use by another qvrpd", path);
    return faults_add(faults, FAULT_UNAVAILABLE, NULL, "cannot open %s: %s", path, strerror(errno));
}

struct store *sqlite_store_open(const char *path, struct faults *faults)
{
    struct sqlite_store *store = calloc(1, sizeof *store);
    if (!store) {
        faults_no_memory(faults);
        return NULL;
    }
    store->base.ops = &sqlite_ops;
    pthread_mutex_init(&store->lock, NULL);
    if (lock_file(store, path, faults))
        store->writing = connection_open(store->path, faults);
    if (store->writing && schema_prepare(store->writing, path, faults))
        store->writer = writer_start(store->writing, faults);
    if (store->writer)
        return &store->base;
    close_store(&store->base);
    return NULL;
}
