/* Plans in JSON: a request's `routes`, and those of an answer. */
#ifndef QVRP_FORMATS_JSON_PLANS_H
#define QVRP_FORMATS_JSON_PLANS_H

#include "formats/json/visits.h"

/* A plan on its way in. Starts zeroed, but for the first two. */
struct plan_reading {
    bool strict; /* what the problem does not have is a fault, and is not dropped */
    bool in_answer;
    struct lookup lookup;
    struct plan *plan;
    int room; /* for visits */
    int dropped_stops;
    int dropped_routes;
};

typedef bool route_reader(struct plan_reading *reading, const struct value *route);

/* Reads each route of the array in turn. Leaves the plan NULL after a fault. */
void plans_read(struct plan_reading *reading, const struct value *routes,
                const struct problem *problem, route_reader *read_route);

/* Adds the visit to the last route, unless it is dropped. */
enum found plans_add_visit(struct plan_reading *reading, const struct value *id,
                           const struct value *type, bool required);

/* Gives the last visit its times. False without memory. */
bool plans_set_past(struct plan_reading *reading, struct past_visit past);

/* Gives the last route room for this array's pauses. */
bool plans_begin_pauses(struct plan_reading *reading, const struct value *list);

/* Which of the last route's vehicle's pauses has this id, which is absent for a rest. */
enum found plans_find_pause(const struct plan_reading *reading, const struct value *id,
                            bool required, int *which);

/* Makes the plan the problem's routes, with warnings of what was dropped. */
bool plans_adopt(const struct plan_reading *reading, struct problem *problem,
                 struct faults *faults);

/* A member that must be there, of an object whose other members are passed over. */
bool plans_find_member(const struct value *object, const char *key, struct value *member);
/* One that may be absent or null. */
struct value plans_member(const struct value *object, const char *key);

/* A request's `routes`, before its times are settled. */
bool read_routes(const struct value *value, struct problem *problem, bool strict);
void write_routes(struct buffer *out, const struct problem *problem);

/* Reads the visits of an answer's route into the plan's last one, with what had happened by the
 * problem's `now`. Times may be below 0, which is before the problem's origin. */
bool past_read_visits(struct plan_reading *reading, const struct value *route,
                      const struct value *stops);

/* For an answer's route whose vehicle is gone: refuses it if a visit that had begun is still
 * wanted. */
bool past_is_not_repeated(struct plan_reading *reading, const struct value *route,
                          const struct value *stops);

#endif
