/* One attempt at one job, on a worker's thread. */
#ifndef QVRP_JOBS_RUN_H
#define QVRP_JOBS_RUN_H

#include "jobs/live.h"
#include "jobs/service.h"

/* Loads and solves the job that `live` has begun, and commits its end or puts it back in the queue.
 * It outwaits a store that is down, until a shutdown. */
void run_job(struct jobs *jobs, struct live *live);

#endif
