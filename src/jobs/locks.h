/* Locked stops on OSRM's roads. Loads, skills and service times can be judged with every leg as 0,
 * but windows and limits need the legs of the routes that have locked stops, and no others. */
#ifndef QVRP_JOBS_LOCKS_H
#define QVRP_JOBS_LOCKS_H

#include "formats/request.h"
#include "remote/osrm.h"

bool locks_need_roads(const struct problem *problem);

/* Gives the problem matrices with those legs alone. False if OSRM does not give them soon. */
bool locks_fetch_roads(const struct osrm_config *config, struct problem *problem,
                       const atomic_bool *cancel);

/* Judges the locked stops as the solver will, and drops the matrices again. */
bool locks_hold_on_roads(struct request *request, struct faults *faults);

#endif
