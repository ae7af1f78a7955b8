/* CVRPLIB's .sol files. Places count from 0, the depots first. With several kinds of vehicle, route
 * k is the k-th vehicle of the whole fleet, so an unused one has an empty route. A depot within
 * a route is a reload. Where all stops are shipments whose ids are their ends' numbers, as in
 * "3-75", those numbers are used; they last through JSON, as the order of a file's rows does not.
 */
#ifndef QVRP_FORMATS_VRPLIB_SOL_H
#define QVRP_FORMATS_VRPLIB_SOL_H

#include "formats/text/text.h"
#include "model/solution.h"

/* Also reads the layouts of the shipment sets and of the min-max set. NULL after a fault. */
struct plan *sol_read(const struct problem *problem, struct span text, struct faults *faults);

bool sol_write(const struct problem *problem, const struct solution *solution, struct buffer *out,
               struct faults *faults);

#endif
