/* `lock` serves only the wait between rounds. */
#include "jobs/maintenance.h"

#include <math.h>
#include <stdlib.h>

#include "base/clock.h"
#include "base/log.h"
#include "base/wait.h"
#include "jobs/checkpoint.h"
#include "jobs/scheduler.h"

/* Other daemons show a job as its last checkpoint has it, so a shared store gets more. */
#define CHECKPOINT_SECONDS 2.0
#define SHARED_CHECKPOINT_SECONDS 1.0
#define SECONDS_PER_DAY 86400

struct maintenance {
    struct jobs *jobs;
    double period;
    bool recovered;        /* from this daemon's own last crash */
    double in_touch_since; /* with the database */
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t stopped;
    atomic_bool stopping;
};

/* Queues again, or fails, every job whose lease is over. */
static bool recover(struct jobs *jobs, struct faults *faults)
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

/* In a store of its own every running job counts as lost, so this must come before any claim. */
static void recover_own(struct maintenance *maintenance, struct faults *faults)
{
    struct jobs *jobs = maintenance->jobs;
    maintenance->recovered = store_is_shared(jobs->store) || recover(jobs, faults);
    if (maintenance->recovered)
        scheduler_open(jobs->scheduler);
}

static void checkpoint_all(struct maintenance *maintenance)
{
    struct jobs *jobs = maintenance->jobs;
    for (struct slot *slot = jobs->slots.first; slot; slot = slot->next) {
        struct active_job *active = &slot->active;
        struct faults ignored = {0};
        char id[JOB_ID_SIZE];
        if (active_has_run_for(active, maintenance->period / 2, id))
            checkpoint_save(jobs->store, active, id, JOB_RUNNING, &ignored);
    }
}

/* After an outage every lease looks over, so the living first get time to renew theirs. */
static void watch_other_daemons(struct maintenance *maintenance)
{
    struct jobs *jobs = maintenance->jobs;
    struct faults faults = {0};
    double now = clock_seconds();
    if (!store_writable(jobs->store, &faults) ||
        (now - maintenance->in_touch_since > jobs->config.lease / 2 && !recover(jobs, &faults)))
        maintenance->in_touch_since = now;
    scheduler_wake(jobs->scheduler); /* in case a notification was lost */
}

/* Batch after batch, but never so long that a lease could run out. */
static void expire(struct maintenance *maintenance, double until)
{
    struct jobs *jobs = maintenance->jobs;
    struct faults ignored = {0};
    double age = jobs->config.retention_days * SECONDS_PER_DAY;
    while (age > 0 && store_expire(jobs->store, age, &ignored) == STORE_OK &&
           !maintenance->stopping && clock_seconds() < until)
        continue;
}

static void *maintain(void *argument)
{
    struct maintenance *maintenance = argument;
    pthread_setname_np(pthread_self(), "qvrp-maintain");
    while (!maintenance->stopping) {
        struct faults ignored = {0};
        double next_round = clock_seconds() + maintenance->period;
        if (!maintenance->recovered)
            recover_own(maintenance, &ignored);
        checkpoint_all(maintenance);
        if (store_is_shared(maintenance->jobs->store))
            watch_other_daemons(maintenance);
        expire(maintenance, next_round);
        pthread_mutex_lock(&maintenance->lock);
        while (!maintenance->stopping &&
               wait_until(&maintenance->stopped, &maintenance->lock, next_round))
            continue;
        pthread_mutex_unlock(&maintenance->lock);
    }
    return NULL;
}

static void destroy(struct maintenance *maintenance)
{
    pthread_cond_destroy(&maintenance->stopped);
    pthread_mutex_destroy(&maintenance->lock);
    free(maintenance);
}

struct maintenance *maintenance_start(struct jobs *jobs)
{
    struct faults faults = {0};
    struct maintenance *maintenance = calloc(1, sizeof *maintenance);
    if (!maintenance)
        return NULL;
    double period = store_is_shared(jobs->store) ? SHARED_CHECKPOINT_SECONDS : CHECKPOINT_SECONDS;
    maintenance->jobs = jobs;
    maintenance->period = fmin(period, jobs->config.lease / 5);
    maintenance->in_touch_since = clock_seconds();
    pthread_mutex_init(&maintenance->lock, NULL);
    wait_init(&maintenance->stopped);
    recover_own(maintenance, &faults);
    if (!maintenance->recovered)
        log_warn("no job starts until the database takes writes: %s", faults.list[0].detail);
    if (pthread_create(&maintenance->thread, NULL, maintain, maintenance) == 0)
        return maintenance;
    destroy(maintenance);
    return NULL;
}

void maintenance_stop(struct maintenance *maintenance)
{
    if (!maintenance)
        return;
    pthread_mutex_lock(&maintenance->lock);
    maintenance->stopping = true;
    pthread_cond_signal(&maintenance->stopped);
    pthread_mutex_unlock(&maintenance->lock);
    pthread_join(maintenance->thread, NULL);
    destroy(maintenance);
}
