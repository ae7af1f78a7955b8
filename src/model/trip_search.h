/* Which vehicle gets furthest in serving one stop alone. Part of the checker. */
#ifndef QVRP_MODEL_TRIP_SEARCH_H
#define QVRP_MODEL_TRIP_SEARCH_H

#include "model/paths.h"
#include "model/rules/rules.h"
#include "model/vehicle_tree.h"

struct attempt {
    struct trip trip;
    enum obstacle obstacle;
    bool certain;     /* false if vehicles that might get further were left untried */
    bool direct_only; /* true if detours that might have helped were left untried */
};

struct trip_search {
    const struct problem *problem;
    const int *used;
    struct vehicle_tree vehicles;
    struct paths paths;
    int64_t (*lightest)[MAX_DIMENSIONS]; /* for each kind, the least load of its routes */
    int tries_per_stop;
    bool cut_short;
    bool direct_only; /* for the stop at hand */
    int last_vehicle; /* of the attempt before, which is often the answer again */
};

/* For a solution whose routes are done; `used` counts those of each kind of vehicle, and
 * `cut_short` is the plan's. False without memory; trip_search_free is safe either way. */
bool trip_search_init(struct trip_search *trips, const struct problem *problem,
                      const struct solution *solution, const int *used, int left_out,
                      bool cut_short);
void trip_search_free(struct trip_search *trips);

/* The attempt that gets furthest. A lack of memory shows in `paths`. */
struct attempt trip_search_best(struct trip_search *trips, int stop);

#endif
