/* The thread that checkpoints running jobs, which renews their leases; takes back the jobs of
 * daemons that have gone; and removes old ones. */
#ifndef QVRP_JOBS_MAINTENANCE_H
#define QVRP_JOBS_MAINTENANCE_H

#include "jobs/service.h"

/* NULL without memory or a thread. maintenance_stop accepts NULL. */
struct maintenance *maintenance_start(struct jobs *jobs);
void maintenance_stop(struct maintenance *maintenance);

/* Queues again, or fails, every job whose lease is over. */
bool maintenance_recover(struct jobs *jobs, struct faults *faults);

#endif
