/* The thread that checkpoints running jobs, which renews their leases; takes back the jobs of
 * daemons that have gone; and removes old ones. */
#ifndef QVRP_JOBS_MAINTENANCE_H
#define QVRP_JOBS_MAINTENANCE_H

#include "jobs/service.h"

/* Queues again what a crash interrupted, and opens the scheduler. If the store takes no writes, the
 * thread does both once it does. NULL without memory or a thread. */
struct maintenance *maintenance_start(struct jobs *jobs);

/* Accepts NULL. */
void maintenance_stop(struct maintenance *maintenance);

#endif
