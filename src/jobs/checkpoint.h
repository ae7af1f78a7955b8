/* Going on from a checkpoint. */
#ifndef QVRP_JOBS_CHECKPOINT_H
#define QVRP_JOBS_CHECKPOINT_H

#include "jobs/service.h"
#include "solver/solver.h"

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
