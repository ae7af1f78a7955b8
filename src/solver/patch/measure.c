/* The exact measure of a route in a patch with rules. It agrees with solver/rules/, but for the
 * single precision of the legs, and takes each node's visits as one. */
#include "solver/patch/rules.h"
#include "solver/rules/max_stops.h"

/* Legs of single precision add up to within this share. */
#define PRECISION 2e-7
/* In mean stops: keeps an exact fit from looking like an overload once it is a float. */
#define LOAD_SLACK 1e-4F

static struct window window_of(const struct patch_rules *rules, int node)
{
    const struct piece_facts *facts = &rules->facts[node];
    return facts->choice ? patch_window(rules, facts->choice->windows[rules->times.window[node]])
                         : (struct window){facts->time.earliest, facts->time.latest};
}

static void measure_time(const struct patch *patch, int route, struct route_totals *totals)
{
    const struct patch_rules *rules = patch->rules;
    int anchor = patch->routes[route].anchor;
    struct time_segment start = rules->facts[anchor].time;
    double ready = start.earliest + start.duration - start.warp;
    double busy = start.duration;
    double warp = start.warp;
    double last_departure = start.latest;
    for (int node = anchor, piece = node; piece < PATCH_NODES; node = piece) {
        int next = patch->trial.next[node];
        piece = next == anchor ? PATCH_NODES + route : next;
        const struct time_segment *time = &rules->facts[piece].time;
        struct window window = window_of(rules, piece);
        double arrival = ready + patch_travel(patch, node, next);
        busy += patch_travel(patch, node, next);
        double start_at = lesser(arrival, window.latest);
        warp += arrival - start_at + time->warp;
        last_departure = lesser(last_departure, window.latest - busy);
        ready = larger(start_at, window.earliest) + time->duration - time->warp;
        busy += time->duration;
    }
    totals->warp = warp > PRECISION * busy ? warp : 0;
    totals->duration = larger(busy, ready + warp - larger(last_departure, start.earliest));
    if (!rules->has_windows) {
        totals->warp = 0;
        totals->duration = busy;
    }
}

static struct load_segment load_of(const struct patch *patch, int route, int dimension)
{
    const struct patch_rules *rules = patch->rules;
    int anchor = patch->routes[route].anchor;
    struct load_segment load = rules->loads[anchor][dimension];
    for (int node = patch->trial.next[anchor]; node != anchor; node = patch->trial.next[node])
        load = load_merge(load, rules->loads[node][dimension]);
    return load_merge(load, rules->loads[PATCH_NODES + route][dimension]);
}

static const struct vehicle *vehicle_of(const struct patch *patch, int route)
{
    return patch_fleet(patch, patch->rules->trial.kind[route])->vehicle;
}

float patch_peak_overload(const struct patch *patch, int route)
{
    double overload = 0;
    for (int d = 0; d < patch->rules->dimensions; d++)
        overload += load_overload(patch->instance, vehicle_of(patch, route), d,
                                  load_of(patch, route, d).peak);
    return (float)overload;
}

/* Returns whether any limit is passed. */
static bool measure_loads(struct patch *patch, int route, struct route_totals *totals)
{
    struct patch_rules *rules = patch->rules;
    const struct vehicle *vehicle = vehicle_of(patch, route);
    bool passed = totals->length > vehicle->max_stops;
    double overload = max_stops_overload(vehicle, totals->length);
    int column = 0;
    for (int d = 0; d < rules->dimensions; d++) {
        struct load_segment load = load_of(patch, route, d);
        double per_amount = patch->instance->per_amount[d];
        passed |= load.peak > vehicle->capacity[d];
        overload += load_overload(patch->instance, vehicle, d, load.peak);
        rules->trial.over[column++][route] =
            (float)((double)(load.delivery - vehicle->capacity[d]) * per_amount) - LOAD_SLACK;
        if (rules->has_pickups)
            rules->trial.over[column++][route] =
                (float)((double)(load.pickup - vehicle->capacity[d]) * per_amount) - LOAD_SLACK;
    }
    if (column < rules->columns)
        rules->trial.over[column][route] = (float)totals->length - (float)vehicle->max_stops;
    totals->overload = (float)overload;
    return passed;
}

static double within_precision(double value, double limit)
{
    return value > limit && value < limit * (1 + PRECISION) ? limit : value;
}

struct route_verdict patch_measure(struct patch *patch, int route)
{
    struct patch_rules *rules = patch->rules;
    const struct kind_terms *kind = &rules->kinds[rules->trial.kind[route]];
    const struct piece_facts *end = &rules->facts[PATCH_NODES + route];
    struct route_totals totals = {.distance = end->distance, .length = end->length};
    struct route_verdict verdict = {0};
    int anchor = patch->routes[route].anchor;
    int node = anchor;
    do {
        int next = patch->trial.next[node];
        totals.distance += rules->facts[node].distance + patch->legs[node][next];
        totals.length += rules->facts[node].length;
        verdict.shared_edges += patch->shared[node][next];
        node = next;
    } while (node != anchor);
    if (rules->timed && totals.length > 0)
        measure_time(patch, route, &totals);
    totals.distance = within_precision(totals.distance, kind->max_distance);
    totals.duration = within_precision(totals.duration, kind->max_duration);
    verdict.breaks[EXCESS_LOAD] = measure_loads(patch, route, &totals);
    verdict.breaks[EXCESS_RULES] =
        patch_rules_penalty(rules, kind, &totals) > 0 || totals.distance >= rules->missing_leg;
    verdict.cost = patch_route_cost(kind, &totals);
    totals.energy = patch_route_energy(patch, route, &totals) +
                    (verdict.breaks[EXCESS_RULES] ? rules->least_penalty : 0);
    rules->trial.totals[route] = totals;
    return verdict;
}
