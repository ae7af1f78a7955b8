#include "solver/rules/time.h"

static const struct terms *terms_at(const struct walk *walk, int at)
{
    return &walk->instance->terms[walk->route->visits[at].node];
}

/* Until walk_back, a gap has the time of its own leg. */
static double travel_to(struct walk *walk, int at)
{
    return walk_gap(walk, at)->busy_after;
}

/* Leaves in each gap, as `first_finish`, the start of the window used before it. Returns the time
 * of the finish. */
static double walk_out(struct walk *walk)
{
    struct window shift = walk->vehicle->shift;
    struct gap now = {.ready = shift.earliest, .last_departure = INFINITY};
    for (int at = 1;; at++) {
        struct gap *gap = walk_gap(walk, at);
        gap->ready = now.ready;
        gap->warp = now.warp;
        gap->busy_before = now.busy_before;
        gap->last_departure = now.last_departure;
        gap->first_finish = now.first_finish;
        double arrival = now.ready + gap->busy_after;
        double busy = now.busy_before + gap->busy_after;
        if (at > walk->route->length) {
            walk->totals.warp = now.warp + beyond(arrival, shift.latest);
            walk->totals.duration =
                larger(busy, arrival + now.warp - larger(now.last_departure, shift.earliest));
            return arrival;
        }
        const struct terms *terms = terms_at(walk, at);
        struct window window = window_at(walk->instance, terms, arrival);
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
        time -= travel_to(walk, at + 1) + terms_at(walk, at)->service;
        time = lesser(time, window_by(walk->instance, terms_at(walk, at), time).latest);
    }
    return time - travel_to(walk, 1);
}

/* INFINITY if leaving then misses a window or the shift's end. */
static double finish_for(struct walk *walk, double departure)
{
    double time = departure + travel_to(walk, 1);
    for (int at = 1; at <= walk->route->length; at++) {
        struct window window = window_at(walk->instance, terms_at(walk, at), time);
        if (is_past(time, window.latest))
            return INFINITY;
        time =
            larger(time, window.earliest) + terms_at(walk, at)->service + travel_to(walk, at + 1);
    }
    return is_past(time, walk->vehicle->shift.latest) ? INFINITY : time;
}

/* A route finishes as early as max_duration lets it. To keep that limit, it must leave at least so
 * long before its finish, and each such try moves some stop on to a later window. */
static void choose_windows(struct walk *walk, double finish)
{
    int end = walk->route->length + 1;
    double busy = walk_gap(walk, end)->busy_before + travel_to(walk, end);
    double limit = walk->vehicle->max_duration;
    walk->totals.duration = INFINITY;
    while (finish < INFINITY) {
        double departure = departure_for(walk, finish);
        if (finish - departure < walk->totals.duration) {
            walk->totals.duration = finish - departure;
            walk->route->departure = departure;
        }
        if (!is_past(finish - departure, limit) || is_past(busy, limit))
            break;
        double later = finish_for(walk, finish - limit);
        finish = later > finish ? later : INFINITY;
    }
}

static void walk_back(struct walk *walk)
{
    double latest = walk->vehicle->shift.latest;
    double warp = 0;
    double busy = 0;
    double first_finish = 0;
    for (int at = walk->route->length + 1;; at--) {
        struct gap *gap = walk_gap(walk, at);
        double travel = gap->busy_after;
        double window_start = gap->first_finish;
        gap->latest = latest;
        gap->warp += warp;
        gap->busy_after = busy;
        gap->first_finish = first_finish;
        if (at == 1)
            return;
        const struct terms *terms = terms_at(walk, at - 1);
        latest -= travel + terms->service;
        struct window window = window_by(walk->instance, terms, latest);
        double early = beyond(window.earliest, latest);
        warp += early;
        latest = lesser(latest + early, window.latest);
        busy += travel + terms->service;
        first_finish = larger(first_finish, window_start + busy);
    }
}

void time_measure(struct walk *walk)
{
    const struct instance *instance = walk->instance;
    const struct vehicle *vehicle = walk->vehicle;
    walk->route->departure = vehicle->shift.earliest;
    double finish = walk_out(walk);
    if (instance->several_windows && instance->counts_duration && walk->totals.warp == 0)
        choose_windows(walk, finish);
    if (walk->route->gap_table)
        walk_back(walk);
    route_note_usage(
        walk->route, walk->totals.duration,
        lesser(vehicle->max_duration, vehicle->shift.latest - vehicle->shift.earliest));
}
