/* What a submission and an evaluation share: from a body to a request that stands alone. */
#ifndef QVRP_JOBS_INTAKE_H
#define QVRP_JOBS_INTAKE_H

#include "jobs/service.h"

/* Reads the request, and turns its start_from into routes. On success the caller frees it. */
bool intake_read(struct jobs *jobs, const struct submission *submission, bool for_evaluation,
                 struct request *request, struct faults *faults);

#endif
