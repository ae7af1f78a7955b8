/* What the readers of a VRPLIB file's outline, nodes and fleet share. */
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

struct place *vrplib_place(const struct vrplib_reading *r, int node);

/* Whether each section of nodes is as long as DIMENSION says. */
bool vrplib_count_nodes(const struct vrplib_reading *r);
void vrplib_read_nodes(struct vrplib_reading *r);

/* After the nodes. */
void vrplib_read_groups(const struct vrplib_reading *r);

/* The line behind a pointer to a stop or a depot. */
int vrplib_line_of_node(const struct vrplib_reading *r, const char *pointer);

/* How many entries the problem's list of vehicles needs; 0 after a fault. */
int vrplib_count_vehicles(const struct vrplib_reading *r);

/* After the nodes. Vehicles in a row that are alike become one kind, named by the first's number.
 */
void vrplib_read_fleet(const struct vrplib_reading *r);

/* Turns `allowed` into skills, while the problem still has an entry for each vehicle. */
void vrplib_read_allowed(const struct vrplib_reading *r);

#endif
