/* Why a plan leaves a stop out. Part of the checker. */
#ifndef QVRP_MODEL_REASONS_H
#define QVRP_MODEL_REASONS_H

#include "model/solution.h"

/* Fills in the unassigned stops of a solution whose routes are done. `served` is by stop; `used`
 * counts the routes of each kind of vehicle; `cut_short` is the plan's. False without memory. */
bool reasons_explain(const struct problem *problem, const bool *served, const int *used,
                     bool cut_short, struct solution *solution);

#endif
