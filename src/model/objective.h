/* The parts of a plan's cost that belong to no one route. Part of the checker. */
#ifndef QVRP_MODEL_OBJECTIVE_H
#define QVRP_MODEL_OBJECTIVE_H

#include "model/rules/rule.h"

/* These are for a check that has been through the rules. */

/* Whether the stop is one for `unassigned`: of a shipment its pickup, and of a group every member
 * if none is served. */
bool objective_leaves_out(const struct check *check, int stop);

/* Whether a plan may leave it out at a price, and at which. A group goes as one. */
bool objective_is_optional(const struct check *check, int stop, double *penalty);

/* Gives the solution its `penalties` and `changed`, and adds to its cost. */
void objective_add(struct check *check);

#endif
