/* A read borrows a connection of its own, which never waits for the writer. */
#include <string.h>

#include "base/clock.h"
#include "base/wait.h"
#include "store/documents.h"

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

/* Counts the caller among the busy readers, and gives it an idle connection if there is one. */
static bool take_turn(struct store *store, struct connection **db)
{
    bool in_time = true;
    pthread_mutex_lock(&store->lock);
    if (store_is_shared(store)) {
        double deadline = clock_seconds() + DB_QUEUE_SECONDS;
        while (in_time && store->busy_readers == MAX_SHARED_READERS)
            in_time = wait_until(&store->reader_returned, &store->lock, deadline);
    }
    if (in_time) {
        store->busy_readers++;
        if ((*db = store->idle_readers))
            store->idle_readers = (*db)->next;
    }
    pthread_mutex_unlock(&store->lock);
    return in_time;
}

static enum db_error open_reader(struct database *database, struct connection **db)
{
    if (!(*db = database->driver->open(database)))
        return DB_NO_MEMORY;
    enum db_error error = connection_check(*db);
    if (error) {
        database->driver->close(*db);
        *db = NULL;
    }
    return error;
}

static struct connection *borrow_reader(struct store *store, struct faults *faults)
{
    struct database *database = &store->database;
    struct connection *db = NULL;
    if (database->offline || !take_turn(store, &db)) {
        database_fault(DB_SILENT, faults);
        return NULL;
    }
    enum db_error error = database->offline ? DB_SILENT : db ? DB_OK : open_reader(database, &db);
    if (!error)
        return db;
    give_back(store, db);
    database_fault(error, faults);
    return NULL;
}

static enum store_result return_reader(struct store *store, struct connection *db,
                                       enum store_result result, struct faults *faults)
{
    enum db_error error = connection_check(db);
    give_back(store, db);
    return error ? database_fault(error, faults) : result;
}

#define JOB_COLUMNS(name)                                                                          \
    "SELECT id, sequence, version, attempt, status, created_at, started_at, finished_at, " name    \
    ", error, parameters, warnings, progress, client, cancel_wanted"
#define FIRST_DOCUMENT_COLUMN 15
#define DOCUMENT_COLUMN(kind)                                                                      \
    ", (SELECT body FROM documents WHERE job = sequence AND kind = " kind ")"
/* A large document comes as an empty text, as one that is in parts always does. */
#define SMALL_BODY "/*pg CASE WHEN octet_length(body) > 1048576 THEN '' ELSE*/ body /*pg END*/"
_Static_assert(SMALL_DOCUMENT_MAX == 1048576, "SMALL_BODY says so");
#define SMALL_DOCUMENT_COLUMN(kind)                                                                \
    ", (SELECT " SMALL_BODY " FROM documents WHERE job = sequence AND kind = " kind ")"
#define TWO_SMALL_DOCUMENTS SMALL_DOCUMENT_COLUMN("?2") SMALL_DOCUMENT_COLUMN("?3")
#define TWO_DOCUMENTS DOCUMENT_COLUMN("?2") DOCUMENT_COLUMN("?3")
#define FIVE_DOCUMENTS                                                                             \
    TWO_DOCUMENTS DOCUMENT_COLUMN("?4") DOCUMENT_COLUMN("?5") DOCUMENT_COLUMN("?6")
#define JOB(name, documents) JOB_COLUMNS(name) documents " FROM jobs WHERE id = ?1"

/* The start of the name, without reading the rest. PostgreSQL may hold a byte as three. */
#define SQLITE_NAME(bytes)                                                                         \
    "CASE typeof(name) WHEN 'text' THEN qvrp_name_start(sequence, " bytes ") END"
#define POSTGRES_NAME(bytes) "substr(name, 1, 3 * CAST(" bytes " AS INTEGER))"
#define PAGE(name, condition)                                                                      \
    JOB_COLUMNS(name)                                                                              \
    " FROM jobs WHERE " condition " AND sequence < ?3 ORDER BY sequence DESC LIMIT ?4"
/* One statement for each index. */
#define PAGES(name)                                                                                \
    {                                                                                              \
        PAGE(name, "TRUE"), PAGE(name, "status = ?2"), PAGE(name, "client = ?1"),                  \
            PAGE(name, "client = ?1 AND status = ?2")                                              \
    }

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

/* Gives a column for each document that is wanted, in their order. Even a column that stays unused
 * costs PostgreSQL time, so a poll has a statement of its own. */
static struct statement *query_job(struct connection *db, const char *id, unsigned documents)
{
    static const char *const bare[2] = {JOB(SQLITE_NAME("?2"), ""), JOB(POSTGRES_NAME("?2"), "")};
    _Static_assert(DOCUMENT_NAME == 5, "the longest statement has a column for each document");
    struct argument arguments[1 + DOCUMENT_NAME + 1] = {sql_string(id)};
    int count = 0;
    for (int i = 0; i < DOCUMENT_NAME; i++)
        if (documents & DOCUMENT_BIT(i))
            arguments[++count] = sql_string(document_kinds[i]);
    if (count == 0) {
        arguments[1] = sql_integer(STORE_LISTED_TEXT_MAX + 1);
        return connection_query(db, bare[db->driver->shared], arguments);
    }
    bool few = count <= 2;
    while (count < (few ? 2 : DOCUMENT_NAME))
        arguments[++count] = sql_string(NULL);
    db->may_take_long = true;
    if (few && documents & ONLY_IF_SMALL)
        return connection_query(db, JOB("name", TWO_SMALL_DOCUMENTS), arguments);
    return connection_query(db, few ? JOB("name", TWO_DOCUMENTS) : JOB("name", FIVE_DOCUMENTS),
                            arguments);
}

/* False if the document is large, and only small ones are `wanted`. */
static bool take_document(struct connection *db, struct job_record *job, enum document document,
                          struct text body, unsigned wanted, struct buffer *parts)
{
    if (wanted & ONLY_IF_SMALL && body.data && body.size == 0)
        return false;
    job->documents[document] = documents_join(db, job->sequence, document, body, parts);
    return true;
}

/* As take_document. A name that was moved to a document left as much in the row as a list shows. */
static bool take_whole_name(struct connection *db, struct job_record *job, unsigned wanted,
                            struct buffer *parts)
{
    const size_t longest_character = 4;
    if (!job->name ||
        strnlen(job->name, STORE_LISTED_TEXT_MAX) <= STORE_LISTED_TEXT_MAX - longest_character)
        return true;
    struct statement *row = connection_query(
        db,
        wanted & ONLY_IF_SMALL ? "SELECT " SMALL_BODY " FROM documents WHERE job = ?1 AND kind = ?2"
                               : "SELECT body FROM documents WHERE job = ?1 AND kind = ?2",
        ARGUMENTS(sql_integer(job->sequence), sql_string(document_kinds[DOCUMENT_NAME])));
    if (!connection_step(db, row))
        return true;
    bool taken = take_document(db, job, DOCUMENT_NAME, column_text(db, row, 0), wanted, parts);
    job->name = job->documents[DOCUMENT_NAME].data;
    return taken;
}

enum store_result store_get(struct store *store, const char *id, unsigned documents,
                            store_visitor *visit, void *context, struct faults *faults)
{
    if (!could_be_id(id))
        return STORE_NONE;
    struct connection *db = borrow_reader(store, faults);
    if (!db)
        return STORE_FAULT;
    struct statement *row = query_job(db, id, documents);
    struct job_record job = {0};
    struct buffer parts[DOCUMENT_COUNT] = {0};
    char name[STORE_LISTED_TEXT_MAX + 1];
    bool found = next_record(db, row, &job);
    bool whole = found;
    for (int i = 0, column = FIRST_DOCUMENT_COLUMN; whole && i < DOCUMENT_NAME; i++)
        if (documents & DOCUMENT_BIT(i))
            whole =
                take_document(db, &job, i, column_text(db, row, column++), documents, &parts[i]);
    if (documents)
        whole = whole && take_whole_name(db, &job, documents, &parts[DOCUMENT_NAME]);
    else
        job.name = shorten(job.name, name);
    if (whole && !db->error)
        visit(context, &job);
    enum store_result result =
        return_reader(store, db, found && !whole ? STORE_LARGE : ok_if(found), faults);
    for (int i = 0; i < DOCUMENT_COUNT; i++)
        documents_release(&store->database, &parts[i]);
    return result;
}

const char *shorten(const char *text, char copy[STORE_LISTED_TEXT_MAX + 1])
{
    size_t size = STORE_LISTED_TEXT_MAX;
    if (!text || strnlen(text, size + 1) <= size)
        return text;
    while (size > 0 && (text[size] & 0xC0) == 0x80)
        size--;
    memcpy(copy, text, size);
    copy[size] = '\0';
    return copy;
}

enum store_result store_list(struct store *store, const struct job_filter *filter,
                             store_visitor *visit, void *context, struct faults *faults)
{
    static const char *const pages[2][4] = {PAGES(SQLITE_NAME("?5")), PAGES(POSTGRES_NAME("?5"))};
    struct connection *db = borrow_reader(store, faults);
    if (!db)
        return STORE_FAULT;
    bool by_status = filter->status != JOB_STATUS_COUNT;
    struct statement *rows = connection_query(
        db, pages[store_is_shared(store)][2 * (filter->client != NULL) + by_status],
        ARGUMENTS(sql_string(filter->client),
                  sql_string(by_status ? job_status_name(filter->status) : NULL),
                  sql_integer(filter->before), sql_integer(filter->limit),
                  sql_integer(STORE_LISTED_TEXT_MAX + 1)));
    for (struct job_record job; next_record(db, rows, &job);) {
        char name[STORE_LISTED_TEXT_MAX + 1];
        job.name = shorten(job.name, name);
        visit(context, &job);
    }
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
