#include "jobs/service.h"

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
