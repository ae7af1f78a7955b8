/* A job's dealings with OSRM. The matrices are fetched once and stored, so that a resumed run and
 * every format of its answer rest on the same roads. */
#ifndef QVRP_JOBS_ROADS_H
#define QVRP_JOBS_ROADS_H

#include "jobs/attempt.h"

/* After the request is read. False, with a fault or a reason to stop, if there are no matrices.
 * If the job has lost its workers meanwhile, it gets STOP_NO_WORKER. */
bool roads_load(struct attempt *attempt);

/* After the solver. A plan is good without its geometry, so a failure is only a warning. */
void roads_draw(struct attempt *attempt);

#endif
