/* Relations between stops. They reach across routes, so they are kept by the draft, and never
 * broken at a penalty. */
#ifndef QVRP_SOLVER_RULES_RELATIONS_H
#define QVRP_SOLVER_RULES_RELATIONS_H

#include "solver/plan/draft.h"
#include "solver/rules/estimate.h"

/* Notes where the stops of the draft's routes are. The next two need that to be up to date. */
void relations_locate(struct draft *draft);

/* Narrows the positions that the stop may get on the route in this slot, which is NONE for a new
 * route. False if it may not be there at all. */
bool relations_allow(const struct draft *draft, int stop, int slot, struct range *range);

/* The slot of a stop that this one must share a route with, or NONE. */
int relations_slot_for(const struct draft *draft, int stop);

/* Whether the stops of the draft's routes keep theirs. */
bool relations_hold(struct draft *draft);

#endif
