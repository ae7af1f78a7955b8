/* Judging a stop in each gap of a route, from the gap table. */
#include "solver/rules/gap.h"

struct candidate {
    const struct instance *instance;
    const struct route *route;
    const struct vehicle *vehicle;
    const struct terms *terms;
    int stop;
};

static inline void add_times(const struct candidate *candidate, const struct gap *gap, double there,
                             double back, struct totals *totals)
{
    const struct terms *terms = candidate->terms;
    double arrival = gap->ready + there;
    struct window window = window_at(candidate->instance, terms, arrival);
    double late = beyond(arrival, window.latest);
    double next = larger(arrival - late, window.earliest) + terms->service + back;
    totals->warp = gap->warp + late + beyond(next, gap->latest);
    if (!candidate->instance->counts_duration)
        return;
    double busy_to_stop = gap->busy_before + there;
    double busy_to_next = busy_to_stop + terms->service + back;
    double departure = lesser(gap->last_departure,
                              lesser(window.latest - busy_to_stop, gap->latest - busy_to_next));
    double finish = larger(next + gap->busy_after, gap->first_finish);
    totals->duration = larger(busy_to_next + gap->busy_after,
                              finish - larger(departure, candidate->vehicle->shift.earliest));
}

static inline double overload_at(const struct candidate *candidate, size_t number)
{
    const struct instance *instance = candidate->instance;
    const struct stop *stop = candidate->terms->stop;
    int dimensions = instance->tracked_dimensions;
    if (dimensions == 0)
        return overload_of(instance, candidate->vehicle, 0,
                           candidate->vehicle->capacity[0] - candidate->route->spare +
                               instance->nodes[candidate->stop].demand);
    const struct peak *peaks = &candidate->route->gap_table->peaks[number * (size_t)dimensions];
    double overload = 0;
    for (int d = 0; d < dimensions; d++) {
        int64_t before = peaks[d].before + stop->demand[d];
        int64_t after = peaks[d].after + stop->pickup[d];
        overload += overload_of(instance, candidate->vehicle, d, before > after ? before : after);
    }
    return overload;
}

/* Counts a leg into the totals, and returns its time. */
static inline double drive(const struct instance *instance, int from, int to, double distance,
                           struct totals *totals)
{
    if (distance == INFINITY) {
        totals->missing_roads++;
        return 0;
    }
    totals->distance += distance;
    return instance->timed ? metric_duration(&instance->metric, from, to, distance) : 0;
}

static inline double energy_at(const struct candidate *candidate, int at, double there, double back,
                               const double *penalties)
{
    const struct instance *instance = candidate->instance;
    const struct route *route = candidate->route;
    size_t number = gap_number(instance, route, at);
    const struct gap *gap = &route->gap_table->gaps[number];
    struct totals totals = {
        .distance = gap->distance,
        .overload = overload_at(candidate, number),
        .missing_roads = gap->missing_roads,
        .length = route->length + 1,
    };
    double time_there =
        drive(instance, route->visits[at - 1].node, candidate->stop, there, &totals);
    double time_back = drive(instance, candidate->stop, route->visits[at].node, back, &totals);
    if (instance->timed)
        add_times(candidate, gap, time_there, time_back, &totals);
    struct route changed = {.fleet = route->fleet};
    totals_settle(instance, totals, &changed);
    return route_energy_above(&changed, route, penalties);
}

struct offer rules_best_gap(const struct instance *instance, const struct route *route, int stop,
                            const double penalties[EXCESS_KINDS], double limit, int overlooked)
{
    const struct fleet *fleet = &instance->fleets[route->fleet];
    const struct terms *terms = &instance->terms[stop];
    struct candidate candidate = {instance, route, fleet->vehicle, terms, stop};
    struct offer best = {limit, 0};
    if (instance_bars(instance, stop, route->fleet))
        return best;
    /* Cheap tests come first. They take it that a stop makes nothing better, which a shortcut could
     * by at most `most_saved`. */
    double most_saved = penalties[EXCESS_RULES] * route->excess[EXCESS_RULES];
    if (instance->metric.pace == 0)
        most_saved += fleet->vehicle->cost_per_duration > 0 ? route->cost : 0;
    double rate = fleet->cost_per_distance;
    double time_penalty = penalties[EXCESS_RULES] * instance->time_rate;
    double first_leave = terms->hours.earliest + terms->service;
    bool symmetric = instance->metric.symmetric;
    for (int at = fleet->locked + 1; at <= route->length + 1; at++) {
        const struct gap *gap = &route->gap_table->gaps[gap_number(instance, route, at)];
        double late = larger(gap->ready - terms->hours.latest, first_leave - gap->latest);
        if (late > 1e-3 &&
            time_penalty * late - most_saved > larger(best.energy, instance->spacing))
            continue;
        int from = route->visits[at - 1].node;
        double there =
            instance_distance(instance, symmetric ? stop : from, symmetric ? from : stop);
        double back = instance_distance(instance, stop, route->visits[at].node);
        double detour = there + back - route->visits[at].leg;
        if ((detour > 0 && detour < INFINITY && rate * detour - most_saved >= best.energy) ||
            at == overlooked)
            continue;
        double energy = energy_at(&candidate, at, there, back, penalties);
        if (energy < best.energy)
            best = (struct offer){energy, at};
    }
    return best;
}
