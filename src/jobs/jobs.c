/* Opening, closing, and ending a job from outside. The store decides every race: each change of
 * status is one conditional write, and whoever loses looks again. */
#include "jobs/jobs.h"

#include <stdlib.h>

#include "base/clock.h"
#include "base/log.h"
#include "jobs/pool.h"

/* A worker answers a cancel within milliseconds, unless the store will not take its result. */
#define CANCEL_PATIENCE_SECONDS 10.0

static bool recover(struct jobs *jobs, struct faults *faults)
{
    _Static_assert(STORE_MAX_CRASHES == 3, "the error says three");
    const char *error = "the daemon crashed or was killed during each of this job's three "
                        "attempts; the job may need more memory than the daemon has";
    int count = 0;
    if (jobs->store->ops->recover(jobs->store, error, &count, faults) != STORE_OK)
        return false;
    if (count > 0)
        log_warn("jobs that a crash interrupted: %d", count);
    return true;
}

struct jobs *jobs_open(const struct jobs_config *config, struct faults *faults)
{
    struct jobs *jobs = calloc(1, sizeof *jobs);
    if (!jobs) {
        faults_no_memory(faults);
        return NULL;
    }
    json_object_seed(0);
    jobs->config = *config;
    pthread_mutex_init(&jobs->listener_lock, NULL);
    jobs->store = store_open(config->db, faults);
    if (jobs->store && recover(jobs, faults))
        jobs->pool = pool_start(jobs, faults);
    if (jobs->pool)
        return jobs;
    jobs_close(jobs);
    return NULL;
}

void jobs_drain(struct jobs *jobs)
{
    atomic_store(&jobs->draining, true);
    pool_drain(jobs->pool);
}

void jobs_close(struct jobs *jobs)
{
    if (!jobs)
        return;
    atomic_store(&jobs->draining, true);
    pool_close(jobs->pool);
    if (jobs->store)
        jobs->store->ops->close(jobs->store);
    pthread_mutex_destroy(&jobs->listener_lock);
    free(jobs);
}

bool jobs_ready(struct jobs *jobs, struct faults *faults)
{
    if (!service_is_open(jobs, faults))
        return false;
    return jobs->store->ops->writable(jobs->store) ||
           faults_add(faults, FAULT_UNAVAILABLE, NULL, "the database does not take writes");
}

/* Follows a write that took the job away from the workers. */
static void withdraw(struct jobs *jobs, const char *id, enum job_event event)
{
    pool_cancel(jobs->pool, id);
    /* It may have been holding up the queue, waiting to run alone. */
    pool_wake(jobs->pool);
    log_info("job %s %s", id, event == JOB_EVENT_DELETED ? "deleted" : "cancelled");
    service_notify(jobs, id, event);
}

static void copy_state(void *context, const struct job_record *job)
{
    struct job_record *state = context;
    state->status = job->status;
    state->attempt = job->attempt;
}

/* A job with a plan is ended by its worker, who has the best one. Any other is ended here, without
 * waiting for a worker that may be loading it. */
static enum store_result stop_job(struct jobs *jobs, struct job_record *job, struct faults *faults)
{
    struct live *live = pool_cancel(jobs->pool, job->id);
    if (live) {
        if (!live_outlasts(live, job->id, clock_seconds() + CANCEL_PATIENCE_SECONDS))
            return STORE_OK;
        faults_add(faults, FAULT_UNAVAILABLE, NULL,
                   "the job was told to stop, but its plan is not stored yet");
        return STORE_FAULT;
    }
    job->status = JOB_CANCELLED;
    job->finished_at = clock_unix_ms();
    enum store_result result = jobs->store->ops->finish(jobs->store, job, faults);
    if (result == STORE_OK)
        withdraw(jobs, job->id, JOB_EVENT_ENDED);
    return result;
}

enum jobs_result jobs_cancel(struct jobs *jobs, const char *id, struct job_view *out,
                             struct faults *faults)
{
    for (;;) {
        struct job_record job = {.id = id};
        enum store_result found =
            jobs->store->ops->get(jobs->store, id, 0, copy_state, &job, faults);
        if (found != STORE_OK)
            return service_result(found);
        if (job_has_ended(job.status))
            return jobs_get(jobs, id, out, faults);
        if (stop_job(jobs, &job, faults) == STORE_FAULT)
            return JOBS_FAULT;
    }
}

enum jobs_result jobs_delete(struct jobs *jobs, const char *id, struct faults *faults)
{
    enum store_result result = jobs->store->ops->erase(jobs->store, id, faults);
    if (result == STORE_OK)
        withdraw(jobs, id, JOB_EVENT_DELETED);
    return service_result(result);
}
