/* The threads that run the jobs which the scheduler takes. */
#ifndef QVRP_JOBS_WORKERS_H
#define QVRP_JOBS_WORKERS_H

#include "jobs/service.h"

/* NULL with a fault. */
struct workers *workers_start(struct jobs *jobs, struct faults *faults);

/* Drains the scheduler, and waits for the threads. Accepts NULL. */
void workers_close(struct workers *workers);

#endif
