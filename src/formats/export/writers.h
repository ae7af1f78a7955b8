/* The writers behind solution_formats that have a file of their own. */
#ifndef QVRP_FORMATS_EXPORT_WRITERS_H
#define QVRP_FORMATS_EXPORT_WRITERS_H

#include "base/buffer.h"
#include "model/solution.h"

typedef bool solution_writer(const struct problem *problem, const struct solution *solution,
                             struct buffer *out, struct faults *faults);

solution_writer write_csv;
solution_writer write_geojson;
solution_writer write_svg;

/* Whether every place has a location; if not, a fault says that this format needs them. */
bool write_needs_locations(const struct problem *problem, const char *format,
                           struct faults *faults);

/* "pickup" or "delivery"; NULL for a plain stop. */
static inline const char *end_name(const struct stop *stop)
{
    return stop->role == ROLE_STOP ? NULL : stop->role == ROLE_PICKUP ? "pickup" : "delivery";
}

/* For either end of a shipment; NULL if it has none. */
static inline const char *shipment_metadata_of(const struct problem *problem,
                                               const struct stop *stop)
{
    return (stop->role == ROLE_DELIVERY ? &problem->stops[stop->partner] : stop)->shipment_metadata;
}

#endif
