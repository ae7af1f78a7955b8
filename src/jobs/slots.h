/* The jobs that run on this daemon: a slot for each thread that runs them. Slots are only ever
 * added, at the head of their list, which therefore needs no lock. */
#ifndef QVRP_JOBS_SLOTS_H
#define QVRP_JOBS_SLOTS_H

#include <stdatomic.h>

#include "jobs/active_job.h"

struct slot {
    struct active_job active; /* first, so that it leads back here */
    struct slot *next;
    /* The scheduler's, under its lock. */
    int workers; /* that its job holds */
    double deadline;
    double release_at;
    bool waiting;
    char client[STORE_CLIENT_MAX + 1]; /* while it is waiting */
};

/* Starts zeroed. */
struct slots {
    _Atomic(struct slot *) first;
};

/* A slot that lasts until slots_free. NULL without memory. One thread adds at a time. */
struct active_job *slots_add(struct slots *slots);

/* No other call may be under way. */
void slots_free(struct slots *slots);

/* As active_snapshot, on whichever slot has the job. */
void slots_snapshot(struct slots *slots, const char *id, unsigned documents,
                    struct snapshot *snapshot);

/* Stops the job's run, or with NULL every run. Returns its slot if the solver had started, else
 * NULL. */
struct active_job *slots_stop(struct slots *slots, const char *id, enum stop_reason reason);

#endif
