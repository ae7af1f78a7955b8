/* A request's `travel` and `profiles`, and the rows that its places have in their matrices. */
#ifndef QVRP_FORMATS_JSON_TRAVEL_H
#define QVRP_FORMATS_JSON_TRAVEL_H

#include "formats/json/value.h"
#include "model/problem.h"

/* What a request without `travel` gets, once its places have been read. */
struct travel travel_default(const struct problem *problem);

/* One such object, which may be absent, for a problem whose places have been read. */
bool read_travel(const struct value *value, const struct problem *problem, struct travel *travel);
void write_travel(struct buffer *out, const char *key, const struct travel *travel);

/* Vehicles name profiles, so the names are read before them, and the rest after the places. */
bool read_profile_names(const struct value *profiles, struct problem *problem);
bool read_profiles(const struct value *profiles, struct problem *problem);

/* The index of the profile with this name, or -1. */
int profile_named(const struct problem *problem, const char *name);

/* Writes `profiles` and `travel`. */
void write_travels(struct buffer *out, const struct problem *problem);

/* The members of a request that bear on its rows. Any may be absent. */
struct row_sources {
    const struct value *depots, *stops, *shipments, *travel, *profiles;
    int index_count; /* of the places that name their row */
};

/* Rows are named by every place or by none; in the second case there is one for each place. */
bool rows_check(const struct row_sources *sources, const struct problem *problem);

/* Whether the rows are anything but the depots, the stops, and then each shipment's two ends. */
bool rows_need_indices(const struct problem *problem);

#endif
