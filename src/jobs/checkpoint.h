/* Saving a running job, and going on from what was saved. */
#ifndef QVRP_JOBS_CHECKPOINT_H
#define QVRP_JOBS_CHECKPOINT_H

#include "jobs/active_job.h"
#include "jobs/service.h"
#include "solver/solver.h"

/* Stores what the worker shows of this job, and leaves it running or queues it again. It stops a
 * run that has lost its job, or whose cancel is wanted. */
enum store_result checkpoint_save(struct store *store, struct active_job *active, const char *id,
                                  enum job_status status, struct faults *faults);

/* A job's stored texts; `progress` is empty if it has had no checkpoint. Starts zeroed. */
struct checkpoint {
    struct buffer parameters;
    struct buffer progress;
    struct buffer solution;
};

void checkpoint_copy(struct checkpoint *checkpoint, const struct job_record *job);
void checkpoint_free(struct checkpoint *checkpoint);

/* If the run had a time limit, makes the request go on from its plan with its parameters, and gives
 * how far it was and that plan, checked again. One bound only by steps restarts, so that it stays
 * repeatable, and `plan` stays NULL. False with a fault. */
bool checkpoint_resume(const struct checkpoint *checkpoint, struct request *request,
                       struct sample *progress, struct solution **plan, struct faults *faults);

#endif
