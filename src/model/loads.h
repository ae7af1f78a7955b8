/* What is on board along a route. */
#ifndef QVRP_MODEL_LOADS_H
#define QVRP_MODEL_LOADS_H

#include "model/drive.h"

/* Fills in the loads of the route that the driver is preparing. */
void loads_carry(const struct driver *driver, struct solution_route *route);

#endif
