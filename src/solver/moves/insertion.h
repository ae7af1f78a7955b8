/* Finding a removed stop a place. */
#ifndef QVRP_SOLVER_MOVES_INSERTION_H
#define QVRP_SOLVER_MOVES_INSERTION_H

#include "solver/plan/draft.h"

/* Puts the stop where it adds the least energy: on a route that the draft has touched, on that of a
 * neighbour, or on a new one. Now and then it blinks and misses a place, so that the same stops do
 * not always go back the same way. False, with nothing changed, if all would add `limit` or more.
 */
bool insert_cheapest(struct draft *draft, int stop, double limit);

/* Puts it at any place, whatever that costs or breaks. False if it drew a vehicle that is taken. */
bool insert_anywhere(struct draft *draft, int stop);

#endif
