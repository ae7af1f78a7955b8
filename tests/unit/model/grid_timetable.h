/* The best timetable of a small route whose times are whole numbers, by trying everything that a
 * driver can do at each tick. It shares no code with model/timetable. */
#ifndef QVRP_TESTS_MODEL_GRID_TIMETABLE_H
#define QVRP_TESTS_MODEL_GRID_TIMETABLE_H

#include "model/timetable/timetable.h"

struct grid_answer {
    bool exists;
    int lateness_cost;
    int lateness;
    int finish;
    int departure;
};

/* For at most one ride, four breaks and a latest return below 100, on a vehicle that is not under
 * way. */
struct grid_answer grid_timetable(const struct timetable *timetable);

#endif
