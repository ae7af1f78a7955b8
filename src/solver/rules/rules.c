#include "solver/rules/rules.h"

#include <stdlib.h>

#include "solver/rules/detailed.h"
#include "solver/rules/distance.h"
#include "solver/rules/load.h"
#include "solver/rules/max_stops.h"
#include "solver/rules/time.h"

bool gap_table_init(struct gap_table *table, const struct instance *instance)
{
    *table = (struct gap_table){0};
    size_t count =
        instance->constrained && !instance->detailed ? 2 * (size_t)instance->stop_count : 0;
    table->gaps = calloc(count + 1, sizeof *table->gaps);
    table->peaks = calloc(count * (size_t)instance->tracked_dimensions + 1, sizeof *table->peaks);
    return table->gaps && table->peaks && note_table_init(&table->notes, instance) &&
           itinerary_init(&table->itinerary, instance);
}

void gap_table_free(struct gap_table *table)
{
    free(table->gaps);
    free(table->peaks);
    note_table_free(&table->notes);
    itinerary_free(&table->itinerary);
}

/* Sets the route's cost and excess. */
static inline void settle(const struct instance *instance, const struct totals *totals,
                          struct route *route)
{
    const struct vehicle *vehicle = instance->fleets[route->fleet].vehicle;
    route->cost = vehicle->fixed_cost + vehicle->cost_per_distance * totals->distance +
                  vehicle->cost_per_duration * totals->duration;
    route->duration = totals->duration;
    route->excess[EXCESS_LOAD] =
        route_excess_cost(instance, route->fleet, route->cost,
                          totals->overload + max_stops_overload(vehicle, totals->length));
    double excess =
        time_excess(instance, vehicle, totals) + distance_excess(instance, vehicle, totals);
    route->excess[EXCESS_RULES] = excess > 0 ? excess + LEAST_EXCESS * instance->spacing : 0;
}

void rules_measure(const struct instance *instance, struct route *route)
{
    if (instance->detailed) {
        detailed_measure(&route->gap_table->itinerary, route);
        notes_take(&route->gap_table->notes, &route->gap_table->itinerary, route);
        return;
    }
    struct walk walk;
    walk.instance = instance;
    walk.route = route;
    walk.vehicle = instance->fleets[route->fleet].vehicle;
    walk.totals = (struct totals){.length = route->length};
    route->usage = 0;
    distance_measure(&walk);
    if (instance->timed)
        time_measure(&walk);
    load_measure(&walk);
    route_note_usage(route, walk.totals.distance, walk.vehicle->max_distance);
    route_note_usage(route, route->length, walk.vehicle->max_stops);
    settle(instance, &walk.totals, route);
    if (access_bars_route(instance, route))
        route->cost = COST_BARRED;
}

static inline double energy_of(const struct candidate *candidate, const struct penalties *penalties)
{
    const struct route *route = candidate->route;
    const struct gap *gap = &route->gap_table->gaps[candidate->number];
    struct totals totals = {.length = route->length + 1};
    distance_insert(candidate, gap, &totals);
    load_insert(candidate, &totals);
    if (candidate->instance->timed)
        time_insert(candidate, gap, &totals);
    struct route changed = {.fleet = route->fleet};
    settle(candidate->instance, &totals, &changed);
    return penalties_energy_above(penalties, &changed, route);
}

struct offer rules_best_gap(const struct instance *instance, const struct route *route, int stop,
                            const struct penalties *penalties, double limit, int overlooked)
{
    const struct fleet *fleet = &instance->fleets[route->fleet];
    const struct terms *terms = &instance->terms[stop];
    struct offer best = {limit, 0};
    if (access_bars(instance, stop, route->fleet))
        return best;
    /* Cheap tests come first. They take it that a stop makes nothing better, though a shortcut
     * could save this much. */
    double most_saved = penalties->of[EXCESS_RULES] * route->excess[EXCESS_RULES];
    if (instance->metric.pace == 0 && fleet->vehicle->cost_per_duration > 0)
        most_saved += route->cost;
    /* Without waiting to use up, a detour takes its time. */
    double rate = fleet->cost_per_distance;
    if (!instance->has_windows && penalties->balance.weight > 0)
        rate += instance->metric.pace * balance_slope(&penalties->balance, route->duration);
    double time_penalty = penalties->of[EXCESS_RULES] * instance->time_rate;
    double first_leave = terms->hours.earliest + terms->service;
    bool symmetric = instance->metric.symmetric;
    for (int at = fleet->locked + 1; at <= route->length + 1; at++) {
        size_t number = gap_number(instance, route, at);
        const struct gap *gap = &route->gap_table->gaps[number];
        double late = larger(gap->ready - terms->hours.latest, first_leave - gap->latest);
        if (instance->timed && late > 1e-3 &&
            time_penalty * late - most_saved > larger(best.energy, instance->spacing))
            continue;
        int from = route->visits[at - 1].node;
        int to = route->visits[at].node;
        double there =
            instance_distance(instance, symmetric ? stop : from, symmetric ? from : stop);
        double back = instance_distance(instance, stop, to);
        double detour = there + back - route->visits[at].leg;
        if ((detour > 0 && detour < INFINITY && rate * detour - most_saved >= best.energy) ||
            at == overlooked)
            continue;
        double energy = energy_of(&(struct candidate){instance, route, fleet->vehicle, stop, number,
                                                      from, to, there, back},
                                  penalties);
        if (energy < best.energy)
            best = (struct offer){energy, at};
    }
    return best;
}
