/* Breaks and rests are placed by the timetable, which needs to be told of the loads. */
#include "solver/rules/itinerary.h"

void breaks_limit_loads(struct itinerary *itinerary)
{
    const struct vehicle *vehicle = itinerary->fleet->vehicle;
    for (int i = 0; i < vehicle->break_count; i++)
        for (int at = 0; vehicle->breaks[i].limits_load && at < itinerary->count; at++)
            for (int d = 0; d < itinerary->instance->problem->dimensions; d++)
                if (itinerary_load(itinerary, at)[d] > vehicle->breaks[i].max_load[d])
                    itinerary->calls[at].barred_breaks |= 1U << i;
}
