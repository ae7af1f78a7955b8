/* A stop gets the first reason that holds: no vehicle is large enough; no roads lead there and
 * back; a vehicle has room, but the roads are missing; the fleet is full. */
#include "model/reasons.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "model/amount.h"
#include "model/leg.h"

enum direction {
    OUTWARD,
    HOMEWARD,
};

struct inquiry {
    const struct problem *problem;
    const struct solution *solution;
    const int *used;
    bool *connected[2]; /* by direction, then stop: some path of roads joins it to the depot */
};

static const int64_t empty[MAX_DIMENSIONS];

/* Whether a road joins `near`, on the depot's side, and `far`. */
static bool has_road(const struct problem *problem, enum direction direction,
                     const struct place *near, const struct place *far)
{
    if (problem->travel.type != TRAVEL_MATRIX)
        return true;
    return isfinite(direction == OUTWARD ? leg_between(&problem->travel, near, far).distance
                                         : leg_between(&problem->travel, far, near).distance);
}

/* A breadth-first search within `order`: the stops found are in front of `found`, and only those
 * behind it are tried. So it looks at each stop once, and once more for each missing road. */
static void find_connected(const struct problem *problem, enum direction direction, int *order,
                           bool *connected)
{
    for (int i = 0; i < problem->stop_count; i++)
        order[i] = i;
    int found = 0;
    for (int next = -1; next < found; next++) {
        const struct place *near =
            next < 0 ? &problem->depots[0] : &problem->stops[order[next]].place;
        for (int i = found; i < problem->stop_count; i++) {
            int stop = order[i];
            if (!has_road(problem, direction, near, &problem->stops[stop].place))
                continue;
            connected[stop] = true;
            order[i] = order[found];
            order[found++] = stop;
        }
    }
}

/* The first dimension in which the stop does not fit on top of `load`, or -1. */
static int overflow(const struct problem *problem, int vehicle, const int64_t *load,
                    const struct stop *stop)
{
    for (int d = 0; d < problem->dimensions; d++)
        if (stop->demand[d] > problem->vehicles[vehicle].capacity[d] - load[d])
            return d;
    return -1;
}

static bool fits_a_vehicle(const struct problem *problem, const struct stop *stop)
{
    for (int v = 0; v < problem->vehicle_count; v++)
        if (overflow(problem, v, empty, stop) < 0)
            return true;
    return false;
}

static bool fits_an_idle_vehicle(const struct inquiry *inquiry, const struct stop *stop)
{
    const struct problem *problem = inquiry->problem;
    for (int v = 0; v < problem->vehicle_count; v++)
        if (inquiry->used[v] < problem->vehicles[v].count && overflow(problem, v, empty, stop) < 0)
            return true;
    return false;
}

static bool fits_a_route(const struct inquiry *inquiry, const struct stop *stop)
{
    for (int r = 0; r < inquiry->solution->route_count; r++) {
        const struct solution_route *route = &inquiry->solution->routes[r];
        if (overflow(inquiry->problem, route->vehicle, route->load, stop) < 0)
            return true;
    }
    return false;
}

__attribute__((format(printf, 3, 4))) static bool
because(struct unassigned *entry, enum reason reason, const char *format, ...)
{
    entry->reason = reason;
    va_list arguments;
    va_start(arguments, format);
    bool written = vasprintf(&entry->detail, format, arguments) >= 0;
    va_end(arguments);
    return written;
}

static bool explain_size(const struct problem *problem, struct unassigned *entry)
{
    const struct stop *stop = &problem->stops[entry->stop];
    int d = overflow(problem, 0, empty, stop);
    return because(entry, REASON_DEMAND_EXCEEDS_CAPACITY,
                   "Its demand of %s is more than the %s that a vehicle carries. Split it into "
                   "smaller stops, or use larger vehicles.",
                   amount_in_words(stop->demand[d]).text,
                   amount_in_words(problem->vehicles[0].capacity[d]).text);
}

static bool explain(const struct inquiry *inquiry, struct unassigned *entry)
{
    const struct problem *problem = inquiry->problem;
    const struct stop *stop = &problem->stops[entry->stop];
    if (!fits_a_vehicle(problem, stop))
        return explain_size(problem, entry);

    bool there = inquiry->connected[OUTWARD][entry->stop];
    if (!there || !inquiry->connected[HOMEWARD][entry->stop])
        return because(entry, REASON_UNREACHABLE,
                       "No roads lead from %s, even through other stops. Check its address, and "
                       "its %s of the matrix.",
                       there ? "it back to the depot" : "the depot to it",
                       there ? "row" : "column");

    bool idle = fits_an_idle_vehicle(inquiry, stop);
    bool out = has_road(problem, OUTWARD, &problem->depots[0], &stop->place);
    bool direct = out && has_road(problem, HOMEWARD, &problem->depots[0], &stop->place);
    if (!direct && (idle || fits_a_route(inquiry, stop)))
        return because(entry, REASON_UNREACHABLE,
                       "A vehicle has room for it, but it has no direct road %s the depot, and "
                       "no route through other stops was found that can take it. Add the missing "
                       "roads to the matrix.",
                       out ? "to" : "from");
    if (idle)
        return because(entry, REASON_FLEET_FULL,
                       "The plan leaves it out, although a vehicle is idle. Give it a route of "
                       "its own, or solve again.");
    return because(entry, REASON_FLEET_FULL,
                   "Every vehicle is in use, and no way was found to add its demand of %s. Add a "
                   "vehicle, or move a stop to another day.",
                   amount_in_words(stop->demand[0]).text);
}

bool reasons_explain(const struct problem *problem, const bool *served, const int *used,
                     struct solution *solution)
{
    size_t stops = (size_t)problem->stop_count;
    size_t left_out = 0;
    for (size_t i = 0; i < stops; i++)
        left_out += !served[i];
    if (left_out == 0)
        return true;

    bool done = false;
    int *order = calloc(stops, sizeof *order);
    bool *connected = calloc(2 * stops, sizeof *connected);
    solution->unassigned = calloc(left_out, sizeof *solution->unassigned);
    if (!order || !connected || !solution->unassigned)
        goto cleanup;

    struct inquiry inquiry = {problem, solution, used, {connected, connected + stops}};
    find_connected(problem, OUTWARD, order, inquiry.connected[OUTWARD]);
    find_connected(problem, HOMEWARD, order, inquiry.connected[HOMEWARD]);
    for (int i = 0; i < problem->stop_count; i++) {
        struct unassigned entry = {.stop = i};
        if (served[i])
            continue;
        if (!explain(&inquiry, &entry))
            goto cleanup;
        solution->unassigned[solution->unassigned_count++] = entry;
    }
    done = true;
cleanup:
    free(order);
    free(connected);
    return done;
}

const char *reason_name(enum reason reason)
{
    static const char *const names[] = {
        [REASON_DEMAND_EXCEEDS_CAPACITY] = "demand_exceeds_capacity",
        [REASON_FLEET_FULL] = "fleet_full",
        [REASON_UNREACHABLE] = "unreachable",
    };
    return names[reason];
}
