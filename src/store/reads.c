/* A read borrows a connection of its own, which never waits for the writer. */
#include "store/internal.h"

/* A server allows only so many connections from all daemons together. */
#define MAX_SHARED_READERS 8

static void give_back(struct store *store, struct connection *db)
{
    pthread_mutex_lock(&store->lock);
    if (db) {
        db->next = store->idle_readers;
        store->idle_readers = db;
    }
    store->busy_readers--;
    pthread_cond_signal(&store->reader_returned);
    pthread_mutex_unlock(&store->lock);
}

static struct connection *borrow_reader(struct store *store, struct faults *faults)
{
    pthread_mutex_lock(&store->lock);
    while (store_is_shared(store) && store->busy_readers == MAX_SHARED_READERS)
        pthread_cond_wait(&store->reader_returned, &store->lock);
    store->busy_readers++;
    struct connection *db = store->idle_readers;
    if (db)
        store->idle_readers = db->next;
    pthread_mutex_unlock(&store->lock);
    if (!db && !(db = store->driver->open(store->location, store->lease, faults)))
        give_back(store, NULL);
    return db;
}

static enum store_result return_reader(struct store *store, struct connection *db,
                                       enum store_result result, struct faults *faults)
{
    bool ok = connection_check(db, faults);
    give_back(store, db);
    return ok ? result : STORE_FAULT;
}

#define JOB_COLUMNS                                                                                \
    "SELECT id, sequence, version, attempt, status, created_at, started_at, finished_at, name,"    \
    " error, parameters, warnings, progress, client, cancel_wanted"
#define FIRST_DOCUMENT_COLUMN 15
#define DOCUMENT_COLUMN(number)                                                                    \
    ", (SELECT body FROM documents WHERE job = sequence AND kind = ?" #number ")"
#define PAGE(condition)                                                                            \
    JOB_COLUMNS " FROM jobs WHERE " condition " AND sequence < ?3 ORDER BY sequence DESC LIMIT ?4"

static bool next_record(struct connection *db, struct statement *row, struct job_record *job)
{
    if (!connection_step(db, row))
        return false;
    const char *status = column_text(db, row, 4).data;
    *job = (struct job_record){
        .id = column_text(db, row, 0).data,
        .sequence = column_integer(db, row, 1),
        .version = column_integer(db, row, 2),
        .attempt = column_integer(db, row, 3),
        .status = job_status_named(status ? status : ""),
        .created_at = column_integer(db, row, 5),
        .started_at = column_integer(db, row, 6),
        .finished_at = column_integer(db, row, 7),
        .name = column_text(db, row, 8).data,
        .error = column_text(db, row, 9).data,
        .parameters = column_text(db, row, 10).data,
        .warnings = column_text(db, row, 11).data,
        .progress = column_text(db, row, 12).data,
        .client = column_text(db, row, 13).data,
        .cancel_wanted = column_integer(db, row, 14),
    };
    /* Only an edit by hand can leave such a status. */
    if (job->status == JOB_STATUS_COUNT)
        job->status = JOB_FAILED;
    return !db->error;
}

static struct argument kind_if(unsigned wanted, enum document document)
{
    return sql_string(wanted & DOCUMENT_BIT(document) ? document_kinds[document] : NULL);
}

enum store_result store_get(struct store *store, const char *id, unsigned documents,
                            store_visitor *visit, void *context, struct faults *faults)
{
    if (!could_be_id(id))
        return STORE_NONE;
    struct connection *db = borrow_reader(store, faults);
    if (!db)
        return STORE_FAULT;
    _Static_assert(DOCUMENT_COUNT == 5, "the query has a column for each document");
    struct statement *row = connection_query(
        db,
        JOB_COLUMNS DOCUMENT_COLUMN(2) DOCUMENT_COLUMN(3) DOCUMENT_COLUMN(4) DOCUMENT_COLUMN(5)
            DOCUMENT_COLUMN(6) " FROM jobs WHERE id = ?1",
        ARGUMENTS(sql_string(id), kind_if(documents, 0), kind_if(documents, 1),
                  kind_if(documents, 2), kind_if(documents, 3), kind_if(documents, 4)));
    struct job_record job;
    bool found = next_record(db, row, &job);
    for (int i = 0; found && i < DOCUMENT_COUNT; i++)
        job.documents[i] = column_text(db, row, FIRST_DOCUMENT_COLUMN + i);
    if (found && !db->error)
        visit(context, &job);
    return return_reader(store, db, found ? STORE_OK : STORE_NONE, faults);
}

enum store_result store_list(struct store *store, const struct job_filter *filter,
                             store_visitor *visit, void *context, struct faults *faults)
{
    /* One statement for each index. */
    static const char *const pages[2][2] = {
        {PAGE("TRUE"), PAGE("status = ?2")},
        {PAGE("client = ?1"), PAGE("client = ?1 AND status = ?2")},
    };
    struct connection *db = borrow_reader(store, faults);
    if (!db)
        return STORE_FAULT;
    bool by_status = filter->status != JOB_STATUS_COUNT;
    struct statement *rows =
        connection_query(db, pages[filter->client != NULL][by_status],
                         ARGUMENTS(sql_string(filter->client),
                                   sql_string(by_status ? job_status_name(filter->status) : NULL),
                                   sql_integer(filter->before), sql_integer(filter->limit)));
    for (struct job_record job; next_record(db, rows, &job);)
        visit(context, &job);
    return return_reader(store, db, STORE_OK, faults);
}

enum store_result store_count(struct store *store, int64_t counts[JOB_STATUS_COUNT],
                              struct faults *faults)
{
    struct connection *db = borrow_reader(store, faults);
    if (!db)
        return STORE_FAULT;
    for (int status = 0; status < JOB_STATUS_COUNT; status++)
        counts[status] = connection_run(db, "SELECT jobs FROM statuses WHERE status = ?1",
                                        ARGUMENTS(sql_string(job_status_name(status))));
    return return_reader(store, db, STORE_OK, faults);
}
