/* Why a stop is left out. Each kind of vehicle tries to serve it alone, and the reason is the
 * obstacle that stopped the one that got furthest. A reason must be true, so where a bounded
 * search shows no cause, the stop is `not_placed` and the sentence says what is known. */
#include "model/reasons.h"

#include <stdlib.h>

#include "model/fit.h"
#include "model/objective.h"
#include "model/trip_search.h"

struct explaining {
    struct trip_search trips;
    struct fit_search fits;
    bool any_fitted; /* so stops for which the routes were not tried may well fit too */
};

static bool explain_obstacle(const struct attempt *best, struct unassigned *entry)
{
    if (!rules_explain(best->obstacle, &best->trip, entry))
        return false;
    if (!best->direct_only || best->obstacle <= OBSTACLE_ROADS)
        return true;
    char *sentence = entry->detail;
    bool written = rule_explain(entry, entry->reason,
                                "%s Detours through other stops were too many to try.", sentence);
    free(sentence);
    return written;
}

static bool explain(struct explaining *e, struct unassigned *entry)
{
    struct attempt best = trip_search_best(&e->trips, entry->stop);
    const char *vehicle = best.trip.vehicle->id.text;
    if (e->trips.cut_short && (best.obstacle >= OBSTACLE_IN_USE_BY_DETOUR || !best.certain))
        return rule_explain(
            entry, REASON_OUT_OF_TIME,
            "The run ended before a place was found for it. Give the job more time.");
    if (best.obstacle == OBSTACLE_NONE)
        return rule_explain(entry, REASON_NOT_PLACED,
                            "The plan leaves it out, although a vehicle is idle. Give it a route "
                            "of its own on \"%s\", or solve again.",
                            vehicle);
    if (best.certain && best.obstacle <= OBSTACLE_ROADS)
        return explain_obstacle(&best, entry);
    struct fit fit = fit_search_find(&e->fits, entry->stop);
    e->any_fitted |= fit.route != NULL;
    if (fit.route)
        return rule_explain(entry, REASON_NOT_PLACED,
                            "The plan leaves it out, although vehicle number %d of \"%s\" can take "
                            "it as its stop number %d. Add it there, or solve again.",
                            fit.route->vehicle_index + 1,
                            best.trip.problem->vehicles[fit.route->vehicle].id.text,
                            fit.position + 1);
    if (best.obstacle == OBSTACLE_IN_USE_BY_DETOUR || best.obstacle == OBSTACLE_IDLE_BY_DETOUR)
        return rule_explain(
            entry, REASON_NOT_PLACED,
            "\"%s\" has room for it, but %s. It could only be served by way of other "
            "stops, and no such route was found. Check its row and its column of "
            "the matrix, or give the job more time.",
            vehicle,
            best.trip.no_direct_road ? "there is no direct road between it and the depot"
                                     : "going straight there breaks a window or a limit");
    if (!best.certain || (best.obstacle == OBSTACLE_IN_USE && !fit.certain && e->any_fitted))
        return rule_explain(
            entry, REASON_NOT_PLACED,
            "With so many stops left out, only some vehicles and routes were tried, "
            "and none of those can take it. Solve again, or add vehicles.");
    return explain_obstacle(&best, entry);
}

bool reasons_explain(const struct check *check, bool cut_short)
{
    const struct problem *problem = check->problem;
    struct solution *solution = check->solution;
    int left_out = 0;
    for (int i = 0; i < problem->stop_count; i++)
        left_out += objective_leaves_out(check, i);
    if (left_out == 0)
        return true;

    struct explaining e = {0};
    solution->unassigned = calloc((size_t)left_out, sizeof *solution->unassigned);
    int *used = calloc((size_t)problem->vehicle_count, sizeof *used);
    for (int r = 0; used && r < solution->route_count; r++)
        used[solution->routes[r].vehicle]++;
    bool done = used && trip_search_init(&e.trips, problem, solution, used, left_out, cut_short) &&
                fit_search_init(&e.fits, check) && solution->unassigned;
    for (int i = 0; done && i < problem->stop_count; i++) {
        struct unassigned entry = {.stop = i};
        double penalty;
        if (objective_leaves_out(check, i) &&
            (done = objective_is_optional(check, i, &penalty)
                        ? rule_explain(
                              &entry, REASON_NOT_WORTH_IT,
                              "It is optional, and the plan pays its penalty of %.10g instead.",
                              penalty)
                        : explain(&e, &entry)))
            solution->unassigned[solution->unassigned_count++] = entry;
    }
    done = done && !e.trips.paths.out_of_memory;
    free(used);
    trip_search_free(&e.trips);
    fit_search_free(&e.fits);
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
        [REASON_NOT_PLACED] = "not_placed",
        [REASON_NOT_WORTH_IT] = "not_worth_it",
    };
    return names[reason];
}
