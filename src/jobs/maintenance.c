#include "jobs/maintenance.h"

#include <math.h>
#include <stdlib.h>

#include "base/clock.h"
#include "jobs/checkpoint.h"
#include "jobs/periodic.h"
#include "jobs/workers.h"

/* Other daemons show a job as its last checkpoint has it, so a shared store gets more. */
#define CHECKPOINT_SECONDS 2.0
#define SHARED_CHECKPOINT_SECONDS 1.0
#define MS_PER_DAY 86400e3

struct maintenance {
    struct jobs *jobs;
    struct periodic periodic;
    double next_round;
    double in_touch_since; /* with the database */
};

bool maintenance_recover(struct jobs *jobs, struct faults *faults)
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

static void checkpoint_all(struct maintenance *maintenance)
{
    struct active_job *active;
    for (int worker = 0; (active = workers_job(maintenance->jobs->workers, worker)); worker++) {
        struct faults ignored = {0};
        char id[JOB_ID_SIZE];
        if (active_has_run_for(active, maintenance->periodic.pause / 2, id))
            checkpoint_save(maintenance->jobs->store, active, id, JOB_RUNNING, &ignored);
    }
}

/* After an outage every lease looks over, so the living first get time to renew theirs. */
static void watch_other_daemons(struct maintenance *maintenance)
{
    struct jobs *jobs = maintenance->jobs;
    struct faults faults = {0};
    double now = clock_seconds();
    if (!store_writable(jobs->store) ||
        (now - maintenance->in_touch_since > jobs->config.lease / 2 &&
         !maintenance_recover(jobs, &faults)))
        maintenance->in_touch_since = now;
    workers_wake(jobs->workers); /* in case a notification was lost */
}

static bool keep(void *context)
{
    struct maintenance *maintenance = context;
    struct jobs *jobs = maintenance->jobs;
    struct faults ignored = {0};
    if (clock_seconds() >= maintenance->next_round) {
        maintenance->next_round = clock_seconds() + maintenance->periodic.pause;
        checkpoint_all(maintenance);
        if (store_is_shared(jobs->store))
            watch_other_daemons(maintenance);
    }
    double days = jobs->config.retention_days;
    return days > 0 && store_expire(jobs->store, clock_unix_ms() - (int64_t)(days * MS_PER_DAY),
                                    &ignored) == STORE_OK;
}

struct maintenance *maintenance_start(struct jobs *jobs)
{
    struct maintenance *maintenance = calloc(1, sizeof *maintenance);
    if (!maintenance)
        return NULL;
    double pause = store_is_shared(jobs->store) ? SHARED_CHECKPOINT_SECONDS : CHECKPOINT_SECONDS;
    maintenance->jobs = jobs;
    maintenance->in_touch_since = clock_seconds();
    maintenance->periodic = (struct periodic){
        .task = keep, .context = maintenance, .pause = fmin(pause, jobs->config.lease / 5)};
    if (periodic_start(&maintenance->periodic, 1))
        return maintenance;
    maintenance_stop(maintenance);
    return NULL;
}

void maintenance_stop(struct maintenance *maintenance)
{
    if (!maintenance)
        return;
    periodic_stop(&maintenance->periodic);
    periodic_free(&maintenance->periodic);
    free(maintenance);
}
