/* Where jobs are kept: one table of functions, with a database behind it.
 *
 * Any thread may call any function. A write returns once it is durable, and happens wholly or not
 * at all. A read sees every write that has returned, and never waits for one. The store knows the
 * states of a job, but takes its JSON as opaque text. */
#ifndef QVRP_STORE_STORE_H
#define QVRP_STORE_STORE_H

#include <stddef.h>
#include <stdint.h>

#include "base/faults.h"
#include "store/job.h"

/* A job that was running in this many crashes fails. */
#define STORE_MAX_CRASHES 3

enum store_result {
    STORE_OK,
    STORE_NONE,     /* no such job, or none in the state that the call needs */
    STORE_REPEATED, /* the idempotency key is known, with this fingerprint */
    STORE_CONFLICT, /* the idempotency key is known, with another */
    STORE_FULL,
    STORE_FAULT, /* the only result that adds to `faults` */
};

/* What may be large, and so is kept apart from the job's row. */
enum document {
    DOCUMENT_REQUEST,
    DOCUMENT_METADATA,
    DOCUMENT_SOLUTION,
    DOCUMENT_TRACE,
    DOCUMENT_COUNT,
};

#define DOCUMENT_BIT(document) (1U << (document))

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
    const char *name;       /* or NULL */
    const char *error;      /* or NULL */
    const char *parameters; /* JSON */
    const char *warnings;   /* JSON */
    const char *progress;   /* JSON, or NULL until a run has ended */
    struct text documents[DOCUMENT_COUNT];
};

/* The terms on which a job is let in. */
struct admission {
    int max_queued;
    const char *key; /* or NULL */
    const char *fingerprint;
    char earlier_id[JOB_ID_SIZE]; /* set with STORE_REPEATED */
};

/* The right to run a job, until a later attempt replaces it. */
struct claim {
    char id[JOB_ID_SIZE];
    int64_t attempt;
    bool alone; /* one more crash fails the job, so nothing may run beside it */
};

struct job_filter {
    enum job_status status; /* JOB_STATUS_COUNT for any */
    int64_t before;         /* only jobs with a lower sequence */
    int limit;
};

/* The record lasts only for the call, which must not write to the store. */
typedef void store_visitor(void *context, const struct job_record *record);

struct store {
    const struct store_ops *ops;
};

struct store_ops {
    /* Writes. */

    /* Queues a job from its id, created_at, name, parameters, warnings and documents. A known key
     * is answered even when the queue is full. */
    enum store_result (*insert)(struct store *store, const struct job_record *job,
                                struct admission *admission, struct faults *faults);
    /* Starts the oldest queued job. STORE_NONE if there is none, or if it must run alone and the
     * caller is not `idle`: no job overtakes it. */
    enum store_result (*claim)(struct store *store, bool idle, struct claim *claim,
                               struct faults *faults);
    /* Puts a running job back in its old place in the queue, with no crash counted. */
    enum store_result (*release)(struct store *store, const struct claim *claim,
                                 struct faults *faults);
    /* Ends the job with this id, unless it has ended or `attempt` is no longer its latest. Takes
     * the status, finished_at, and whichever of started_at, the texts and documents are set. */
    enum store_result (*finish)(struct store *store, const struct job_record *job,
                                struct faults *faults);
    /* Removes the job, its key and its documents, and leaves no copy of them. */
    enum store_result (*erase)(struct store *store, const char *id, struct faults *faults);
    /* Counts a crash against each job whose runner is gone, and queues it again or fails it with
     * this error. Call it before the first claim. */
    enum store_result (*recover)(struct store *store, const char *error, int *count,
                                 struct faults *faults);

    /* Reads. */

    /* Visits one job, with the documents whose bits are set. */
    enum store_result (*get)(struct store *store, const char *id, unsigned documents,
                             store_visitor *visit, void *context, struct faults *faults);
    /* Visits jobs without their documents, newest first. */
    enum store_result (*list)(struct store *store, const struct job_filter *filter,
                              store_visitor *visit, void *context, struct faults *faults);
    /* False from a write that the database refused until it takes one again. */
    bool (*writable)(struct store *store);

    /* No other call may be under way. */
    void (*close)(struct store *store);
};

/* Opens or creates the database that --db names, and brings its schema up to date. */
struct store *store_open(const char *location, struct faults *faults);

#endif
