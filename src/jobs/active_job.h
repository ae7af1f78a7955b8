/* What a worker shows of the job that it runs, and the way to stop it. Each thread has one, for one
 * job after another. Every function is thread-safe. */
#ifndef QVRP_JOBS_ACTIVE_JOB_H
#define QVRP_JOBS_ACTIVE_JOB_H

#include <pthread.h>

#include "base/buffer.h"
#include "jobs/trace.h"
#include "store/store.h"

/* Why a run should stop. Of several, the last in this list counts. */
enum stop_reason {
    STOP_NONE,
    STOP_REFIT,     /* to start again with a shorter schedule */
    STOP_NO_WORKER, /* its roads came when other jobs had the workers; it queues again */
    STOP_SHUTDOWN,
    STOP_OUT_OF_TIME,
    STOP_CANCEL,
    STOP_LOST, /* it has ended, or is another daemon's */
};

/* `lock` guards all but `halt`. The worker alone writes `claim` and the times, so it may read
 * them without the lock. */
struct active_job {
    pthread_mutex_t lock;
    pthread_cond_t left;
    struct claim claim; /* its id is empty between jobs */
    double started;
    int64_t started_at;
    double fetched;         /* seconds on OSRM, which no time limit counts */
    double fetched_earlier; /* the same in earlier attempts, or NAN */
    double fetching_since;  /* or 0 */
    bool solving;
    bool unstored; /* the store has refused a write that the attempt waits for */
    enum stop_reason stop;
    atomic_bool halt; /* the solver's flag */
    int64_t revision;
    struct buffer parameters;
    struct buffer solution;
    struct trace trace;
};

/* A copy for a reader, who frees it. Starts zeroed. */
struct snapshot {
    int64_t attempt; /* 0 if the job does not run here */
    int64_t started_at;
    int64_t revision;
    struct sample progress;
    double fetching; /* NAN if it has not asked OSRM */
    bool is_fetching;
    struct buffer parameters;
    struct buffer solution;
    bool solution_shown; /* whether or not it was copied */
    struct trace *trace;
    bool too_large; /* for ONLY_IF_SMALL, so nothing was copied */
    bool failed;    /* memory ran out */
};

void active_init(struct active_job *active);
void active_destroy(struct active_job *active);

/* For the worker. */

void active_begin(struct active_job *active, const struct claim *claim);
void active_end(struct active_job *active);

void active_set_fetching(struct active_job *active, bool fetching);
void active_set_fetched_earlier(struct active_job *active, double seconds);
void active_set_unstored(struct active_job *active);

/* Notes that the solver starts, or starts again, after the samples of `earlier`, which may be NULL.
 * False if the job should not be solved after all. */
bool active_start_solving(struct active_job *active, const struct trace *earlier);
enum stop_reason active_stop_reason(struct active_job *active);

/* The first two take over the buffer, and keep the older text if it has failed. */
void active_set_parameters(struct active_job *active, struct buffer *json);
void active_set_solution(struct active_job *active, struct buffer *json);
void active_add_sample(struct active_job *active, const struct sample *sample);

/* For the others. Each does nothing and returns false unless this job is here. */

/* Copies the progress, and the solution and trace if their DOCUMENT_BITs are set. */
bool active_snapshot(struct active_job *active, const char *id, unsigned documents,
                     struct snapshot *snapshot);
void snapshot_free(struct snapshot *snapshot);

/* `id` may be NULL, for any job. True if the solver had started, and so has a plan to keep. */
bool active_stop(struct active_job *active, const char *id, enum stop_reason reason);

/* Whether some job has been here this long; if so, it gives its id. */
bool active_has_run_for(struct active_job *active, double seconds, char id[JOB_ID_SIZE]);

/* The seconds since the job came here, less those spent fetching. */
double active_time_used(struct active_job *active);

/* Waits while the job is here; true if it still is at the deadline, or cannot be stored. */
bool active_outlasts(struct active_job *active, const char *id, double deadline);

#endif
