/* Why a stop is left out. Each kind of vehicle tries to serve it alone, and the reason is the
 * obstacle that stopped the one that got furthest. If one meets none, the fleet is full. */
#include "model/reasons.h"

#include <math.h>
#include <stdlib.h>

#include "model/trip_search.h"

static bool explain_attempt(const struct attempt *best, struct unassigned *entry)
{
    const struct trip *trip = &best->trip;
    const struct problem *problem = trip->problem;
    const struct place *start = &problem->depots[trip->vehicle->start];
    switch (best->obstacle) {
    case OBSTACLE_NO_DIRECT_ROAD:
        return rule_explain(
            entry, REASON_UNREACHABLE,
            "A vehicle has room for it, but it has no direct road %s the depot, and no route "
            "through other stops was found that can take it. Add the missing roads to the matrix.",
            isinf(leg_between(&problem->travel, start, &trip->stop->place).distance) ? "from"
                                                                                     : "to");
    case OBSTACLE_IN_USE:
        return fleet_explain(trip, entry);
    case OBSTACLE_NONE:
        return rule_explain(
            entry, REASON_FLEET_FULL,
            "The plan leaves it out, although a vehicle is idle. Give it a route of its "
            "own on \"%s\", or solve again.",
            trip->vehicle->id.text);
    default:
        return rules_explain(best->obstacle, trip, entry);
    }
}

static bool explain(struct trip_search *trips, bool cut_short, struct unassigned *entry)
{
    struct attempt best = trip_search_best(trips, entry->stop);
    if (cut_short && (best.obstacle >= OBSTACLE_NO_DIRECT_ROAD || !best.certain))
        return rule_explain(
            entry, REASON_OUT_OF_TIME,
            "The run ended before a place was found for it. Give the job more time.");
    if (!explain_attempt(&best, entry))
        return false;
    if (best.certain)
        return true;
    char *sentence = entry->detail;
    bool written = rule_explain(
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
    done = done && !trips.paths.out_of_memory;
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
