/* One attempt at one job, on a worker's thread. */
#ifndef QVRP_JOBS_EXECUTE_H
#define QVRP_JOBS_EXECUTE_H

#include "jobs/active_job.h"
#include "jobs/service.h"

/* Loads and solves the job that `active` has begun, and commits its end or puts it back in the
 * queue. It outwaits a store that is down, until a shutdown. */
void execute_job(struct jobs *jobs, struct active_job *active);

#endif
