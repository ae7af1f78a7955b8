/* What the files of Li and Lim and of Sartori and Buriol share: a row for each node, the depot
 * first, in which a pickup and its delivery name each other. Fewer vehicles come first. */
#ifndef QVRP_FORMATS_VRPLIB_PDPTW_H
#define QVRP_FORMATS_VRPLIB_PDPTW_H

#include "formats/readers.h"
#include "formats/vrplib/vrplib.h"

struct pdptw_table {
    const struct vrplib_file *file;
    const struct overrides *overrides;
    struct vrplib_rows rows; /* before the depot's */
    int size;                /* how many there are; at least 1 */
    bool on_roads;           /* rows have lat and lon, and a matrix follows */
    int fleet_line;
};

/* The depot, the shipments and one kind of vehicle with its shift; NULL after a fault. A shipment's
 * id is its two node numbers, as in "3-75", which is how a .sol file finds them again. */
struct problem *pdptw_read_nodes(const struct pdptw_table *table);

/* Once the fleet and the travel are read: applies the settings, gives the vehicle a fixed cost that
 * no saving of distance outweighs, and validates. No leg is longer than `longest_leg`. */
void pdptw_finish(const struct pdptw_table *table, struct problem *problem, double longest_leg);

#endif
