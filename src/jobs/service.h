/* What the files of this folder share. `listener_lock` guards the listener, and is held while it
 * runs; no other lock is held then. The rest is constant after jobs_open. */
#ifndef QVRP_JOBS_SERVICE_H
#define QVRP_JOBS_SERVICE_H

#include <pthread.h>
#include <stdatomic.h>

#include "jobs/jobs.h"
#include "jobs/slots.h"
#include "store/store.h"

struct jobs {
    struct jobs_config config;
    struct store *store;
    struct slots slots;
    struct scheduler *scheduler;
    struct workers *workers;
    struct maintenance *maintenance;
    struct webhook_sender *sender;         /* NULL without webhooks */
    atomic_long changes[JOB_STATUS_COUNT]; /* to each status, by this daemon */
    atomic_bool draining;
    pthread_mutex_t listener_lock;
    void (*listener)(void *context, const char *id, enum job_event event);
    void *listener_context;
};

void service_notify(struct jobs *jobs, const char *id, enum job_event event);

/* Logs and counts a change of status that this daemon committed, and tells the listener. `why` and
 * `request_id` may be NULL. */
void service_announce(struct jobs *jobs, const char *id, enum job_status status, const char *why,
                      const char *request_id);

/* False, with a fault, once a shutdown has begun. */
bool service_is_open(struct jobs *jobs, struct faults *faults);

/* For the results that any call to the store can give. */
enum jobs_result service_result(enum store_result result);

static inline struct text text_of(const struct buffer *buffer)
{
    return (struct text){buffer->data, buffer->size};
}

#endif
