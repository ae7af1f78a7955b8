/* The times of a route once its pauses are placed: the rules that reach back along it, and the
 * latest useful departure. */
#ifndef QVRP_MODEL_TIMETABLE_SETTLE_H
#define QVRP_MODEL_TIMETABLE_SETTLE_H

#include "model/timetable/forward.h"

/* The earliest times from this departure on that keep the ride times. */
struct outcome settle_from(struct timetable *timetable, double departure);

/* The earliest that keep max_duration too. */
struct outcome settle_earliest(struct timetable *timetable);

/* From an outcome with no excess, whose times the calls have: the latest departure that neither
 * delays the finish nor adds lateness. It is sought in earnest only if it could reach `to_beat`. */
struct outcome settle_latest(struct timetable *timetable, struct outcome early, double to_beat);

#endif
