#include "solver/exact/bounds.h"

#include <stdlib.h>

#include "solver/rules/time.h"

#define WORK_PER_SUFFIX 40

static const struct suffix no_way = {INFINITY, INFINITY, -INFINITY, INFINITY};

/* More lenient than is_past, as a bound adds its terms in another order than the rules do. */
static bool is_surely_past(double value, double limit)
{
    return value > limit + limit_slack(limit);
}

static struct arc arc_between(const struct instance *instance, int from, int to, double service)
{
    double distance = instance_distance(instance, from, to);
    double time = service + instance_travel(instance, from, to, distance);
    return (struct arc){distance, time, time};
}

/* INFINITY if the second stop is always closed by the time that it is reached. */
static double least_wait(const struct stop *from, double time, const struct stop *to)
{
    if (from->window_count == 0 || to->window_count == 0)
        return 0;
    double least = INFINITY;
    for (int i = 0, j = 0; i < from->window_count && j < to->window_count;) {
        if (is_surely_past(from->windows[i].earliest + time, to->windows[j].latest))
            j++;
        else
            least = lesser(least, to->windows[j].earliest - from->windows[i++].latest - time);
    }
    return larger(least, 0);
}

static void read_arcs(struct bounds *bounds)
{
    const struct instance *instance = bounds->instance;
    const struct terms *terms = instance->terms;
    for (int from = 0; from < instance->stop_count; from++)
        for (int to = 0; to < instance->stop_count; to++) {
            struct arc arc = arc_between(instance, from, to, terms[from].service);
            double wait = least_wait(terms[from].stop, arc.time, terms[to].stop);
            if (wait < INFINITY)
                arc.elapsed += wait;
            else
                arc.distance = INFINITY;
            bounds->arcs[from][to] = arc;
        }
}

static void sum_loads(struct bounds *bounds)
{
    const struct instance *instance = bounds->instance;
    size_t dimensions = (size_t)instance->problem->dimensions;
    for (stop_set set = 1; set <= set_of_all(instance->stop_count); set++) {
        const struct stop *stop = instance->terms[set_first(set)].stop;
        size_t others = set_without_first(set) * dimensions;
        for (size_t d = 0; d < dimensions; d++) {
            bounds->demands[set * dimensions + d] = bounds->demands[others + d] + stop->demand[d];
            bounds->pickups[set * dimensions + d] = bounds->pickups[others + d] + stop->pickup[d];
        }
    }
}

bool bounds_init(struct bounds *bounds, const struct instance *instance, struct budget *budget)
{
    size_t sets = (size_t)1 << instance->stop_count;
    size_t loads = sets * (size_t)instance->problem->dimensions;
    *bounds = (struct bounds){
        .instance = instance,
        .budget = budget,
        .demands = calloc(loads, sizeof *bounds->demands),
        .pickups = calloc(loads, sizeof *bounds->pickups),
        .suffixes = malloc(sets * (size_t)instance->stop_count * sizeof *bounds->suffixes),
    };
    if (!bounds->demands || !bounds->pickups || !bounds->suffixes)
        return false;
    read_arcs(bounds);
    sum_loads(bounds);
    return true;
}

void bounds_free(struct bounds *bounds)
{
    free(bounds->demands);
    free(bounds->pickups);
    free(bounds->suffixes);
}

static struct suffix *suffix_of(const struct bounds *bounds, int stop, stop_set rest)
{
    return &bounds->suffixes[(size_t)rest * (size_t)bounds->instance->stop_count + (size_t)stop];
}

/* Lets `suffix`, from a stop that opens at `opens`, also go by this arc and then by `next`. */
static inline void add_way(struct suffix *suffix, double opens, const struct arc *arc,
                           const struct suffix *next)
{
    double distance = arc->distance + next->distance;
    double latest = next->latest - arc->time;
    if (distance == INFINITY || is_surely_past(opens, latest))
        return;
    double duration = arc->elapsed + next->duration;
    suffix->distance = lesser(suffix->distance, distance);
    suffix->duration = lesser(suffix->duration, duration);
    suffix->latest = larger(suffix->latest, latest);
    suffix->first_finish =
        lesser(suffix->first_finish, larger(next->first_finish, opens + duration));
}

/* The last moment, up to `time`, that is in one of the stop's windows. */
static double latest_start(const struct stop *stop, double time)
{
    if (stop->window_count == 0)
        return time;
    const struct window *window = &stop->windows[stop->window_count - 1];
    while (window > stop->windows && is_surely_past(window->earliest, time))
        window--;
    return lesser(time, window->latest);
}

static struct suffix find_suffix(const struct bounds *bounds, int stop, stop_set rest)
{
    const struct terms *terms = &bounds->instance->terms[stop];
    struct suffix suffix = no_way;
    if (!rest) {
        struct arc home = arc_between(bounds->instance, stop, bounds->fleet->end, terms->service);
        struct suffix end = {.latest = bounds->fleet->vehicle->shift.latest};
        add_way(&suffix, terms->hours.earliest, &home, &end);
    }
    for (stop_set others = rest; others; others = set_without_first(others)) {
        int next = set_first(others);
        add_way(&suffix, terms->hours.earliest, &bounds->arcs[stop][next],
                suffix_of(bounds, next, rest ^ set_of(next)));
    }
    suffix.latest = latest_start(terms->stop, suffix.latest);
    return suffix;
}

static void tabulate_suffixes(struct bounds *bounds)
{
    int stops = bounds->instance->stop_count;
    stop_set all = set_of_all(stops);
    for (stop_set rest = 0; rest < all; rest++)
        for (stop_set others = all ^ rest; others; others = set_without_first(others))
            *suffix_of(bounds, set_first(others), rest) =
                find_suffix(bounds, set_first(others), rest);
    budget_spend(bounds->budget, (int64_t)WORK_PER_SUFFIX * stops << (stops - 1));
}

void bounds_choose_fleet(struct bounds *bounds, int fleet)
{
    const struct instance *instance = bounds->instance;
    const struct fleet *former = bounds->fleet;
    if (former == &instance->fleets[fleet])
        return;
    bounds->fleet = &instance->fleets[fleet];
    const struct vehicle *vehicle = bounds->fleet->vehicle;
    bounds->counts_duration = isfinite(vehicle->max_duration) || vehicle->cost_per_duration > 0;
    bounds->allowed = bounds->locked = 0;
    for (int stop = 0; stop < instance->stop_count; stop++) {
        bounds->arcs[BOUNDS_START][stop] = arc_between(instance, bounds->fleet->start, stop, 0);
        if (!access_bars(instance, stop, fleet))
            bounds->allowed |= set_of(stop);
        if (instance->terms[stop].locked_fleet == fleet) {
            bounds->locked |= set_of(stop);
            bounds->locked_stops[instance->terms[stop].locked_position - 1] = stop;
        }
    }
    if (!former || former->end != bounds->fleet->end ||
        former->vehicle->shift.latest != vehicle->shift.latest)
        tabulate_suffixes(bounds);
}

bool bounds_load_fits(const struct bounds *bounds, stop_set done, stop_set rest)
{
    size_t dimensions = (size_t)bounds->instance->problem->dimensions;
    for (size_t d = 0; d < dimensions; d++)
        if (bounds->demands[rest * dimensions + d] >
            bounds->fleet->vehicle->capacity[d] - bounds->pickups[done * dimensions + d])
            return false;
    return true;
}

double bounds_extend(const struct bounds *bounds, struct label *label, int from, int to,
                     stop_set rest, const struct window *window)
{
    const struct instance *instance = bounds->instance;
    const struct vehicle *vehicle = bounds->fleet->vehicle;
    const struct arc *arc = &bounds->arcs[from][to];
    const struct suffix *suffix = suffix_of(bounds, to, rest);
    label->distance += arc->distance;
    double distance = label->distance + suffix->distance;
    if (distance == INFINITY || is_surely_past(distance, vehicle->max_distance))
        return INFINITY;
    double arrival = label->start + arc->time;
    double opens =
        window ? window->earliest : window_at(instance, &instance->terms[to], arrival).earliest;
    double latest = window ? lesser(window->latest, suffix->latest) : suffix->latest;
    label->start = larger(arrival, opens);
    if (is_surely_past(label->start, latest))
        return INFINITY;
    double cost = vehicle->fixed_cost + vehicle->cost_per_distance * distance;
    if (!bounds->counts_duration)
        return cost;
    label->elapsed += arc->elapsed;
    label->last_departure = lesser(label->last_departure, latest - label->elapsed);
    double finish = larger(label->start + suffix->duration, suffix->first_finish);
    double duration = larger(label->elapsed + suffix->duration, finish - label->last_departure);
    return is_surely_past(duration, vehicle->max_duration)
               ? INFINITY
               : cost + vehicle->cost_per_duration * duration;
}

double bounds_of_set(const struct bounds *bounds, stop_set set)
{
    if (set & ~bounds->allowed || bounds->locked & ~set ||
        set_size(set) > bounds->fleet->vehicle->max_stops || !bounds_load_fits(bounds, 0, set) ||
        !bounds_load_fits(bounds, set, 0))
        return INFINITY;
    double least = INFINITY;
    for (stop_set firsts = bounds_next_stops(bounds, 0, set); firsts;
         firsts = set_without_first(firsts)) {
        int first = set_first(firsts);
        struct label label = bounds_first_label(bounds);
        least = lesser(
            least, bounds_extend(bounds, &label, BOUNDS_START, first, set ^ set_of(first), NULL));
    }
    return least;
}
