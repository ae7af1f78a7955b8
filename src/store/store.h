/* Where jobs are kept: SQLite for one daemon, or PostgreSQL for any number.
 *
 * Any thread may call any function. A write returns once it is durable, and happens wholly or not
 * at all. A read sees every write that has returned, and never waits for one. The store knows the
 * states of a job, but takes its JSON as opaque text.
 *
 * A call gives up on a server that has been silent for some 3 s, and further calls then fail at
 * once until it is back. A write that fails was not stored, unless its fault says that this is not
 * known. Faults, but for store_open's, are fit for clients: the log has the database's own words.
 */
#ifndef QVRP_STORE_STORE_H
#define QVRP_STORE_STORE_H

#include <stddef.h>
#include <stdint.h>

#include "base/faults.h"
#include "store/job.h"

/* A job that was running in this many crashes fails. */
#define STORE_MAX_CRASHES 3
/* The bytes in a client's name, which holds no line break. */
#define STORE_CLIENT_MAX 64
/* The bytes of a name that a list shows. */
#define STORE_LISTED_TEXT_MAX 1000

enum store_result {
    STORE_OK,
    STORE_NONE,     /* no such job, or none in the state that the call needs */
    STORE_REPEATED, /* the idempotency key is known, with this fingerprint */
    STORE_CONFLICT, /* the idempotency key is known, with another */
    STORE_FULL,
    STORE_LARGE, /* see ONLY_IF_SMALL */
    STORE_FAULT, /* the only result that adds to `faults` */
};

/* What may be large, and so is kept apart from the job's row. */
enum document {
    DOCUMENT_REQUEST,
    DOCUMENT_METADATA,
    DOCUMENT_SOLUTION,
    DOCUMENT_TRACE,
    DOCUMENT_ROADS, /* the request again, with the matrices that were fetched for it */
    DOCUMENT_NAME,  /* the store's own, for a name that is too long for the row */
    DOCUMENT_COUNT,
};

#define DOCUMENT_BIT(document) (1U << (document))

/* With the bits of one or two documents: if one of them or the name has over SMALL_DOCUMENT_MAX
 * bytes, store_get reads none of it, and gives STORE_LARGE. */
#define ONLY_IF_SMALL DOCUMENT_BIT(DOCUMENT_COUNT)
#define SMALL_DOCUMENT_MAX (1 << 20)

/* Borrowed bytes; `data` is NULL if there are none. */
struct text {
    const char *data;
    size_t size;
};

/* Owns nothing. Dates are milliseconds since 1970, and 0 until they happen. */
struct job_record {
    const char *id;
    int64_t sequence; /* the order of submission, from 1 */
    int64_t version;  /* rises with every write */
    int64_t attempt;  /* rises with every claim */
    enum job_status status;
    int64_t created_at;
    int64_t started_at;
    int64_t finished_at;
    int threads; /* only for store_insert */
    bool cancel_wanted;
    const char *client;       /* NULL or empty without keys */
    const char *callback_url; /* or NULL */
    const char *name;         /* or NULL */
    const char *error;        /* or NULL */
    const char *parameters;   /* JSON */
    const char *warnings;     /* JSON */
    const char *progress;     /* JSON, or NULL until a checkpoint */
    struct text documents[DOCUMENT_COUNT];
};

/* The terms on which a job is let in. */
struct admission {
    int max_queued;  /* of the job's own client */
    const char *key; /* or NULL */
    const char *fingerprint;
    char earlier_id[JOB_ID_SIZE]; /* set with STORE_REPEATED */
};

/* The right to run a job, until a later attempt replaces it. */
struct claim {
    char id[JOB_ID_SIZE];
    int64_t attempt;
    int threads;
    bool alone; /* one more crash fails the job, so nothing may run beside it */
};

struct job_filter {
    enum job_status status; /* JOB_STATUS_COUNT for any */
    int64_t before;         /* only jobs with a lower sequence */
    int limit;
    const char *client; /* or NULL for all */
};

/* The record lasts only for the call, which must not write to the store. */
typedef void store_visitor(void *context, const struct job_record *record);

/* A webhook that is due. */
struct delivery {
    char id[JOB_ID_SIZE];
    int tries; /* before this one */
    char url[CALLBACK_URL_MAX + 1];
    char client[STORE_CLIENT_MAX + 1]; /* empty without keys */
};

enum store_news {
    NEWS_QUEUED,
    NEWS_RUNNING,
    NEWS_CANCEL_WANTED,
    NEWS_ENDED,
    NEWS_DELETED,
    NEWS_MISSED, /* about no one job: anything may have happened */
};

typedef void store_watcher(void *context, const char *id, enum store_news news);

struct store;

/* Opens or creates the database that --db names, and brings its schema up to date. A claim lasts
 * for `lease` seconds after each checkpoint. A server that is down is no fault: the store opens,
 * and calls fail until it is up. */
struct store *store_open(const char *location, double lease, struct faults *faults);

/* No other call may be under way. Accepts NULL. */
void store_close(struct store *store);

/* Whether other daemons may use it too; its reads then cross a network. */
bool store_is_shared(const struct store *store);

/* Tells of every daemon's changes to a shared store, on a thread of its own. NULL stops that. */
bool store_watch(struct store *store, store_watcher *watcher, void *context, struct faults *faults);

/* Whether a new job could be stored; if not, a fault says why. Quick. */
bool store_writable(struct store *store, struct faults *faults);

/* Writes. */

/* Queues a job from its id, client, created_at, texts and documents. A known key is answered even
 * when the queue is full. */
enum store_result store_insert(struct store *store, const struct job_record *job,
                               struct admission *admission, struct faults *faults);

/* Starts the oldest queued job of the client that has the fewest running, and among those has
 * waited longest for a turn. STORE_NONE if there is none, or if the caller is not `idle` and the
 * job must run alone or needs more than the `free_threads`: no job overtakes it. The jobs of the
 * `busy_clients` are passed over. */
enum store_result store_claim(struct store *store, bool idle, int free_threads,
                              const char *const *busy_clients, int busy_count, struct claim *claim,
                              struct faults *faults);

/* Renews the lease of a running job's latest attempt, and takes whichever of its parameters,
 * progress, warnings and documents are set. `status` is JOB_RUNNING, or JOB_QUEUED to put it back
 * in its old place with no crash counted. Sets `cancel_wanted`. */
enum store_result store_checkpoint(struct store *store, struct job_record *job,
                                   struct faults *faults);

/* Asks whoever runs the job to cancel it. */
enum store_result store_want_cancel(struct store *store, const char *id, struct faults *faults);

/* Ends the job with this id, unless it has ended or `attempt` is no longer its latest. Takes the
 * status, finished_at, and whichever of started_at, the texts and documents are set. */
enum store_result store_finish(struct store *store, const struct job_record *job,
                               struct faults *faults);

/* Removes the job, its key and its documents. */
enum store_result store_erase(struct store *store, const char *id, struct faults *faults);

/* The same, but STORE_NONE unless the job still has this version. */
enum store_result store_erase_version(struct store *store, const char *id, int64_t version,
                                      struct faults *faults);

/* Removes a batch of the jobs that ended more than this long ago, by the database's clock, and owe
 * no webhook. STORE_NONE if there are no more. */
enum store_result store_expire(struct store *store, double seconds, struct faults *faults);

/* Counts a crash against one running job whose lease is over, and queues it again or, if that
 * attempt ran `alone`, fails it with this error. If the store is not shared, every lease is over:
 * call it only before the first claim. */
enum store_result store_recover(struct store *store, const char *error, struct claim *lost,
                                struct faults *faults);

/* Takes a webhook that is due, and keeps it from others for this long. It passes over those of the
 * `busy_clients`. An entry such as "acme https://hooks.example:8443", a client and the start of a
 * URL up to its path, passes over only that receiver of the client. */
enum store_result store_take_delivery(struct store *store, double seconds,
                                      const char *const *busy_clients, int busy_count,
                                      struct delivery *delivery, struct faults *faults);

/* Makes it due again after this long, or with INFINITY never. */
enum store_result store_defer_delivery(struct store *store, const char *id, double seconds,
                                       struct faults *faults);

/* Reads. */

/* Visits one job, with the documents whose bits are set. With none, its name is cut short. */
enum store_result store_get(struct store *store, const char *id, unsigned documents,
                            store_visitor *visit, void *context, struct faults *faults);

/* Visits jobs without their documents and with their names cut short, newest first. */
enum store_result store_list(struct store *store, const struct job_filter *filter,
                             store_visitor *visit, void *context, struct faults *faults);

enum store_result store_count(struct store *store, int64_t counts[JOB_STATUS_COUNT],
                              struct faults *faults);

#endif
