/* How far the fleet gets in serving one stop alone. Part of the checker. */
#ifndef QVRP_MODEL_TRIP_SEARCH_H
#define QVRP_MODEL_TRIP_SEARCH_H

#include "model/solution.h"
#include "model/vehicle_tree.h"

/* In the order in which they are met. */
enum obstacle {
    OBSTACLE_SKILLS,
    OBSTACLE_CAPACITY,
    OBSTACLE_NO_WAY_THERE,
    OBSTACLE_NO_WAY_BACK,
    OBSTACLE_WINDOW,
    OBSTACLE_SHIFT,
    OBSTACLE_DISTANCE,
    OBSTACLE_DURATION,
    OBSTACLE_NO_DIRECT_ROAD,
    OBSTACLE_IN_USE,
    OBSTACLE_NONE,
};

/* A vehicle's trip to one stop. */
struct attempt {
    enum obstacle obstacle;
    bool certain; /* false if vehicles that might get further were left untried */
    struct solution_route route;
    struct solution_visit visit;
};

struct trip_search {
    const struct problem *problem;
    const int *used;
    struct vehicle_tree vehicles;
    int64_t (*lightest)[MAX_DIMENSIONS]; /* for each kind, the least load of its routes */
    bool **connected; /* by depot and direction, then stop: some path of roads joins the two */
    int *order;       /* scratch */
    int tries_per_stop;
    int last_vehicle; /* of the attempt before, which is often the answer again */
    bool out_of_memory;
};

/* For a solution whose routes are done; `used` counts those of each kind of vehicle. False without
 * memory; trip_search_free is safe either way. */
bool trip_search_init(struct trip_search *trips, const struct problem *problem,
                      const struct solution *solution, const int *used, int left_out);
void trip_search_free(struct trip_search *trips);

/* The attempt that gets furthest. Its route's `visits` is not set. */
struct attempt best_attempt(struct trip_search *trips, int stop);

/* The larger of a stop's demand and pickup. */
int64_t stop_peak_load(const struct stop *stop, int dimension);

/* The first dimension in which the stop does not fit in the empty vehicle, or -1. */
int stop_overflow(const struct problem *problem, const struct vehicle *vehicle,
                  const struct stop *stop);

#endif
