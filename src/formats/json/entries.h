/* The fields of a JSON request's entries. Each kind has a table that drives both its reading and
 * its writing, so a new field is a new row. */
#ifndef QVRP_FORMATS_JSON_ENTRIES_H
#define QVRP_FORMATS_JSON_ENTRIES_H

#include "formats/json/field_types.h"

extern const struct field depot_fields[];
extern const struct field vehicle_fields[];
extern const struct field stop_fields[];
/* Its struct is the pickup, whose `partner` is set. */
extern const struct field shipment_fields[];
extern const struct field objective_fields[];

/* "pickup" and "delivery", by enum stop_role; NULL for a plain stop. */
extern const char *const role_names[ROLE_DELIVERY + 1];

/* Gives a delivery what it shares with its pickup, once that is read. False without memory. */
bool shipment_complete(struct problem *problem, struct stop *pickup);

/* Into a problem whose stops have been read. */
bool read_relations(const struct value *list, struct problem *problem);
void write_relations(struct buffer *out, const struct problem *problem);

#endif
