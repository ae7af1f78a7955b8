/* Ending a job from outside: cancel and delete. The store decides every race: each change of status
 * is one conditional write, and whoever loses looks again. */
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/log.h"
#include "jobs/scheduler.h"
#include "jobs/service.h"

/* A worker answers a cancel within milliseconds, and gives word if the store refuses its result. */
#define CANCEL_WAIT_SECONDS 10.0
/* Another daemon that takes longer than this is thought dead, and its last checkpoint stands. */
#define REMOTE_WAIT_SECONDS 2.0
#define REMOTE_POLL_MICROSECONDS 5000

/* Follows a write that took the job away from the workers. */
static void withdraw(struct jobs *jobs, const char *id)
{
    slots_stop(&jobs->slots, id, STOP_LOST);
    /* It may have been holding up the queue, waiting to run alone. */
    scheduler_wake(jobs->scheduler);
}

static void copy_state(void *context, const struct job_record *job)
{
    struct job_record *state = context;
    state->status = job->status;
    state->attempt = job->attempt;
}

/* STORE_OK once the job has left the attempt that was running, STORE_NONE if it does not soon. */
static enum store_result ask_other_daemon(struct jobs *jobs, const struct job_record *job,
                                          struct faults *faults)
{
    struct job_record now = *job;
    double deadline = clock_seconds() + REMOTE_WAIT_SECONDS;
    enum store_result result = store_want_cancel(jobs->store, job->id, faults);
    while (result == STORE_OK && now.status == JOB_RUNNING && now.attempt == job->attempt) {
        usleep(REMOTE_POLL_MICROSECONDS);
        result = clock_seconds() > deadline
                     ? STORE_NONE
                     : store_get(jobs->store, job->id, 0, copy_state, &now, faults);
    }
    return result;
}

/* A job with a plan is ended by its worker, who has the best one. Any other is ended here, without
 * waiting for a worker that may be loading it. */
static enum store_result stop_job(struct jobs *jobs, struct job_record *job, struct faults *faults)
{
    struct active_job *active = slots_stop(&jobs->slots, job->id, STOP_CANCEL);
    if (active) {
        if (!active_outlasts(active, job->id, clock_seconds() + CANCEL_WAIT_SECONDS))
            return STORE_OK;
        faults_add(faults, FAULT_UNAVAILABLE, NULL,
                   "the job was told to stop, but its plan is not stored yet");
        return STORE_FAULT;
    }
    enum store_result result = job->status == JOB_RUNNING && store_is_shared(jobs->store)
                                   ? ask_other_daemon(jobs, job, faults)
                                   : STORE_NONE;
    if (result != STORE_NONE)
        return result;
    job->status = JOB_CANCELLED;
    job->finished_at = clock_unix_ms();
    result = store_finish(jobs->store, job, faults);
    if (result == STORE_OK) {
        withdraw(jobs, job->id);
        service_announce(jobs, job->id, JOB_CANCELLED, NULL, NULL);
    }
    return result;
}

enum jobs_result jobs_cancel(struct jobs *jobs, const char *id, struct job_view *out,
                             struct faults *faults)
{
    for (;;) {
        struct job_record job = {.id = id};
        enum store_result found = store_get(jobs->store, id, 0, copy_state, &job, faults);
        if (found != STORE_OK)
            return service_result(found);
        if (job_has_ended(job.status))
            return out ? jobs_get(jobs, id, out, faults) : JOBS_OK;
        if (stop_job(jobs, &job, faults) == STORE_FAULT)
            return JOBS_FAULT;
    }
}

static enum jobs_result announce_erased(struct jobs *jobs, const char *id, enum store_result result)
{
    if (result == STORE_OK) {
        withdraw(jobs, id);
        log_info("job %s deleted", id);
        service_notify(jobs, id, JOB_EVENT_DELETED);
    }
    return service_result(result);
}

enum jobs_result jobs_delete(struct jobs *jobs, const char *id, struct faults *faults)
{
    return announce_erased(jobs, id, store_erase(jobs->store, id, faults));
}

enum jobs_result jobs_delete_if_match(struct jobs *jobs, const char *id, const char *tags,
                                      struct faults *faults)
{
    if (!tags || strcmp(tags, "*") == 0)
        return jobs_delete(jobs, id, faults);
    for (;;) {
        struct job_view job = {0};
        enum jobs_result found = jobs_peek(jobs, id, &job, faults);
        if (found != JOBS_OK)
            return found;
        /* A tag comes with its quotes, so a search finds it in a list. */
        if (!strstr(tags, job.etag))
            return JOBS_CHANGED;
        enum store_result erased = store_erase_version(jobs->store, id, job.version, faults);
        if (erased != STORE_NONE)
            return announce_erased(jobs, id, erased);
    }
}
