#include "model/errand.h"

#include <stdlib.h>

#include "model/rules/rules.h"
#include "model/trip.h"

/* As much as for fitting stops into routes. */
#define VISITS_IN_ALL 200000

static const struct vehicle *vehicle_of(const struct errand_search *errands, int given)
{
    return &errands->problem->vehicles[errands->problem->routes->routes[given].vehicle];
}

static bool may_reload(const struct errand_search *errands, int given)
{
    const struct plan *plan = errands->problem->routes;
    const struct reloads *reloads = &vehicle_of(errands, given)->reloads;
    int count = 0;
    for (int at = 0; reloads->allowed && at < plan->routes[given].locked; at++)
        count += visit_is_reload(plan->visits[plan->routes[given].first + at]);
    return reloads->allowed && count < reloads->max;
}

bool errand_search_init(struct errand_search *errands, struct driver *driver)
{
    const struct plan *plan = driver->problem->routes;
    *errands = (struct errand_search){
        .problem = driver->problem,
        .history = driver->history,
        .least = calloc(plan ? 2 * (size_t)plan->visit_count + 1 : 1, sizeof *errands->least),
        .trial = trial_new(driver, VISITS_IN_ALL),
    };
    for (int r = 0; plan && r < plan->route_count; r++)
        errands->any_may_reload |= driver->history->routes[r].has_left && may_reload(errands, r);
    return errands->least != NULL;
}

void errand_search_free(struct errand_search *errands)
{
    free(errands->least);
    trial_free(&errands->trial);
}

static bool needs_reload(const struct errand_search *errands, int given, int stop)
{
    return errands->history->routes[given].has_left && !errands->history->stops[stop].tied &&
           stop_has_goods(errands->problem, &errands->problem->stops[stop]);
}

static void find_least(struct errand_search *errands, int given)
{
    errands->least_length =
        history_least_completion(errands->history, errands->problem, given, errands->least);
    errands->trial.work_left -=
        errands->trial.work_left >= 0 ? errands->problem->routes->routes[given].length : 0;
}

/* The least completion, with the stop at a position; after a reload at the vehicle's `depot`th, if
 * that is not -1. */
static void put_together(struct errand_search *errands, int given, int stop, int at, int depot)
{
    struct trial *trial = &errands->trial;
    trial_begin(trial, &(struct solution_route){
                           .vehicle = errands->problem->routes->routes[given].vehicle,
                           .vehicle_index = errands->history->routes[given].vehicle_index,
                           .given = given});
    for (int i = 0; i <= errands->least_length; i++) {
        if (i == at && depot >= 0)
            trial_add(trial, visit_of_reload(reload_depot(vehicle_of(errands, given), depot)));
        if (i == at)
            trial_add_whole(trial, stop);
        if (i < errands->least_length)
            trial_add(trial, errands->least[i]);
    }
}

static enum errand_verdict try_positions(struct errand_search *errands, int given, int stop)
{
    int locked = errands->problem->routes->routes[given].locked;
    bool reloads = needs_reload(errands, given, stop);
    int depots = reloads ? reload_depot_count(vehicle_of(errands, given)) : 0;
    find_least(errands, given);
    /* It would have to serve some other stop before it could reload. */
    if (reloads && (locked == 0 || visit_is_reload(errands->least[locked - 1])))
        return ERRAND_POSSIBLE;
    for (int at = locked; at <= errands->least_length; at++)
        for (int depot = reloads ? 0 : -1; depot < depots; depot++) {
            if (errands->trial.work_left < 0)
                return ERRAND_UNKNOWN;
            put_together(errands, given, stop, at, depot);
            if (trial_passes(&errands->trial))
                return ERRAND_POSSIBLE;
        }
    return ERRAND_BREAKS_RULE;
}

struct errand errand_try(struct errand_search *errands, int given, int stop)
{
    if (errands->trial.work_left < 0)
        return (struct errand){ERRAND_UNKNOWN, given};
    struct trip trip = trip_new(errands->problem, vehicle_of(errands, given), stop);
    if (rules_obstacle_at_depot(&trip) != OBSTACLE_NONE)
        return (struct errand){ERRAND_UNSUITED, given};
    if (needs_reload(errands, given, stop) && !may_reload(errands, given))
        return (struct errand){ERRAND_NOT_LOADED, given};
    return (struct errand){try_positions(errands, given, stop), given};
}

struct errand errand_try_all(struct errand_search *errands, int stop)
{
    const struct problem *problem = errands->problem;
    if (!errands->any_may_reload && stop_has_goods(problem, &problem->stops[stop]))
        return (struct errand){ERRAND_NOT_LOADED, NO_ROUTE};
    struct errand best = {ERRAND_UNSUITED, NO_ROUTE};
    for (int r = 0; r < problem->routes->route_count && best.verdict < ERRAND_UNKNOWN; r++) {
        errands->trial.work_left -= errands->trial.work_left >= 0;
        if (!errands->history->routes[r].has_left && errands->trial.work_left >= 0)
            continue;
        struct errand errand = errand_try(errands, r, stop);
        if (errand.verdict > best.verdict)
            best = errand;
    }
    return best;
}

bool errand_explain(struct errand_search *errands, int given, struct unassigned *entry)
{
    bool reloads = needs_reload(errands, given, entry->stop) && may_reload(errands, given);
    find_least(errands, given);
    put_together(errands, given, entry->stop, errands->problem->routes->routes[given].locked,
                 reloads ? 0 : -1);
    return trial_explain(&errands->trial, entry);
}
