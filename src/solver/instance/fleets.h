#ifndef QVRP_SOLVER_INSTANCE_FLEETS_H
#define QVRP_SOLVER_INSTANCE_FLEETS_H

#include "solver/instance/instance.h"

/* Adds a fleet of no vehicles like this one, and returns its number. */
int fleets_add(struct instance *instance, const struct vehicle *vehicle);

/* Turns the fleets in a plan's routes into the problem's vehicles, and sorts by those. Among
 * vehicles that are alike, a re-planned route keeps the one that it had. The plan must have room
 * for one more route for each that is given. False without memory. */
bool fleets_name_vehicles(const struct instance *instance, struct plan *plan);

#endif
