/* Why a stop is left out. Each kind of vehicle tries to serve it alone, and the reason is the
 * obstacle that stopped the one that got furthest. If one meets none, the fleet is full. */
#include "model/reasons.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "model/amount.h"
#include "model/drive.h"
#include "model/times.h"
#include "model/trip_search.h"

__attribute__((format(printf, 3, 4))) static bool
because(struct unassigned *entry, enum reason reason, const char *format, ...)
{
    entry->reason = reason;
    va_list arguments;
    va_start(arguments, format);
    if (vasprintf(&entry->detail, format, arguments) < 0)
        entry->detail = NULL;
    va_end(arguments);
    return entry->detail != NULL;
}

static bool explain_size(const struct problem *problem, int vehicle, struct unassigned *entry)
{
    const struct stop *stop = &problem->stops[entry->stop];
    int d = stop_overflow(problem, &problem->vehicles[vehicle], stop);
    return because(
        entry, REASON_DEMAND_EXCEEDS_CAPACITY,
        "Its %s of %s is more than the %s that \"%s\" carries%s, and no other vehicle%s takes it. "
        "Split it into smaller stops, or use a larger vehicle.",
        stop->demand[d] == stop_peak_load(stop, d) ? "demand" : "pickup",
        amount_in_words(stop_peak_load(stop, d)).text,
        amount_in_words(problem->vehicles[vehicle].capacity[d]).text,
        problem->vehicles[vehicle].id.text, dimension_in_words(problem, d).text,
        stop->skills.count > 0 ? " with its skills" : "");
}

static bool explain_rule(const struct problem *problem, const struct attempt *attempt,
                         struct unassigned *entry)
{
    const struct stop *stop = &problem->stops[entry->stop];
    const struct solution_route *route = &attempt->route;
    const struct vehicle *vehicle = &problem->vehicles[route->vehicle];
    if (attempt->obstacle == OBSTACLE_WINDOW)
        return because(entry, REASON_TIME_WINDOW,
                       "No suitable vehicle gets there in time. Going straight there, \"%s\" "
                       "arrives at %s, but its "
                       "last window ends at %s. Extend the window, or start a shift earlier.",
                       vehicle->id.text, time_in_words(problem, attempt->visit.arrival).text,
                       time_in_words(problem, stop_deadline(stop)).text);
    if (attempt->obstacle == OBSTACLE_SHIFT)
        return because(entry,
                       attempt->visit.waiting > 0 || route->departure > vehicle->shift.earliest
                           ? REASON_TIME_WINDOW
                           : REASON_ROUTE_LIMIT,
                       "Serving it alone, \"%s\" would finish at %s, but its shift ends at %s. "
                       "Lengthen the shift%s.",
                       vehicle->id.text, time_in_words(problem, route->arrival).text,
                       time_in_words(problem, vehicle->shift.latest).text,
                       stop->window_count > 0 ? ", or move the stop's window" : "");
    bool too_far = attempt->obstacle == OBSTACLE_DISTANCE;
    return because(entry, REASON_ROUTE_LIMIT,
                   "Serving it alone takes %.10g, but \"%s\" has a %s of %.10g. Raise that, or "
                   "serve it from a nearer depot.",
                   too_far ? route->distance : route->duration, vehicle->id.text,
                   too_far ? "max_distance" : "max_duration",
                   too_far ? vehicle->max_distance : vehicle->max_duration);
}

static bool explain_attempt(const struct problem *problem, struct attempt best,
                            struct unassigned *entry)
{
    const struct stop *stop = &problem->stops[entry->stop];
    const struct vehicle *vehicle = &problem->vehicles[best.route.vehicle];
    best.route.visits = &best.visit;
    bool there = best.obstacle != OBSTACLE_NO_WAY_THERE;
    switch (best.obstacle) {
    case OBSTACLE_SKILLS:
        return because(entry, REASON_SKILLS,
                       "No vehicle has all of its skills; \"%s\" lacks \"%s\". Give a vehicle what "
                       "is missing, or add one.",
                       vehicle->id.text, missing_skill(problem, vehicle, stop));
    case OBSTACLE_CAPACITY:
        return explain_size(problem, best.route.vehicle, entry);
    case OBSTACLE_NO_WAY_THERE:
    case OBSTACLE_NO_WAY_BACK:
        return because(entry, REASON_UNREACHABLE,
                       "No roads lead from %s, even through other stops. Check its address, and "
                       "its %s of the matrix.",
                       there ? "it back to the depot" : "the depot to it",
                       there ? "row" : "column");
    case OBSTACLE_NO_DIRECT_ROAD:
        return because(entry, REASON_UNREACHABLE,
                       "A vehicle has room for it, but it has no direct road %s the depot, and no "
                       "route through other "
                       "stops was found that can take it. Add the missing roads to the matrix.",
                       isinf(drive_leg(problem, &best.route, 0).distance) ? "from" : "to");
    case OBSTACLE_IN_USE:
        return because(entry, REASON_FLEET_FULL,
                       "Every vehicle that could serve it is in use, and no way was found to add "
                       "it to a route. Add a "
                       "vehicle like \"%s\", raise its priority, or move a stop to another day.",
                       vehicle->id.text);
    case OBSTACLE_NONE:
        return because(entry, REASON_FLEET_FULL,
                       "The plan leaves it out, although a vehicle is idle. Give it a route of its "
                       "own on \"%s\", or solve again.",
                       vehicle->id.text);
    default:
        return explain_rule(problem, &best, entry);
    }
}

static bool explain(struct trip_search *trips, bool cut_short, struct unassigned *entry)
{
    struct attempt best = best_attempt(trips, entry->stop);
    if (cut_short && (best.obstacle >= OBSTACLE_NO_DIRECT_ROAD || !best.certain))
        return because(entry, REASON_OUT_OF_TIME,
                       "The run ended before a place was found for it. Give the job more time.");
    if (!explain_attempt(trips->problem, best, entry))
        return false;
    if (best.certain)
        return true;
    char *sentence = entry->detail;
    bool written = because(
        entry, entry->reason,
        "With so many stops left out, only the likeliest vehicles were tried. %s", sentence);
    free(sentence);
    return written;
}

bool reasons_explain(const struct problem *problem, const bool *served, const int *used,
                     bool cut_short, struct solution *solution)
{
    int left_out = 0;
    for (int i = 0; i < problem->stop_count; i++)
        left_out += !served[i];
    if (left_out == 0)
        return true;

    struct trip_search trips;
    solution->unassigned = calloc((size_t)left_out, sizeof *solution->unassigned);
    bool done = trip_search_init(&trips, problem, solution, used, left_out) && solution->unassigned;
    for (int i = 0; done && i < problem->stop_count; i++) {
        struct unassigned entry = {.stop = i};
        if (!served[i] && (done = explain(&trips, cut_short, &entry)))
            solution->unassigned[solution->unassigned_count++] = entry;
    }
    done = done && !trips.out_of_memory;
    trip_search_free(&trips);
    return done;
}

const char *reason_name(enum reason reason)
{
    static const char *const names[] = {
        [REASON_DEMAND_EXCEEDS_CAPACITY] = "demand_exceeds_capacity",
        [REASON_FLEET_FULL] = "fleet_full",
        [REASON_UNREACHABLE] = "unreachable",
        [REASON_TIME_WINDOW] = "time_window",
        [REASON_SKILLS] = "skills",
        [REASON_ROUTE_LIMIT] = "route_limit",
        [REASON_OUT_OF_TIME] = "out_of_time",
    };
    return names[reason];
}
