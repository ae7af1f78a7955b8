/* Judging a stop in each gap of a route, from the ledger. */
#include "solver/rules/gap.h"

struct guest {
    const struct instance *instance;
    const struct route *route;
    const struct vehicle *vehicle;
    const struct terms *terms;
    int stop;
};

static inline void add_times(const struct guest *guest, const struct opening *opening, double there,
                             double back, struct totals *totals)
{
    const struct terms *terms = guest->terms;
    double arrival = opening->ready + there;
    struct window window = window_at(guest->instance, terms, arrival);
    double late = beyond(arrival, window.latest);
    double next = larger(arrival - late, window.earliest) + terms->service + back;
    totals->warp = opening->warp + late + beyond(next, opening->latest);
    if (!guest->instance->counts_duration)
        return;
    double busy_to_stop = opening->busy_before + there;
    double busy_to_next = busy_to_stop + terms->service + back;
    double departure = lesser(opening->last_departure,
                              lesser(window.latest - busy_to_stop, opening->latest - busy_to_next));
    double finish = larger(next + opening->busy_after, opening->first_finish);
    totals->duration = larger(busy_to_next + opening->busy_after,
                              finish - larger(departure, guest->vehicle->shift.earliest));
}

static inline double crowding_at(const struct guest *guest, size_t gap)
{
    const struct instance *instance = guest->instance;
    const struct stop *stop = guest->terms->stop;
    int dimensions = instance->tracked_dimensions;
    if (dimensions == 0)
        return crowding_of(instance, guest->vehicle, 0,
                           guest->vehicle->capacity[0] - guest->route->spare +
                               instance->nodes[guest->stop].demand);
    const struct peak *peaks = &guest->route->ledger->peaks[gap * (size_t)dimensions];
    double crowding = 0;
    for (int d = 0; d < dimensions; d++) {
        int64_t before = peaks[d].before + stop->demand[d];
        int64_t after = peaks[d].after + stop->pickup[d];
        crowding += crowding_of(instance, guest->vehicle, d, before > after ? before : after);
    }
    return crowding;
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

static inline double energy_at(const struct guest *guest, int at, double there, double back,
                               const double *prices)
{
    const struct instance *instance = guest->instance;
    const struct route *route = guest->route;
    size_t gap = gap_number(instance, route, at);
    const struct opening *opening = &route->ledger->openings[gap];
    struct totals totals = {
        .distance = opening->distance,
        .crowding = crowding_at(guest, gap),
        .missing_roads = opening->missing_roads,
        .length = route->length + 1,
    };
    double time_there = drive(instance, route->visits[at - 1].node, guest->stop, there, &totals);
    double time_back = drive(instance, guest->stop, route->visits[at].node, back, &totals);
    if (instance->timed)
        add_times(guest, opening, time_there, time_back, &totals);
    struct route changed = {.fleet = route->fleet};
    totals_settle(instance, totals, &changed);
    return route_energy_above(&changed, route, prices);
}

struct offer ledger_best_gap(const struct instance *instance, const struct route *route, int stop,
                             const double prices[EXCESS_KINDS], double limit, int overlooked)
{
    const struct fleet *fleet = &instance->fleets[route->fleet];
    const struct terms *terms = &instance->terms[stop];
    struct guest guest = {instance, route, fleet->vehicle, terms, stop};
    struct offer best = {limit, 0};
    if (instance_bars(instance, stop, route->fleet))
        return best;
    /* Cheap tests come first. They take it that a stop makes nothing better, which a shortcut could
     * by at most `hope`. */
    double hope = prices[EXCESS_RULES] * route->excess[EXCESS_RULES];
    if (instance->metric.pace == 0)
        hope += fleet->vehicle->cost_per_duration > 0 ? route->cost : 0;
    double rate = fleet->cost_per_distance;
    double time_price = prices[EXCESS_RULES] * instance->time_rate;
    double first_leave = terms->hours.earliest + terms->service;
    bool symmetric = instance->metric.symmetric;
    for (int at = fleet->locked + 1; at <= route->length + 1; at++) {
        const struct opening *opening = &route->ledger->openings[gap_number(instance, route, at)];
        double late = larger(opening->ready - terms->hours.latest, first_leave - opening->latest);
        if (late > 1e-3 && time_price * late - hope > larger(best.energy, instance->spacing))
            continue;
        int from = route->visits[at - 1].node;
        double there =
            instance_distance(instance, symmetric ? stop : from, symmetric ? from : stop);
        double back = instance_distance(instance, stop, route->visits[at].node);
        double detour = there + back - route->visits[at].leg;
        if ((detour > 0 && detour < INFINITY && rate * detour - hope >= best.energy) ||
            at == overlooked)
            continue;
        double energy = energy_at(&guest, at, there, back, prices);
        if (energy < best.energy)
            best = (struct offer){energy, at};
    }
    return best;
}
