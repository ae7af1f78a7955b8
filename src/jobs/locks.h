/* Locked stops on OSRM's roads. Loads, skills and service times can be judged with every leg as 0,
 * but windows and limits need the legs of the routes that have locked stops, and no others. */
#ifndef QVRP_JOBS_LOCKS_H
#define QVRP_JOBS_LOCKS_H

#include "formats/request.h"
#include "remote/osrm.h"

/* Matrices with those legs alone, on a copy of the problem that shares all else with it. */
struct lock_roads;

bool locks_need_roads(const struct problem *problem);

/* NULL if OSRM does not give them soon. The problem must outlast them. */
struct lock_roads *locks_fetch_roads(const struct osrm_config *config,
                                     const struct problem *problem, const atomic_bool *cancel);

/* Judges the locked stops as the solver will. */
bool locks_hold_on_roads(const struct lock_roads *roads, const struct parameters *parameters,
                         struct faults *faults);

void locks_free_roads(struct lock_roads *roads);

#endif
