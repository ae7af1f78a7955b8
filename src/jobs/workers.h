/* The worker threads. All but workers_start and workers_close are thread-safe. */
#ifndef QVRP_JOBS_WORKERS_H
#define QVRP_JOBS_WORKERS_H

#include "jobs/active_job.h"
#include "jobs/service.h"

struct workers *workers_start(struct jobs *jobs, struct faults *faults);

/* Stops every run for a shutdown, and takes no more jobs. */
void workers_drain(struct workers *workers);

/* Drains, and waits for the threads. */
void workers_close(struct workers *workers);

/* Says that the queue has changed. */
void workers_wake(struct workers *workers);

/* As active_snapshot, on whichever worker has the job. */
void workers_look(struct workers *workers, const char *id, unsigned documents,
                  struct snapshot *snapshot);

/* Stops the job's run. Returns its place if the solver had started, else NULL. */
struct active_job *workers_stop(struct workers *workers, const char *id, enum stop_reason reason);

/* NULL past the last worker. */
struct active_job *workers_job(struct workers *workers, int worker);

int workers_busy(struct workers *workers);

#endif
