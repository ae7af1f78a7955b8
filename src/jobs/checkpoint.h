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

/* A job's stored texts; `solution` is empty if it has had no plan. Starts zeroed. */
struct checkpoint {
    struct buffer parameters;
    struct buffer progress;
    struct buffer solution;
    struct buffer trace;
};

/* What a run goes on from. Starts zeroed, and its owner frees the pointers. */
struct resumed {
    struct sample progress;
    struct solution *plan; /* checked again */
    struct trace *trace;
};

void checkpoint_copy(struct checkpoint *checkpoint, const struct job_record *job);
void checkpoint_free(struct checkpoint *checkpoint);

/* The seconds that earlier attempts spent on OSRM, or NAN. */
double checkpoint_fetching(const struct checkpoint *checkpoint);

/* If the run had a time limit, makes the request go on from its plan with its parameters, and fills
 * in `resumed`. One bound only by steps restarts, to stay repeatable. False with a fault. */
bool checkpoint_resume(const struct checkpoint *checkpoint, struct request *request,
                       struct resumed *resumed, struct faults *faults);

#endif
