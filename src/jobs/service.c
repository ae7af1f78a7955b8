#include "jobs/service.h"

#include <stdio.h>

#include "base/log.h"
#include "jobs/webhook_sender.h"

void jobs_listen(struct jobs *jobs, void (*listener)(void *context, const char *id, enum job_event),
                 void *context)
{
    pthread_mutex_lock(&jobs->listener_lock);
    jobs->listener = listener;
    jobs->listener_context = context;
    pthread_mutex_unlock(&jobs->listener_lock);
}

void service_notify(struct jobs *jobs, const char *id, enum job_event event)
{
    pthread_mutex_lock(&jobs->listener_lock);
    if (jobs->listener)
        jobs->listener(jobs->listener_context, id, event);
    pthread_mutex_unlock(&jobs->listener_lock);
}

void service_announce(struct jobs *jobs, const char *id, enum job_status status, const char *why,
                      const char *request_id)
{
    char message[64];
    snprintf(message, sizeof message, "job %s %s", id, job_status_name(status));
    log_event(message, (const struct log_field[]){
                           {"request_id", request_id, false}, {"why", why, false}, {0}});
    jobs->changes[status]++;
    if (job_has_ended(status))
        webhook_sender_wake(jobs->sender);
    service_notify(jobs, id,
                   job_has_ended(status)   ? JOB_EVENT_ENDED
                   : status == JOB_RUNNING ? JOB_EVENT_STARTED
                                           : JOB_EVENT_PROGRESS);
}

bool service_is_open(struct jobs *jobs, struct faults *faults)
{
    return !atomic_load(&jobs->draining) ||
           faults_add(faults, FAULT_UNAVAILABLE, NULL, "the daemon is shutting down");
}

enum jobs_result service_result(enum store_result result)
{
    if (result == STORE_OK)
        return JOBS_OK;
    return result == STORE_NONE ? JOBS_NOT_FOUND : JOBS_FAULT;
}
