#include "jobs/keeper.h"

#include <math.h>
#include <stdlib.h>

#include "base/clock.h"
#include "jobs/chore.h"
#include "jobs/pool.h"
#include "jobs/render.h"

/* Other daemons show a job as its last checkpoint has it, so a shared store gets more. */
#define CHECKPOINT_SECONDS 2.0
#define SHARED_CHECKPOINT_SECONDS 1.0
#define MS_PER_DAY 86400e3

struct keeper {
    struct jobs *jobs;
    struct chore chore;
    double next_round;
    double in_touch_since; /* with the database */
};

enum store_result keeper_checkpoint(struct jobs *jobs, struct live *live, const char *id,
                                    enum job_status status, struct faults *faults)
{
    struct glimpse glimpse = {0};
    struct buffer progress = {0};
    struct buffer trace = {0};
    if (!live_look(live, id, DOCUMENT_BIT(DOCUMENT_SOLUTION) | DOCUMENT_BIT(DOCUMENT_TRACE),
                   &glimpse))
        return STORE_NONE;
    struct job_record job = {.id = id, .attempt = glimpse.attempt, .status = status};
    /* Without a plan, or without memory, it only renews the lease. */
    if (!glimpse.failed && glimpse.solution.data && glimpse.trace->count > 0 &&
        render_progress(&glimpse.progress, glimpse.fetching, &progress) &&
        render_trace(glimpse.trace, &trace)) {
        job.parameters = glimpse.parameters.data;
        job.progress = progress.data;
        job.documents[DOCUMENT_SOLUTION] = text_of(&glimpse.solution);
        job.documents[DOCUMENT_TRACE] = text_of(&trace);
    }
    enum store_result result = store_checkpoint(jobs->store, &job, faults);
    if (result == STORE_NONE || job.cancel_wanted)
        live_stop(live, id, result == STORE_NONE ? STOP_LOST : STOP_CANCEL);
    buffer_free(&progress);
    buffer_free(&trace);
    glimpse_free(&glimpse);
    return result;
}

bool keeper_recover(struct jobs *jobs, struct faults *faults)
{
    _Static_assert(STORE_MAX_CRASHES == 3, "the error says three");
    const char *error = "the daemon crashed or was killed during each of this job's three "
                        "attempts; the job may need more memory than the daemon has";
    struct claim lost;
    enum store_result result;
    while ((result = store_recover(jobs->store, error, &lost, faults)) == STORE_OK)
        service_announce(jobs, lost.id, lost.alone ? JOB_FAILED : JOB_QUEUED, "crash", NULL);
    return result == STORE_NONE;
}

static void checkpoint_all(struct keeper *keeper)
{
    struct live *live;
    for (int worker = 0; (live = pool_live(keeper->jobs->pool, worker)); worker++) {
        struct faults ignored = {0};
        char id[JOB_ID_SIZE];
        if (live_has_run_for(live, keeper->chore.pause / 2, id))
            keeper_checkpoint(keeper->jobs, live, id, JOB_RUNNING, &ignored);
    }
}

/* After an outage every lease looks over, so the living first get time to renew theirs. */
static void watch_other_daemons(struct keeper *keeper)
{
    struct jobs *jobs = keeper->jobs;
    struct faults faults = {0};
    double now = clock_seconds();
    if (!store_writable(jobs->store) ||
        (now - keeper->in_touch_since > jobs->config.lease / 2 && !keeper_recover(jobs, &faults)))
        keeper->in_touch_since = now;
    pool_wake(jobs->pool); /* in case a notification was lost */
}

static bool keep(void *context)
{
    struct keeper *keeper = context;
    struct jobs *jobs = keeper->jobs;
    struct faults ignored = {0};
    if (clock_seconds() >= keeper->next_round) {
        keeper->next_round = clock_seconds() + keeper->chore.pause;
        checkpoint_all(keeper);
        if (store_is_shared(jobs->store))
            watch_other_daemons(keeper);
    }
    double days = jobs->config.retention_days;
    return days > 0 && store_expire(jobs->store, clock_unix_ms() - (int64_t)(days * MS_PER_DAY),
                                    &ignored) == STORE_OK;
}

struct keeper *keeper_start(struct jobs *jobs)
{
    struct keeper *keeper = calloc(1, sizeof *keeper);
    if (!keeper)
        return NULL;
    double pause = store_is_shared(jobs->store) ? SHARED_CHECKPOINT_SECONDS : CHECKPOINT_SECONDS;
    keeper->jobs = jobs;
    keeper->in_touch_since = clock_seconds();
    keeper->chore = (struct chore){
        .task = keep, .context = keeper, .pause = fmin(pause, jobs->config.lease / 5)};
    if (chore_start(&keeper->chore, 1))
        return keeper;
    keeper_stop(keeper);
    return NULL;
}

void keeper_stop(struct keeper *keeper)
{
    if (!keeper)
        return;
    chore_stop(&keeper->chore);
    chore_free(&keeper->chore);
    free(keeper);
}
