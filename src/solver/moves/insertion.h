/* Finding a removed stop a place. */
#ifndef QVRP_SOLVER_MOVES_INSERTION_H
#define QVRP_SOLVER_MOVES_INSERTION_H

#include "solver/plan/draft.h"

/* Puts the task where it adds the least energy: on a route that the draft has touched, on that of a
 * neighbour, or on a new one. Now and then it blinks and misses a place, so that the same stops do
 * not always go back the same way. False, with nothing changed, if all would add `limit` or more.
 * A pickup stands for its shipment, and a stop of a group for any of them. */
bool insert_cheapest(struct draft *draft, int stop, double limit);

/* Puts it on a new route of this fleet; false if that cannot be. */
bool insert_on_new_route(struct draft *draft, int stop, int fleet);

/* Puts it at any place, whatever that costs or breaks. False if it drew a vehicle that is taken.
 * Not for a detailed instance. */
bool insert_anywhere(struct draft *draft, int stop);

#endif
