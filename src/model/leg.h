/* The definition of travel between two places. Simple rather than fast: the checker relies on it,
 * and the solver's quicker code is tested against it. */
#ifndef QVRP_MODEL_LEG_H
#define QVRP_MODEL_LEG_H

#include "model/problem.h"

#define EARTH_RADIUS_METRES 6371008.8

/* Both are INFINITY where any of the matrices has no road. */
struct leg {
    double distance;
    double duration;
};

struct leg leg_between(const struct travel *travel, const struct place *from,
                       const struct place *to);

double tsplib_distance(enum tsplib_formula formula, struct location from, struct location to);

#endif
