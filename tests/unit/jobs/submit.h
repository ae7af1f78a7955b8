/* The steps of a submission in one call, for jobs that need no OSRM. */
#ifndef QVRP_TESTS_JOBS_SUBMIT_H
#define QVRP_TESTS_JOBS_SUBMIT_H

#include "jobs/jobs.h"

static inline enum jobs_result jobs_submit(struct jobs *to, const struct submission *submission,
                                           struct job_view *out, struct faults *why)
{
    struct pending_job *pending = jobs_pending_read(to, submission, why);
    enum jobs_result result = pending ? jobs_pending_commit(pending, out, why) : JOBS_FAULT;
    jobs_pending_free(pending);
    return result;
}

#endif
