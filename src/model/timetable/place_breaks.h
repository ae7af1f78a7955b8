/* The legs for a route's breaks that give the earliest finish, by dynamic programming over the legs
 * and the number of breaks taken. It sees only windows, and leaves out only the first breaks or the
 * last. */
#ifndef QVRP_MODEL_TIMETABLE_PLACE_BREAKS_H
#define QVRP_MODEL_TIMETABLE_PLACE_BREAKS_H

#include "model/timetable/forward.h"

/* Sets `break_legs`, and returns what a forward pass would then give. */
struct outcome place_breaks(struct timetable *timetable);

#endif
