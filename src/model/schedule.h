/* The times of a route that drive_prepare has seen to. */
#ifndef QVRP_MODEL_SCHEDULE_H
#define QVRP_MODEL_SCHEDULE_H

#include "model/drive.h"
#include "model/timetable/timetable.h"

/* For a route with no pause, reload, release, soft window, ride time, past or `now`. */
void schedule_simple(const struct problem *problem, struct solution_route *route);

/* For any route: describes what has not yet happened of it, with the driver's calls. False without
 * memory. */
bool schedule_describe(struct driver *driver, const struct solution_route *route,
                       struct timetable *timetable);

/* Finds that timetable, and gives the route its times and pauses, for the rules to judge. */
void schedule_settle(struct driver *driver, struct solution_route *route,
                     struct timetable *timetable);

#endif
