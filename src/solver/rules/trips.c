/* Trips, which are the parts of a route between its reloads: their loads, and when their goods are
 * released. Shipments stay on board from one to the next. */
#include "solver/rules/itinerary.h"
#include "solver/rules/load.h"

/* The station of the reload or the end that follows. */
static int trip_end(const struct itinerary *itinerary, int first)
{
    if (itinerary->trips == 1)
        return itinerary->count - 1;
    while (itinerary_is_stop(itinerary, first))
        first++;
    return first;
}

/* A vehicle that has left carries what it loaded, whether that is delivered or not. */
static int64_t goods_of(const struct itinerary *itinerary, int first, int end, int dimension)
{
    const struct instance *instance = itinerary->instance;
    bool under_way =
        itinerary->fleet->past && first <= itinerary->first_open && itinerary->first_open <= end;
    int64_t goods = under_way ? itinerary->fleet->aboard[dimension] : 0;
    for (int at = first; at < (under_way ? itinerary->first_open : end); at++) {
        const struct stop *stop = instance->terms[itinerary->stations[at].node].stop;
        goods += stop->role == ROLE_STOP ? stop->demand[dimension] : 0;
    }
    return goods;
}

static void load_dimension(struct itinerary *itinerary, int dimension)
{
    const struct instance *instance = itinerary->instance;
    int64_t shipped = 0;
    for (int first = 0, end; first < itinerary->count; first = end + 1) {
        end = trip_end(itinerary, first);
        int64_t load = shipped + goods_of(itinerary, first, end, dimension);
        int64_t peak = itinerary_load(itinerary, first)[dimension] = load;
        for (int at = first; at < end; at++) {
            const struct stop *stop = instance->terms[itinerary->stations[at].node].stop;
            int64_t change = stop->pickup[dimension] - stop->demand[dimension];
            shipped += stop->role == ROLE_STOP ? 0 : change;
            itinerary_load(itinerary, at + 1)[dimension] = load += change;
            peak = larger_load(peak, load);
        }
        itinerary->overload += load_overload(instance, itinerary->fleet->vehicle, dimension, peak);
    }
}

void trips_load(struct itinerary *itinerary)
{
    for (int dimension = 0; dimension < itinerary->instance->problem->dimensions; dimension++)
        load_dimension(itinerary, dimension);
}

void trips_release(struct itinerary *itinerary)
{
    double release = 0;
    for (int at = itinerary->count - 2; at >= itinerary->first_call; at--) {
        struct call *call = &itinerary->calls[at];
        if (itinerary_is_stop(itinerary, at)) {
            release = larger(
                release, itinerary->instance->terms[itinerary->stations[at].node].stop->release);
        } else {
            call->not_before = larger(call->not_before, release - call->service);
            release = 0;
        }
    }
    itinerary->timetable.earliest = larger(itinerary->timetable.earliest, release);
}
