/* What a ruin does for shipments, reloads, relations and insert_only. */
#ifndef QVRP_SOLVER_MOVES_RUIN_DETAILS_H
#define QVRP_SOLVER_MOVES_RUIN_DETAILS_H

#include "solver/plan/draft.h"

/* draft_cut, but it spares the stops that insert_only keeps, and sometimes drops or adds a reload.
 */
void ruin_cut_detailed(struct draft *draft, struct route *route, int first, int count);

/* For a stop whose route the draft has: finds its position there, unless its trip has been cut. */
bool ruin_find_in_whole_trip(const struct draft *draft, int stop, struct placement *placement);

/* After all cuts: takes out the stops that belong with those removed, leaves one removed stop for
 * each task, and measures the routes. */
void ruin_complete(struct draft *draft);

#endif
