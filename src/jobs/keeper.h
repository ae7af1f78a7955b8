/* The thread that checkpoints running jobs, which renews their leases; takes back the jobs of
 * daemons that have gone; and removes old ones. */
#ifndef QVRP_JOBS_KEEPER_H
#define QVRP_JOBS_KEEPER_H

#include "jobs/live.h"
#include "jobs/service.h"

/* NULL without memory or a thread. keeper_stop accepts NULL. */
struct keeper *keeper_start(struct jobs *jobs);
void keeper_stop(struct keeper *keeper);

/* Queues again, or fails, every job whose lease is over. */
bool keeper_recover(struct jobs *jobs, struct faults *faults);

/* Stores what the worker shows of this job, and leaves it running or queues it again. It stops a
 * run that has lost its job, or whose cancel is wanted. */
enum store_result keeper_checkpoint(struct jobs *jobs, struct live *live, const char *id,
                                    enum job_status status, struct faults *faults);

#endif
