/* Insertion in a detailed instance. Routes bid for a task by estimates; where those may be wrong,
 * the best few bids are measured before one is taken. */
#ifndef QVRP_SOLVER_MOVES_BIDS_H
#define QVRP_SOLVER_MOVES_BIDS_H

#include "solver/plan/draft.h"
#include "solver/rules/estimate.h"

void bids_begin(struct draft *draft, struct shortlist *shortlist, double limit);

/* Those of a measured route with stops. Returns the shortlist's bound. */
double bids_on_route(struct draft *draft, struct shortlist *shortlist, int stop,
                     const struct route *route, int slot);

/* That of an empty route; its slot is NONE if it is a new one. */
void bids_alone(struct draft *draft, struct shortlist *shortlist, int stop, int fleet, int slot);

/* A route that the stop has reason to be on, near or not; or NONE. */
int bids_home_slot(const struct draft *draft, int stop);

/* Carries out the best bid below the limit, and returns its stop; or NONE. */
int bids_take_best(struct draft *draft, struct shortlist *shortlist, double limit);

#endif
