/* The life of a job, from its submission to its answer: all that the HTTP side needs.
 *
 * Between jobs_open and jobs_close every function may be called from any thread. Those marked
 * "Quick" never wait for a commit, a parse or a solver, so unless jobs_are_remote an event loop may
 * call them; the others
 * block. An id may be any text: one that is not a job's gives JOBS_NOT_FOUND. Whatever the result,
 * the caller frees the `out` that it passed, which starts zeroed. */
#ifndef QVRP_JOBS_JOBS_H
#define QVRP_JOBS_JOBS_H

#include "base/buffer.h"
#include "base/faults.h"
#include "formats/answer.h"
#include "formats/request.h"
#include "remote/osrm.h"
#include "remote/webhook.h"
#include "store/job.h"

#define JOBS_LIST_DEFAULT 50
#define JOBS_LIST_MAX 1000
#define JOBS_KEY_MAX 255

struct jobs;

struct jobs_config {
    const char *db;
    int workers; /* 0 only serves the API */
    int max_stops;
    double max_time_limit; /* seconds */
    int max_queued;
    double lease;          /* seconds */
    double retention_days; /* 0 keeps jobs for ever */
    struct webhook_config webhooks;
    struct osrm_config osrm;
};

enum jobs_result {
    JOBS_OK,
    JOBS_NOT_FOUND,
    JOBS_NO_SOLUTION, /* the job has no plan, or none yet */
    JOBS_QUEUE_FULL,
    JOBS_CHANGED, /* the job does not have the ETag that was asked for */
    JOBS_LARGE,   /* only from the functions named _if_small */
    JOBS_FAULT,   /* the only result that adds to `faults`, whose kind tells what it is */
};

enum job_event {
    JOB_EVENT_STARTED,
    JOB_EVENT_PROGRESS,
    JOB_EVENT_ENDED, /* completed, failed or cancelled */
    JOB_EVENT_DELETED,
    JOB_EVENT_UNKNOWN, /* with no id: any job may have changed */
};

/* A job as the API shows it. */
struct job_view {
    char id[JOB_ID_SIZE];
    enum job_status status;
    int64_t version;    /* of the stored job */
    char etag[48];      /* with its quotes; changes whenever the JSON does */
    char progress[192]; /* JSON; from jobs_peek alone */
    struct buffer json; /* for the caller to free, or to take over: `data` is from malloc */
};

struct submission {
    struct buffer *body;            /* freed as soon as it has been read */
    const char *client;             /* NULL without keys */
    const char *request_id;         /* for the log, or NULL */
    const struct setting *settings; /* the query, without `wait` */
    int setting_count;
    const char *idempotency_key; /* 1 to JOBS_KEY_MAX bytes, or NULL */
};

/* Opens the store, queues again what a crash interrupted, and starts the workers. They inherit the
 * caller's signal mask. */
struct jobs *jobs_open(const struct jobs_config *config, struct faults *faults);

/* Begins a shutdown, and returns at once: submissions now fail with FAULT_UNAVAILABLE, and running
 * jobs go back into the queue. Everything else still works. */
void jobs_drain(struct jobs *jobs);

/* Drains, waits for the workers and closes the store. No other call may be under way. */
void jobs_close(struct jobs *jobs);

/* Sets the one listener; NULL removes it, and waits for a call that is under way. The listener runs
 * on whichever thread made the change, once jobs_get shows it, so a waiter that registers first and
 * then looks misses nothing. On PostgreSQL it may hear of a change twice. It must be brief and must
 * not call into this module. */
void jobs_listen(struct jobs *jobs, void (*listener)(void *context, const char *id, enum job_event),
                 void *context);

/* Whether jobs can be taken; if not, a FAULT_UNAVAILABLE says why. Quick. */
bool jobs_ready(struct jobs *jobs, struct faults *faults);

bool jobs_are_remote(const struct jobs *jobs);

/* JOBS_OK if the job is this client's, or `client` is NULL. Quick. */
enum jobs_result jobs_check_owner(struct jobs *jobs, const char *id, const char *client,
                                  struct faults *faults);

/* Appends the metrics of the jobs, in Prometheus's text format. */
void jobs_write_metrics(struct jobs *jobs, struct buffer *out);

/* A submission comes in steps, so that the wait for OSRM can have a thread of its own. Each step
 * may run on another thread, and the submission's texts must last until the last one. */
struct pending_job;

/* Reads and validates. NULL with a fault. */
struct pending_job *jobs_pending_read(struct jobs *jobs, const struct submission *submission,
                                      struct faults *faults);
/* Whether the job has locked stops that only OSRM's roads can judge. */
bool jobs_pending_needs_roads(const struct pending_job *pending);
/* Waits for those roads, for a few seconds at most, or until `cancel` turns true. If this step
 * fails or is left out, the job is accepted with a warning that its locked stops are not checked
 * yet. */
void jobs_pending_fetch(struct pending_job *pending, const atomic_bool *cancel);
/* Stores the job, and shows it. A key that was used with the same body and settings gives that job
 * as it is now; with others it is a FAULT_INVALID. */
enum jobs_result jobs_pending_commit(struct pending_job *pending, struct job_view *out,
                                     struct faults *faults);
/* Accepts NULL. */
void jobs_pending_free(struct pending_job *pending);

/* The solution of a request's own routes, with its violations. Nothing is stored. It comes in
 * steps, each of which may run on another thread. */
struct evaluation;

/* Reads and validates. NULL with a fault. */
struct evaluation *jobs_evaluation_read(struct jobs *jobs, const struct submission *submission,
                                        struct faults *faults);
bool jobs_evaluation_needs_roads(const struct evaluation *evaluation);
/* Waits for OSRM. False with a fault, also soon after `cancel` turns true. */
bool jobs_evaluation_fetch(struct evaluation *evaluation, const atomic_bool *cancel,
                           struct faults *faults);
/* If roads were needed, only after they were fetched. */
enum jobs_result jobs_evaluation_write(struct evaluation *evaluation, struct buffer *out,
                                       struct faults *faults);
/* Accepts NULL. */
void jobs_evaluation_free(struct evaluation *evaluation);

/* The job with its best plan. It copies text that is already serialised. */
enum jobs_result jobs_get(struct jobs *jobs, const char *id, struct job_view *out,
                          struct faults *faults);

/* The same, but JOBS_LARGE if its name, metadata or plan has over 1 MiB. Quick. */
enum jobs_result jobs_get_if_small(struct jobs *jobs, const char *id, struct job_view *out,
                                   struct faults *faults);

/* As jobs_get without the JSON, and with nothing to free: for a 304 or a long poll. Quick. */
enum jobs_result jobs_peek(struct jobs *jobs, const char *id, struct job_view *out,
                           struct faults *faults);

/* {"jobs": [...], "next": cursor or null}, newest first. `client` may be NULL, for all. The other
 * three are the query's text, or NULL; a bad one is a FAULT_INVALID that names it. Quick. */
enum jobs_result jobs_list(struct jobs *jobs, const char *client, const char *status,
                           const char *limit, const char *cursor, struct buffer *out,
                           struct faults *faults);

/* Stops the job, and once it is committed as cancelled shows it, unless `out` is NULL. An ended job
 * stays as it is. */
enum jobs_result jobs_cancel(struct jobs *jobs, const char *id, struct job_view *out,
                             struct faults *faults);

/* Stops the job and erases it. */
enum jobs_result jobs_delete(struct jobs *jobs, const char *id, struct faults *faults);

/* The same if `tags`, the value of an If-Match header, is NULL or "*" or lists the job's ETag. */
enum jobs_result jobs_delete_if_match(struct jobs *jobs, const char *id, const char *tags,
                                      struct faults *faults);

/* The request as JSON that can be posted again, with the seed that the job was given. */
enum jobs_result jobs_request(struct jobs *jobs, const char *id, struct buffer *out,
                              struct faults *faults);

/* The best plan so far. JSON, which is &solution_formats[0], is only copied. */
enum jobs_result jobs_solution(struct jobs *jobs, const char *id,
                               const struct solution_format *format, struct buffer *out,
                               struct faults *faults);

/* The same as JSON, but JOBS_LARGE if it or the job's name has over 1 MiB. Quick. */
enum jobs_result jobs_solution_if_small(struct jobs *jobs, const char *id, struct buffer *out,
                                        struct faults *faults);

/* {"samples": [{elapsed, steps, best_cost, mean_cost, acceptance, overlap, gamma}, ...]}, with null
 * for a figure that does not exist, and no samples before the job starts. */
enum jobs_result jobs_trace(struct jobs *jobs, const char *id, struct buffer *out,
                            struct faults *faults);

#endif
