/* One attempt at a job, and how it is committed when it ends. */
#ifndef QVRP_JOBS_ENDING_H
#define QVRP_JOBS_ENDING_H

#include "jobs/live.h"
#include "jobs/resume.h"

#define RETRY_MICROSECONDS 250000

struct run {
    struct jobs *jobs;
    struct live *live;
    const char *id;
    bool still_ours;
    struct buffer body;
    struct buffer roads;
    struct buffer warnings; /* JSON */
    struct checkpoint checkpoint;
    struct sample resumed;
    struct solution *resumed_plan;
    struct request request;
    struct parameters used;
    struct solution *solution;
    enum stop_reason stop;
    struct faults faults;
};

/* Pauses before a call to the store is made again; false if that is pointless. */
bool ending_retry(struct run *run, enum store_result result, struct faults *faults);

/* Adds to the job's warnings. False without memory. */
bool ending_warn(struct run *run, const char *sentence);

/* Commits the job as completed, cancelled or failed. It tries for as long as the store is down. */
void ending_commit(struct run *run);

#endif
