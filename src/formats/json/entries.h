/* The fields of a JSON request's depots, vehicles and stops. */
#ifndef QVRP_FORMATS_JSON_ENTRIES_H
#define QVRP_FORMATS_JSON_ENTRIES_H

#include "formats/json/field_types.h"

extern const struct field depot_fields[];
extern const struct field vehicle_fields[];
extern const struct field stop_fields[];

#endif
