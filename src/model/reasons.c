/* Why a stop is left out. Each kind of vehicle tries to serve it alone, and the reason is the
 * obstacle that stopped the one that got furthest. A reason must be true, so where a bounded
 * search shows no cause, the stop is `not_placed` and the sentence says what is known. */
#include "model/reasons.h"

#include <stdlib.h>

#include "model/errand.h"
#include "model/fit.h"
#include "model/objective.h"
#include "model/trip_search.h"

struct explaining {
    const struct check *check;
    const struct problem *problem;
    bool cut_short;
    struct bonds bonds;
    struct trip_search trips;
    struct fit_search fits;
    struct errand_search errands;
    bool any_fitted; /* so stops for which the routes were not tried may well fit too */
};

static bool explain_untried(struct unassigned *entry)
{
    return rule_explain(entry, REASON_NOT_PLACED,
                        "With so many stops left out, only some vehicles and routes were tried, "
                        "and none of those can take it. Solve again, or add vehicles.");
}

static bool explain_fit(const struct problem *problem, struct fit fit, struct unassigned *entry)
{
    int number = fit.route->vehicle_index + 1;
    const char *vehicle = problem->vehicles[fit.route->vehicle].id.text;
    if (problem->stops[entry->stop].role == ROLE_PICKUP)
        return rule_explain(entry, REASON_NOT_PLACED,
                            "The plan leaves it out, although vehicle number %d of \"%s\" can take "
                            "it as its stops number %d and %d. Add it there, or solve again.",
                            number, vehicle, fit.position + 1, fit.delivery_position + 1);
    return rule_explain(
        entry, REASON_NOT_PLACED,
        "The plan leaves it out, although vehicle number %d of \"%s\" can take it as "
        "its stop number %d%s. Add it there, or solve again.",
        number, vehicle, fit.position + 1, fit.after_reload ? ", after one more reload" : "");
}

static bool explain_detour(const struct trip *trip, struct unassigned *entry)
{
    const char *lack = trip->last == trip->stop
                           ? "there is no direct road between it and the depot"
                           : "a leg to, between or from its ends has no direct road";
    return rule_explain(entry, REASON_NOT_PLACED,
                        "\"%s\" has room for it, but %s. It could only be served by way of other "
                        "stops, and no such route was found. Check its row and its column of "
                        "the matrix, or give the job more time.",
                        trip->vehicle->id.text,
                        trip->no_direct_road ? lack
                                             : "going straight there breaks a window or a limit");
}

/* For a stop that only the vehicle of one given route may serve. */
static bool explain_sole(struct explaining *e, int given, struct unassigned *entry)
{
    const struct history *history = e->check->driver->history;
    const struct stop *stop = &e->problem->stops[entry->stop];
    const char *cause = !history->stops[entry->stop].tied  ? "insert_only keeps it there"
                        : stop_has_goods(e->problem, stop) ? "it has left with the goods on board"
                                                           : "it has left to go there";
    enum errand_verdict verdict = errand_try(&e->errands, given, entry->stop).verdict;
    if (!rule_explain(
            entry, REASON_FLEET_FULL, "Only vehicle number %d of \"%s\" may serve it, since %s.",
            history->routes[given].vehicle_index + 1,
            e->problem->vehicles[e->problem->routes->routes[given].vehicle].id.text, cause))
        return false;
    if (verdict == ERRAND_NOT_LOADED)
        return rule_explain_more(entry, "It has left without the goods, and cannot reload.");
    if (verdict >= ERRAND_UNKNOWN)
        return rule_explain_more(entry, "No way was found to add it to that vehicle's route.");
    return rule_explain_more(entry, "Even going there next%s breaks a rule.",
                             e->problem->has_now ? ", from now on," : "") &&
           errand_explain(&e->errands, given, entry);
}

/* For a stop that no vehicle at a depot can serve, when others have left. */
static bool explain_under_way(struct explaining *e, const struct attempt *best,
                              struct unassigned *entry)
{
    struct errand errand = errand_try_all(&e->errands, entry->stop);
    if (errand.verdict == ERRAND_UNKNOWN)
        return explain_untried(entry);
    if (errand.verdict == ERRAND_POSSIBLE)
        return rule_explain(
            entry, REASON_FLEET_FULL,
            "By now, only vehicles that have left might serve it%s, and no way was found to add it "
            "to one of their routes. Add a vehicle, or move a stop to another day.",
            stop_has_goods(e->problem, best->trip.stop) ? ", after a reload for its goods" : "");
    if (best->obstacle > OBSTACLE_HAS_LEFT)
        return trip_search_explain(&e->trips, best, entry) &&
               (errand.verdict == ERRAND_UNSUITED ||
                rule_explain_more(entry, errand.verdict == ERRAND_NOT_LOADED
                                             ? "No vehicle that has left has its goods on board."
                                             : "No way was found for a vehicle that has left."));
    if (errand.verdict != ERRAND_BREAKS_RULE)
        return rule_explain(entry, REASON_FLEET_FULL,
                            "Every vehicle that could serve it has left without its goods, and "
                            "cannot reload. Add a vehicle, or allow reloads.");
    const struct plan_route *route = &e->problem->routes->routes[errand.given];
    return rule_explain(entry, REASON_FLEET_FULL,
                        "Every vehicle that could serve it has left, and none can now. For vehicle "
                        "number %d of \"%s\", even going there next%s breaks a rule.",
                        e->check->driver->history->routes[errand.given].vehicle_index + 1,
                        e->problem->vehicles[route->vehicle].id.text,
                        stop_has_goods(e->problem, best->trip.stop) ? ", by way of a reload,"
                                                                    : "") &&
           errand_explain(&e->errands, errand.given, entry);
}

static bool explain_relation(const struct explaining *e, int relation, struct unassigned *entry)
{
    return rule_explain(entry, REASON_FLEET_FULL,
                        "The %s of /relations/%d binds it to the route of \"%s\", and no way was "
                        "found to add it there. Give the job more time, or relax the relation.",
                        relation_name(e->problem->relations[relation].type), relation,
                        e->problem->stops[e->bonds.served[relation]].place.id.text);
}

/* Adds what else keeps it out of the routes that are in use. */
static bool mention_bonds(const struct explaining *e, struct unassigned *entry)
{
    const struct problem *problem = e->problem;
    int relation = bonds_relation(&e->bonds, entry->stop, true);
    return (relation < 0 ||
            rule_explain_more(
                entry, "The different_routes of /relations/%d keeps it off the route of \"%s\".",
                relation, problem->stops[e->bonds.served[relation]].place.id.text)) &&
           (!problem->objective.insert_only ||
            rule_explain_more(entry, "With insert_only, no given stop moves to make room.")) &&
           (!e->check->driver->history->any_has_left ||
            !stop_has_goods(problem, &problem->stops[entry->stop]) ||
            rule_explain_more(entry, "No vehicle that has left has its goods on board."));
}

/* For a stop that fits in none of the routes that were tried. */
static bool explain_unfitted(struct explaining *e, const struct attempt *best, bool all_tried,
                             struct unassigned *entry)
{
    int sole = bonds_sole_given(&e->bonds, entry->stop);
    int relation = bonds_relation(&e->bonds, entry->stop, false);
    bool is_blocked = best->obstacle < OBSTACLE_IN_USE_BY_DETOUR;
    if (sole != NO_ROUTE)
        return explain_sole(e, sole, entry);
    if (relation >= 0 && !is_blocked)
        return explain_relation(e, relation, entry);
    if (best->obstacle == OBSTACLE_IN_USE_BY_DETOUR || best->obstacle == OBSTACLE_IDLE_BY_DETOUR)
        return explain_detour(&best->trip, entry);
    if (!best->certain || (!is_blocked && !all_tried && e->any_fitted))
        return explain_untried(entry);
    if (is_blocked && e->check->driver->history->any_has_left)
        return explain_under_way(e, best, entry);
    return trip_search_explain(&e->trips, best, entry) && (is_blocked || mention_bonds(e, entry));
}

static bool explain(struct explaining *e, const struct attempt *best, struct unassigned *entry)
{
    bool is_sole = bonds_sole_given(&e->bonds, entry->stop) != NO_ROUTE;
    if (e->cut_short && (best->obstacle >= OBSTACLE_IN_USE_BY_DETOUR || !best->certain))
        return rule_explain(
            entry, REASON_OUT_OF_TIME,
            "The run ended before a place was found for it. Give the job more time.");
    if (best->obstacle == OBSTACLE_NONE && !is_sole &&
        bonds_relation(&e->bonds, entry->stop, false) < 0)
        return rule_explain(entry, REASON_NOT_PLACED,
                            "The plan leaves it out, although a vehicle is idle. Give it a route "
                            "of its own on \"%s\", or solve again.",
                            best->trip.vehicle->id.text);
    if (best->certain && best->obstacle <= OBSTACLE_ROADS)
        return trip_search_explain(&e->trips, best, entry);
    struct fit fit = fit_search_find(&e->fits, entry->stop);
    e->any_fitted |= fit.route != NULL;
    return fit.route ? explain_fit(e->problem, fit, entry)
                     : explain_unfitted(e, best, fit.certain, entry);
}

static bool explain_required(struct explaining *e, struct unassigned *entry)
{
    struct attempt best = trip_search_best(&e->trips, entry->stop, e->cut_short);
    return explain(e, &best, entry);
}

/* Only a stop that no vehicle can serve alone is looked into. */
static bool explain_optional(struct explaining *e, double penalty, struct unassigned *entry)
{
    struct attempt best = trip_search_best(&e->trips, entry->stop, true);
    struct unassigned cause = {.stop = entry->stop, .reason = REASON_NOT_PLACED};
    bool is_blocked = best.certain && best.obstacle < OBSTACLE_IN_USE_BY_DETOUR;
    bool done =
        (!is_blocked || explain(e, &best, &cause)) &&
        rule_explain(entry, REASON_NOT_WORTH_IT,
                     "%s optional, and the plan pays its penalty of %.10g rather than serve it.",
                     e->problem->stops[entry->stop].group ? "Its group is" : "It is", penalty) &&
        (cause.reason == REASON_NOT_PLACED ||
         rule_explain_more(entry, "It could not be served anyway. %s", cause.detail));
    free(cause.detail);
    return done;
}

/* Those that are required come first, since the work that all share is bounded. */
static bool explain_all(struct explaining *e)
{
    struct solution *solution = e->check->solution;
    for (int turn = 0; turn < 2; turn++)
        for (int i = 0; i < solution->unassigned_count; i++) {
            struct unassigned *entry = &solution->unassigned[i];
            double penalty;
            bool optional = objective_is_optional(e->check, entry->stop, &penalty);
            if (optional == (turn == 1) &&
                !(optional ? explain_optional(e, penalty, entry) : explain_required(e, entry)))
                return false;
        }
    return !e->trips.paths.out_of_memory && !e->trips.trial.out_of_memory &&
           !e->fits.trial.out_of_memory && !e->errands.trial.out_of_memory;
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
    if (!(solution->unassigned = calloc((size_t)left_out, sizeof *solution->unassigned)))
        return false;
    for (int i = 0; i < problem->stop_count; i++)
        if (objective_leaves_out(check, i))
            solution->unassigned[solution->unassigned_count++].stop = i;

    struct explaining e = {.check = check, .problem = problem, .cut_short = cut_short};
    bool done = bonds_init(&e.bonds, check) && trip_search_init(&e.trips, check) &&
                fit_search_init(&e.fits, check, &e.bonds) &&
                errand_search_init(&e.errands, check->driver) && explain_all(&e);
    bonds_free(&e.bonds);
    trip_search_free(&e.trips);
    fit_search_free(&e.fits);
    errand_search_free(&e.errands);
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
