/* What read_vrplib.c, which reads the nodes, shares with the readers of the fleet. */
#ifndef QVRP_FORMATS_VRPLIB_VRPLIB_READING_H
#define QVRP_FORMATS_VRPLIB_VRPLIB_READING_H

#include "formats/readers.h"
#include "formats/vrplib/tsplib.h"
#include "formats/vrplib/vrplib.h"

struct vrplib_reading {
    struct vrplib_file file;
    const struct overrides *overrides;
    bool is_tsp;
    int size;
    int depot_count;
    int *entries; /* for each node: its index among the stops, or -1 less that among the depots */
    struct window *hours; /* of each depot */
    enum weight_type weights;
    struct problem *problem;
    int *lines;                  /* for each node section, each node's line */
    struct vrplib_part *allowed; /* for each vehicle, its row of allowed clients */
};

/* How many entries the problem's list of vehicles needs; 0 after a fault. */
int vrplib_count_vehicles(const struct vrplib_reading *r);

/* After the nodes. Vehicles in a row that are alike become one kind, named by the first's number.
 */
void vrplib_read_fleet(const struct vrplib_reading *r);

/* Turns `allowed` into skills, while the problem still has an entry for each vehicle. */
void vrplib_read_allowed(const struct vrplib_reading *r);

#endif
