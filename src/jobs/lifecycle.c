/* Opening and closing: the parts start from the store upwards, and stop in the opposite order. */
#include <stdlib.h>

#include "jobs/maintenance.h"
#include "jobs/scheduler.h"
#include "jobs/webhook_sender.h"
#include "jobs/workers.h"

static void on_news(void *context, const char *id, enum store_news news)
{
    static const enum job_event events[] = {
        [NEWS_QUEUED] = JOB_EVENT_PROGRESS,        [NEWS_RUNNING] = JOB_EVENT_STARTED,
        [NEWS_CANCEL_WANTED] = JOB_EVENT_PROGRESS, [NEWS_ENDED] = JOB_EVENT_ENDED,
        [NEWS_DELETED] = JOB_EVENT_DELETED,        [NEWS_MISSED] = JOB_EVENT_UNKNOWN,
    };
    struct jobs *jobs = context;
    if (news == NEWS_CANCEL_WANTED || news == NEWS_ENDED || news == NEWS_DELETED)
        slots_stop(&jobs->slots, id, news == NEWS_CANCEL_WANTED ? STOP_CANCEL : STOP_LOST);
    else
        scheduler_wake(jobs->scheduler);
    service_notify(jobs, id, events[news]);
}

static bool start(struct jobs *jobs, struct faults *faults)
{
    jobs->store = store_open(jobs->config.db, jobs->config.lease, faults);
    if (!jobs->store)
        return false;
    if (jobs->config.webhooks.allowed_count > 0 &&
        !(jobs->sender = webhook_sender_start(jobs->store, &jobs->config.webhooks)))
        return faults_no_memory(faults);
    jobs->scheduler = scheduler_start(jobs->store, &jobs->slots, jobs->config.workers,
                                      jobs->config.max_time_limit);
    if (!jobs->scheduler)
        return faults_no_memory(faults);
    if (!(jobs->workers = workers_start(jobs, faults)))
        return false;
    if (!(jobs->maintenance = maintenance_start(jobs)))
        return faults_no_memory(faults);
    return store_watch(jobs->store, on_news, jobs, faults);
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
    if (start(jobs, faults))
        return jobs;
    jobs_close(jobs);
    return NULL;
}

void jobs_drain(struct jobs *jobs)
{
    atomic_store(&jobs->draining, true);
    scheduler_drain(jobs->scheduler);
}

void jobs_close(struct jobs *jobs)
{
    if (!jobs)
        return;
    atomic_store(&jobs->draining, true);
    if (jobs->store)
        store_watch(jobs->store, NULL, NULL, NULL);
    maintenance_stop(jobs->maintenance);
    workers_close(jobs->workers);
    scheduler_close(jobs->scheduler);
    slots_free(&jobs->slots);
    webhook_sender_close(jobs->sender);
    store_close(jobs->store);
    pthread_mutex_destroy(&jobs->listener_lock);
    free(jobs);
}

bool jobs_ready(struct jobs *jobs, struct faults *faults)
{
    return service_is_open(jobs, faults) && store_writable(jobs->store, faults);
}

bool jobs_are_remote(const struct jobs *jobs)
{
    return store_is_shared(jobs->store);
}
