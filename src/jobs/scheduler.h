/* Which jobs this daemon has taken, and when it takes another. --workers is a count of places: a
 * job holds one for each of its threads, and gives them up while it waits for OSRM. All but
 * scheduler_start and scheduler_close are thread-safe. */
#ifndef QVRP_JOBS_SCHEDULER_H
#define QVRP_JOBS_SCHEDULER_H

#include "jobs/slots.h"

struct scheduler;

/* NULL without memory or a thread. It takes no job before scheduler_open. */
struct scheduler *scheduler_start(struct store *store, struct slots *slots, int workers,
                                  double max_time_limit);
void scheduler_open(struct scheduler *scheduler);

/* Stops every run for a shutdown, and takes no more jobs. */
void scheduler_drain(struct scheduler *scheduler);

/* Accepts NULL. No other call may be under way. */
void scheduler_close(struct scheduler *scheduler);

/* Says that the queue has changed. */
void scheduler_wake(struct scheduler *scheduler);

/* For the threads that run jobs. */

/* Waits for a job, and begins it in the slot; false at a shutdown. */
bool scheduler_take(struct scheduler *scheduler, struct active_job *active);
void scheduler_release(struct scheduler *scheduler, struct active_job *active);

/* The job waits for OSRM from now on, and soon leaves its workers to other jobs. */
void scheduler_begin_wait(struct scheduler *scheduler, struct active_job *active,
                          const char *client);

/* Whether the job has its workers, still or again. */
bool scheduler_end_wait(struct scheduler *scheduler, struct active_job *active);

/* The workers that jobs hold. */
int scheduler_busy(struct scheduler *scheduler);

#endif
