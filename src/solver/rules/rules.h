/* The rules of a route, put together. Each has a file here, with three parts: what it notes
 * along a route, what an insertion does to its totals, and its excess. */
#ifndef QVRP_SOLVER_RULES_RULES_H
#define QVRP_SOLVER_RULES_RULES_H

#include "solver/anneal/penalties.h"
#include "solver/rules/access.h"
#include "solver/rules/gap.h"

/* In spacings: added to any excess of time or distance, so that a tiny one is still worth mending.
 */
#define LEAST_EXCESS 0.3

/* False without memory; gap_table_free is safe either way. Empty unless the instance is
 * constrained. */
bool gap_table_init(struct gap_table *table, const struct instance *instance);
void gap_table_free(struct gap_table *table);

/* route_measure for a constrained route with stops. Without a gap table it may have only one,
 * and must not be detailed. */
void rules_measure(const struct instance *instance, struct route *route);

struct offer {
    double energy;
    int position; /* 0 for none */
};

/* Where on a measured route with stops the stop adds least energy, if that is below `limit`.
 * `overlooked` is a position to pass over. */
struct offer rules_best_gap(const struct instance *instance, const struct route *route, int stop,
                            const struct penalties *penalties, double limit, int overlooked);

#endif
