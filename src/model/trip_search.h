/* Which vehicle gets furthest in serving one stop or shipment alone. Part of the checker. */
#ifndef QVRP_MODEL_TRIP_SEARCH_H
#define QVRP_MODEL_TRIP_SEARCH_H

#include "model/paths.h"
#include "model/rules/rules.h"
#include "model/trial.h"
#include "model/vehicle_tree.h"

struct attempt {
    struct trip trip;
    enum obstacle obstacle;
    bool certain;     /* false if vehicles that might get further were left untried */
    bool direct_only; /* true if detours that might have helped were left untried */
};

struct trip_search {
    const struct problem *problem;
    struct availability *fleet; /* by kind */
    struct vehicle_tree vehicles;
    struct paths paths;
    int64_t (*lightest)[MAX_DIMENSIONS]; /* for each kind, the least load of its routes */
    int tries_per_stop;
    struct trial trial; /* for what only a timetable shows; its work is what all stops share */
    /* For the stop at hand. */
    bool direct_only;
    bool untried;
    int last_vehicle; /* of the attempt before, which is often the answer again */
};

/* For a check whose solution lists the stops that it leaves out. False without memory;
 * trip_search_free is safe either way. */
bool trip_search_init(struct trip_search *trips, const struct check *check);
void trip_search_free(struct trip_search *trips);

/* The attempt that gets furthest, or with `any_will_do` the first that no rule forbids. A pickup
 * stands for its shipment. A lack of memory shows in `paths` and `trial`. */
struct attempt trip_search_best(struct trip_search *trips, int stop, bool any_will_do);

/* For an attempt that a rule forbids, or OBSTACLE_IN_USE. False without memory. */
bool trip_search_explain(struct trip_search *trips, const struct attempt *best,
                         struct unassigned *entry);

#endif
