/* One attempt at a job, and how it is committed when it ends. */
#ifndef QVRP_JOBS_ATTEMPT_H
#define QVRP_JOBS_ATTEMPT_H

#include "jobs/active_job.h"
#include "jobs/checkpoint.h"

#define RETRY_MICROSECONDS 250000

struct attempt {
    struct jobs *jobs;
    struct active_job *active;
    const char *id;
    char client[STORE_CLIENT_MAX + 1];
    bool still_ours;
    struct buffer body;
    struct buffer roads;
    struct osrm_limits osrm_limits;
    struct buffer warnings; /* JSON */
    struct checkpoint checkpoint;
    struct resumed resumed;
    struct request request;
    struct parameters used;
    struct solution *solution;
    enum stop_reason stop;
    struct faults faults;
};

/* Pauses before a call to the store is made again; false if that is pointless. */
bool attempt_retry(struct attempt *attempt, enum store_result result, struct faults *faults);

/* Adds to the job's warnings. False without memory. */
bool attempt_warn(struct attempt *attempt, const char *sentence);

/* Commits the job as completed, cancelled or failed. It tries for as long as the store is down. */
void attempt_commit(struct attempt *attempt);

#endif
