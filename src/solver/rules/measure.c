#include "solver/rules/rules.h"

#include <stdlib.h>

#include "solver/rules/gap.h"

bool gap_table_init(struct gap_table *gap_table, const struct instance *instance)
{
    size_t count = instance->constrained ? 2 * (size_t)instance->stop_count : 0;
    gap_table->gaps = calloc(count + 1, sizeof *gap_table->gaps);
    gap_table->peaks =
        calloc(count * (size_t)instance->tracked_dimensions + 1, sizeof *gap_table->peaks);
    return gap_table->gaps && gap_table->peaks;
}

void gap_table_free(struct gap_table *gap_table)
{
    free(gap_table->gaps);
    free(gap_table->peaks);
}

struct walk {
    const struct instance *instance;
    struct route *route;
    const struct vehicle *vehicle;
    struct totals totals;
    struct gap spare_gaps[2]; /* for a route without a gap table */
};

static inline struct gap *gap_at(struct walk *walk, int at)
{
    const struct route *route = walk->route;
    return route->gap_table ? &route->gap_table->gaps[gap_number(walk->instance, route, at)]
                            : &walk->spare_gaps[at - 1];
}

/* Leaves in each gap, for the way back, its own leg: as `distance`, `busy_after` and
 * `missing_roads`; and as `first_finish`, the start of the window used before it. Returns the time
 * of the finish. */
static inline double walk_out(struct walk *walk)
{
    const struct instance *instance = walk->instance;
    struct route *route = walk->route;
    struct totals totals = {.length = route->length};
    struct gap now = {.ready = walk->vehicle->shift.earliest, .last_departure = INFINITY};
    for (int at = 1;; at++) {
        int from = route->visits[at - 1].node;
        int to = route->visits[at].node;
        double leg = instance_distance(instance, from, to);
        route->visits[at].leg = (float)leg;
        route->spare -= instance->nodes[to].demand;
        now.missing_roads = leg == INFINITY;
        now.distance = now.missing_roads ? 0 : leg;
        now.busy_after = now.missing_roads || !instance->timed
                             ? 0
                             : metric_duration(&instance->metric, from, to, leg);
        *gap_at(walk, at) = now;
        totals.distance += now.distance;
        totals.missing_roads += now.missing_roads;

        double arrival = now.ready + now.busy_after;
        double busy = now.busy_before + now.busy_after;
        if (at > route->length) {
            double late = beyond(arrival, walk->vehicle->shift.latest);
            totals.warp = now.warp + late;
            totals.duration =
                larger(busy, arrival + now.warp -
                                 larger(now.last_departure, walk->vehicle->shift.earliest));
            walk->totals = totals;
            return arrival;
        }
        const struct terms *terms = &instance->terms[to];
        struct window window = window_at(instance, terms, arrival);
        double late = beyond(arrival, window.latest);
        now.warp += late;
        now.ready = larger(arrival - late, window.earliest) + terms->service;
        now.busy_before = busy + terms->service;
        now.last_departure = lesser(now.last_departure, window.latest - busy);
        now.first_finish = window.earliest;
    }
}

/* The last window that has begun at this time, or else the first. */
static inline struct window window_by(const struct instance *instance, const struct terms *terms,
                                      double time)
{
    if (!instance->several_windows || terms->stop->window_count < 2)
        return terms->hours;
    const struct window *window = &terms->stop->windows[terms->stop->window_count - 1];
    while (window > terms->stop->windows && is_past(window->earliest, time))
        window--;
    return *window;
}

/* The latest useful departure. With one window at each stop walk_out knows it; with several, a
 * later start may use later windows and still finish at the same time. */
static double departure_for(struct walk *walk, double finish)
{
    double time = finish;
    for (int at = walk->route->length; at >= 1; at--) {
        const struct terms *terms = &walk->instance->terms[walk->route->visits[at].node];
        time -= gap_at(walk, at + 1)->busy_after + terms->service;
        time = lesser(time, window_by(walk->instance, terms, time).latest);
    }
    return time - gap_at(walk, 1)->busy_after;
}

static inline void walk_back(struct walk *walk)
{
    const struct instance *instance = walk->instance;
    double latest = walk->vehicle->shift.latest;
    double warp = 0;
    double busy = 0;
    double first_finish = 0;
    for (int at = walk->route->length + 1;; at--) {
        struct gap *gap = gap_at(walk, at);
        double travel = gap->busy_after;
        double window_start = gap->first_finish;
        gap->latest = latest;
        gap->warp += warp;
        gap->distance = walk->totals.distance - gap->distance;
        gap->missing_roads = walk->totals.missing_roads - gap->missing_roads;
        gap->busy_after = busy;
        gap->first_finish = first_finish;
        if (at == 1)
            return;
        const struct terms *terms = &instance->terms[walk->route->visits[at - 1].node];
        latest -= travel + terms->service;
        struct window window = window_by(instance, terms, latest);
        double early = beyond(window.earliest, latest);
        warp += early;
        latest = lesser(latest + early, window.latest);
        busy += travel + terms->service;
        first_finish = larger(first_finish, window_start + busy);
    }
}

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

static bool is_barred(const struct instance *instance, const struct route *route)
{
    int locked = instance->fleets[route->fleet].locked;
    for (int at = 1; at <= route->length; at++) {
        int stop = route->visits[at].node;
        const struct terms *terms = &instance->terms[stop];
        if (instance_bars(instance, stop, route->fleet) ||
            (at <= locked && (terms->locked_fleet == NONE || terms->locked_position != at)))
            return true;
    }
    return route->length < locked;
}

void rules_measure(const struct instance *instance, struct route *route)
{
    const struct fleet *fleet = &instance->fleets[route->fleet];
    struct walk walk;
    walk.instance = instance;
    walk.route = route;
    walk.vehicle = fleet->vehicle;
    route->spare = fleet->capacity;
    double finish = walk_out(&walk);
    if (instance->several_windows && instance->counts_duration && walk.totals.warp == 0)
        walk.totals.duration = finish - departure_for(&walk, finish);
    if (route->gap_table)
        walk_back(&walk);
    if (instance->tracked_dimensions == 0)
        walk.totals.overload =
            overload_of(instance, fleet->vehicle, 0, fleet->capacity - route->spare);
    for (int d = 0; d < instance->tracked_dimensions; d++)
        walk.totals.overload +=
            overload_of(instance, fleet->vehicle, d, note_peaks(instance, route, d));
    totals_settle(instance, walk.totals, route);
    if (instance->barred && is_barred(instance, route))
        route->cost = COST_BARRED;
}
