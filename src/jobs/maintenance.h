/* The thread that checkpoints running jobs, which renews their leases; takes back the jobs of
 * daemons that have gone; and removes old ones. */
#ifndef QVRP_JOBS_MAINTENANCE_H
#define QVRP_JOBS_MAINTENANCE_H

#include "jobs/active_job.h"
#include "jobs/service.h"

/* NULL without memory or a thread. maintenance_stop accepts NULL. */
struct maintenance *maintenance_start(struct jobs *jobs);
void maintenance_stop(struct maintenance *maintenance);

/* Queues again, or fails, every job whose lease is over. */
bool maintenance_recover(struct jobs *jobs, struct faults *faults);

/* Stores what the worker shows of this job, and leaves it running or queues it again. It stops a
 * run that has lost its job, or whose cancel is wanted. */
enum store_result maintenance_checkpoint(struct jobs *jobs, struct active_job *active,
                                         const char *id, enum job_status status,
                                         struct faults *faults);

#endif
