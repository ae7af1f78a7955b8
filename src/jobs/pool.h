/* The worker threads. All but pool_start and pool_close are thread-safe. */
#ifndef QVRP_JOBS_POOL_H
#define QVRP_JOBS_POOL_H

#include "jobs/live.h"
#include "jobs/service.h"

struct pool *pool_start(struct jobs *jobs, struct faults *faults);

/* Stops every run for a shutdown, and takes no more jobs. */
void pool_drain(struct pool *pool);

/* Drains, and waits for the threads. */
void pool_close(struct pool *pool);

/* Says that the queue has changed. */
void pool_wake(struct pool *pool);

/* As live_look, on whichever worker has the job. */
void pool_look(struct pool *pool, const char *id, unsigned documents, struct glimpse *glimpse);

/* Stops the job's run. Returns its place if the solver had started, else NULL. */
struct live *pool_stop(struct pool *pool, const char *id, enum stop_reason reason);

/* NULL past the last worker. */
struct live *pool_live(struct pool *pool, int worker);

int pool_busy(struct pool *pool);

#endif
