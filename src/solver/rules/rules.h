/* The rules of a dispatch day. Measuring a route notes, for each gap between two visits, what comes
 * before it and what comes after, so that putting a stop there is judged without a walk.
 *
 * A vehicle that is late turns its clock back to the end of the window, and the time so gained is
 * the excess (the time warp of Nagata, Bräysy and Dullaert, 2010). Whether a gap keeps the windows,
 * loads and distance is always exact; with several windows at a stop, duration is an estimate until
 * the route is measured again. */
#ifndef QVRP_SOLVER_RULES_RULES_H
#define QVRP_SOLVER_RULES_RULES_H

#include "solver/plan/route.h"

/* Gaps are filed under the stop that follows, and a route's last under its first stop plus the
 * number of stops. So one gap table holds all the routes of a plan. */
struct gap_table {
    struct gap *gaps;
    struct peak *peaks; /* one for each tracked dimension of each gap */
};

/* False without memory; gap_table_free is safe either way. Empty unless the instance is
 * constrained.
 */
bool gap_table_init(struct gap_table *gap_table, const struct instance *instance);
void gap_table_free(struct gap_table *gap_table);

/* route_measure for a constrained route with stops. Without a gap table it may have only one. */
void rules_measure(const struct instance *instance, struct route *route);

struct offer {
    double energy;
    int position; /* 0 for none */
};

/* Where on a measured route with stops the stop adds least energy, if that is below `limit`.
 * `overlooked` is a position to pass over. */
struct offer rules_best_gap(const struct instance *instance, const struct route *route, int stop,
                            const double penalties[EXCESS_KINDS], double limit, int overlooked);

#endif
