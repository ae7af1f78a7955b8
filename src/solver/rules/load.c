#include "solver/rules/load.h"

/* Returns the most that is ever on board. */
static int64_t note_peaks(const struct instance *instance, const struct route *route, int dimension)
{
    int64_t load = 0;
    for (int at = 1; at <= route->length; at++)
        load += instance->terms[route->visits[at].node].stop->demand[dimension];
    struct peak *peaks = route->gap_table ? route->gap_table->peaks + dimension : NULL;
    size_t stride = (size_t)instance->tracked_dimensions;
    int64_t most = load;
    for (int at = 1; at <= route->length + 1; at++) {
        if (peaks)
            peaks[gap_number(instance, route, at) * stride] = (struct peak){most, load};
        if (at > route->length)
            break;
        const struct stop *stop = instance->terms[route->visits[at].node].stop;
        load += stop->pickup[dimension] - stop->demand[dimension];
        most = load > most ? load : most;
    }
    for (int at = route->length; peaks && at >= 1; at--) {
        int64_t *after = &peaks[gap_number(instance, route, at) * stride].after;
        load = *after = *after > load ? *after : load;
    }
    return most;
}

void load_measure(struct walk *walk)
{
    const struct instance *instance = walk->instance;
    const struct vehicle *vehicle = walk->vehicle;
    struct route *route = walk->route;
    int64_t load = 0;
    for (int at = 1; at <= route->length; at++)
        load += instance->nodes[route->visits[at].node].demand;
    route->spare = vehicle->capacity[0] - load;
    if (instance->tracked_dimensions == 0)
        walk->totals.overload += load_overload(instance, vehicle, 0, load);
    for (int d = 0; d < instance->tracked_dimensions; d++) {
        int64_t peak = note_peaks(instance, route, d);
        walk->totals.overload += load_overload(instance, vehicle, d, peak);
        if (d > 0)
            route_note_usage(route, (double)peak, (double)vehicle->capacity[d]);
    }
}
