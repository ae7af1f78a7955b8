/* The fields of a JSON request's depots, vehicles and stops. */
#ifndef QVRP_FORMATS_JSON_ENTRIES_H
#define QVRP_FORMATS_JSON_ENTRIES_H

#include "formats/json/directory.h"
#include "formats/json/value.h"
#include "formats/text/times.h"

/* What the entries have shown so far; the context of every value. */
struct reading {
    struct problem *problem;
    struct directory depots; /* once they are read */
    bool has_location;
    bool has_amounts;
    int index_count;
    struct time_reading times;
};

extern const struct field depot_fields[];
extern const struct field vehicle_fields[];
extern const struct field stop_fields[];

#endif
