/* The cheapest order of one set of stops for one fleet, by depth-first branch and bound.
 *
 * Only route_measure judges a whole route. Where it asks more than the bounds foresee, a better
 * start can have a worse end: with several windows, being early may mean a longer day. So a label
 * prunes those that it dominates only once the bounds alone have refuted all that can follow it. */
#ifndef QVRP_SOLVER_EXACT_ORDERING_H
#define QVRP_SOLVER_EXACT_ORDERING_H

#include "solver/exact/bounds.h"

struct order {
    uint8_t length;
    uint8_t stops[EXACT_MAX_STOPS];
};

struct refuted_label {
    struct label label;
    int state; /* its last stop and the rest */
    int next;  /* with the same state, or 0 */
};

struct ordering {
    const struct bounds *bounds;
    struct gap_table gap_table;
    struct visit visits[EXACT_MAX_STOPS + 2];
    struct route route;
    stop_set set;
    struct order path;
    struct order best;
    double best_cost;
    struct refuted_label *refuted; /* from 1 */
    int refuted_count;
    int refuted_room;
    int *first_refuted; /* for each state */
};

/* False without memory; ordering_free is safe either way. */
bool ordering_init(struct ordering *ordering, const struct bounds *bounds);
void ordering_free(struct ordering *ordering);

/* The least cost below `cutoff` and its order, or INFINITY. The set must have a finite bound for
 * the bounds' fleet. If the budget runs out, it is the least found by then. */
double ordering_search(struct ordering *ordering, stop_set set, double cutoff, struct order *order);

/* Valid until the next call. */
const struct route *ordering_measure(struct ordering *ordering, int fleet,
                                     const struct order *order);

#endif
