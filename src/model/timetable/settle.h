/* The times of a route once its pauses are placed: the rules that reach back along it, and the
 * latest useful departure. */
#ifndef QVRP_MODEL_TIMETABLE_SETTLE_H
#define QVRP_MODEL_TIMETABLE_SETTLE_H

#include "model/timetable/forward.h"

/* The earliest times from this departure on that keep the ride times. */
struct outcome settle_from(const struct timetable *timetable, double departure);

/* The earliest that keep max_duration too. */
struct outcome settle_earliest(const struct timetable *timetable);

/* From an outcome with no excess, whose times the calls have: the latest departure that neither
 * delays the finish nor adds lateness. */
struct outcome settle_latest(const struct timetable *timetable, struct outcome early);

#endif
