/* The store's `parts_lock` is held from a document's first part until its job points to them, and
 * for a sweep. So a document's parts have consecutive ids, and a sweep meets none that is awaited.
 */
#include "store/documents.h"

#include <unistd.h>

#include "store/disk_space.h"

/* A part, like a small document, takes a few milliseconds to commit. */
#define PART_BYTES (512 << 10)
#define PAUSE_MICROSECONDS 2000
#define MOST_PAUSES 2500

const char *const document_kinds[DOCUMENT_COUNT] = {
    [DOCUMENT_REQUEST] = "request",   [DOCUMENT_METADATA] = "metadata",
    [DOCUMENT_SOLUTION] = "solution", [DOCUMENT_TRACE] = "trace",
    [DOCUMENT_ROADS] = "roads",       [DOCUMENT_NAME] = "name",
};

#define UNUSED_PART(condition)                                                                     \
    "DELETE FROM parts WHERE id = (SELECT p.id FROM parts p WHERE " condition " AND NOT EXISTS ("  \
    " SELECT 1 FROM jobs j JOIN documents d ON d.job = j.sequence"                                 \
    " WHERE j.id = p.job AND p.id BETWEEN d.first_part AND d.last_part)"                           \
    " ORDER BY p.job DESC, p.id DESC LIMIT 1) RETURNING 1"

static enum store_result apply_remove_part(struct connection *db, const struct change *change)
{
    return ok_if(change->in ? connection_run(db, UNUSED_PART("p.job = ?1"),
                                             ARGUMENTS(sql_string(change->in)))
                            : connection_run(db, UNUSED_PART("TRUE"), NULL));
}

static enum store_result apply_nothing(struct connection *db, const struct change *change)
{
    (void)db;
    (void)change;
    return STORE_OK;
}

/* What a sweep had to leave, the next one takes. */
static void sweep(struct store *store, const char *id)
{
    struct faults ignored = {0};
    struct change removal = {apply_remove_part, .in = store->parts_left_over ? NULL : id};
    enum store_result result;
    int removed = 0;
    while ((result = store_commit(store, removal, &ignored)) == STORE_OK)
        removed++;
    store->parts_left_over = result == STORE_FAULT;
    if (removed > 0)
        store_commit(store, (struct change){apply_nothing, .erases = true}, &ignored);
}

void documents_sweep(struct store *store, const char *id)
{
    pthread_mutex_lock(&store->parts_lock);
    sweep(store, id);
    pthread_mutex_unlock(&store->parts_lock);
}

bool documents_have_parts(struct connection *db, const char *id)
{
    return !db->driver->shared && connection_run(db, "SELECT 1 FROM parts WHERE job = ?1 LIMIT 1",
                                                 ARGUMENTS(sql_string(id)));
}

static enum store_result apply_add_part(struct connection *db, const struct change *change)
{
    const struct text *part = change->in;
    *(int64_t *)change->out = connection_run(
        db, "INSERT INTO parts (job, body) VALUES (?1, CAST(?2 AS BLOB)) RETURNING id",
        ARGUMENTS(sql_string(change->job), sql_text(*part)));
    return STORE_OK;
}

/* The log cannot be moved into the file past a read that is under way. Parts would pile up there,
 * and then be moved all at once, with every writer waiting. */
static void yield_to_large_reads(const struct database *database, int *pauses)
{
    for (; database->large_reads > 0 && *pauses < MOST_PAUSES; ++*pauses)
        usleep(PAUSE_MICROSECONDS);
}

static bool add_parts(struct store *store, const char *id, struct documents *documents,
                      enum document document, struct faults *faults)
{
    struct text text = documents->texts[document];
    int pauses = 0;
    for (size_t done = 0; text.size > SMALL_DOCUMENT_MAX && done < text.size; done += PART_BYTES) {
        struct text part = {text.data + done,
                            text.size - done < PART_BYTES ? text.size - done : PART_BYTES};
        struct change change = {apply_add_part, .in = &part, .job = id,
                                .out = &documents->last_part[document], .size = text.size};
        yield_to_large_reads(&store->database, &pauses);
        if (store_commit(store, change, faults) != STORE_OK)
            return false;
        if (done == 0)
            documents->first_part[document] = documents->last_part[document];
    }
    return true;
}

enum store_result documents_commit(struct store *store, struct change change,
                                   const struct job_record *job, struct faults *faults)
{
    struct documents documents = {.texts = job->documents};
    bool large = false;
    change.documents = &documents;
    for (int i = 0; i < DOCUMENT_COUNT; i++) {
        change.size += job->documents[i].size;
        large |= job->documents[i].size > SMALL_DOCUMENT_MAX;
    }
    if (!large || store_is_shared(store))
        return store_commit(store, change, faults);
    /* A worker keeps trying, and would fill and empty the disk each time. */
    if (change.job && !disk_space_fits(store->database.space, change.size)) {
        database_report(&store->database, DB_FULL, "the disk has no room for a job's result");
        return database_fault(DB_FULL, faults);
    }

    pthread_mutex_lock(&store->parts_lock);
    /* A new job that has no room is refused by its own change, which may yet find its key. */
    documents.in_parts = change.job || disk_space_admits(store->database.space, change.size);
    bool ok = true;
    for (int i = 0; ok && documents.in_parts && i < DOCUMENT_COUNT; i++)
        ok = add_parts(store, job->id, &documents, i, faults);
    enum store_result result = ok ? store_commit(store, change, faults) : STORE_FAULT;
    sweep(store, job->id);
    pthread_mutex_unlock(&store->parts_lock);
    return result;
}

static void put(struct connection *db, int64_t sequence, const struct documents *documents,
                enum document document)
{
    const char *kind = document_kinds[document];
    struct text body = documents->texts[document];
    if (!db->driver->shared)
        connection_run(db,
                       "REPLACE INTO documents (job, kind, body, first_part, last_part)"
                       " VALUES (?1, ?2, ?3, nullif(?4, 0), nullif(?5, 0))",
                       ARGUMENTS(sql_integer(sequence), sql_string(kind),
                                 documents->first_part[document] ? sql_string("") : sql_text(body),
                                 sql_integer(documents->first_part[document]),
                                 sql_integer(documents->last_part[document])));
    else if (body.size > LARGE_BYTES)
        db->driver->put_large(db, sequence, kind, body);
    else
        connection_run(db,
                       "INSERT INTO documents (job, kind, body) VALUES (?1, ?2, ?3)"
                       " ON CONFLICT (job, kind) DO UPDATE SET body = excluded.body",
                       ARGUMENTS(sql_integer(sequence), sql_string(kind), sql_text(body)));
}

void documents_put(struct connection *db, int64_t sequence, const struct documents *documents)
{
    for (int i = 0; sequence && i < DOCUMENT_COUNT; i++)
        if (documents->texts[i].data)
            put(db, sequence, documents, i);
}

struct text documents_join(struct connection *db, int64_t sequence, enum document document,
                           struct text body, struct buffer *parts)
{
    if (db->driver->shared || !body.data || body.size > 0)
        return body;
    struct statement *row =
        connection_query(db,
                         "SELECT p.body, last_part - first_part + 1 FROM documents d"
                         " JOIN parts p ON p.id BETWEEN first_part AND last_part"
                         " WHERE d.job = ?1 AND kind = ?2 ORDER BY p.id",
                         ARGUMENTS(sql_integer(sequence), sql_string(document_kinds[document])));
    while (connection_step(db, row)) {
        if (!parts->data) {
            db->database->large_reads++;
            buffer_reserve(parts, (size_t)column_integer(db, row, 1) * PART_BYTES);
        }
        struct text part = column_text(db, row, 0);
        if (!part.data || !buffer_append(parts, part.data, part.size))
            connection_fail(db, DB_NO_MEMORY, "out of memory");
    }
    return parts->data ? (struct text){parts->data, parts->size} : body;
}

void documents_release(struct database *database, struct buffer *parts)
{
    if (parts->data || parts->failed)
        database->large_reads--;
    buffer_free(parts);
}
