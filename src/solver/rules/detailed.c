#include "solver/rules/detailed.h"

#include "solver/rules/changes.h"
#include "solver/rules/distance.h"
#include "solver/rules/max_stops.h"
#include "solver/rules/rules.h"

static void describe(struct itinerary *itinerary, struct route *route)
{
    const struct instance *instance = itinerary->instance;
    route->incomplete = false;
    if (instance->has_reloads)
        reloads_mend(instance, route);
    itinerary_list(itinerary, route);
    trips_load(itinerary);
    trips_release(itinerary);
    if (instance->has_shipments)
        shipments_pair(itinerary);
    breaks_limit_loads(itinerary);
    if (itinerary->fleet->past)
        past_apply(itinerary);
    if (instance->problem->objective.insert_only)
        itinerary->barred |= !route_keeps_order(instance, route);
}

static bool clock_has_cost(const struct instance *instance, const struct fleet *fleet)
{
    return fleet->vehicle->cost_per_duration > 0 || fleet->vehicle->overtime.cost > 0 ||
           instance->longest_route_cost > 0 || instance->has_lateness || fleet->past;
}

static double cost_of(const struct itinerary *itinerary)
{
    const struct instance *instance = itinerary->instance;
    const struct fleet *fleet = itinerary->fleet;
    const struct route *route = itinerary->route;
    double cost = fleet->fixed_cost + itinerary->legs.cost +
                  fleet->vehicle->cost_per_service_time * itinerary->service +
                  duration_cost(fleet->vehicle, route->duration) +
                  itinerary->timetable.lateness_cost +
                  (fleet->past ? fleet->past->lateness_cost : 0);
    for (int at = 1; instance->problem->objective.change > 0 && at <= route->length; at++)
        cost += change_cost(instance, route->visits[at].node, route->fleet);
    return cost;
}

void detailed_measure(struct itinerary *itinerary, struct route *route)
{
    const struct instance *instance = itinerary->instance;
    const struct fleet *fleet = &instance->fleets[route->fleet];
    /* A trip's load has no one figure, so the tests that go by that must pass. */
    route->spare = INT64_MAX / 2;
    route->usage = 1;
    if (access_bars_route(instance, route)) {
        itinerary->count = 0;
        route->cost = COST_BARRED;
        route->excess[EXCESS_LOAD] = route->excess[EXCESS_RULES] = 0;
        return;
    }
    describe(itinerary, route);
    struct timetable *timetable = &itinerary->timetable;
    timetable_find(timetable, !clock_has_cost(instance, fleet));
    route->departure = timetable->departure;
    route->duration = larger(timetable->finish - timetable->departure, 0);
    if (timetable->excess > 0)
        route->duration = larger(route->duration, itinerary->legs.time + itinerary->service);
    route->cost = cost_of(itinerary);
    route->excess[EXCESS_LOAD] =
        route_excess_cost(instance, route->fleet, route->cost / itinerary->trips,
                          itinerary->overload + max_stops_overload(fleet->vehicle, route->length));
    struct totals totals = {.distance = itinerary->legs.distance,
                            .missing_roads = itinerary->legs.missing};
    double excess = distance_excess(instance, fleet->vehicle, &totals) +
                    instance->time_rate * (timetable->excess +
                                           beyond(itinerary->legs.time, travel_time_limit(fleet)));
    route->excess[EXCESS_RULES] = excess > 0 ? excess + LEAST_EXCESS * instance->spacing : 0;
    if (itinerary->barred)
        route->cost = COST_BARRED;
}
