#include "model/trial.h"

#include <stdlib.h>

#include "model/rules/rules.h"

/* Placing pauses takes about this many passes, each much quicker than driving. */
#define WORK_OF_PAUSES 4

struct trial trial_new(struct driver *driver, int work)
{
    return (struct trial){.driver = driver, .work_left = work};
}

void trial_free(struct trial *trial)
{
    free(trial->route.visits);
}

void trial_begin(struct trial *trial, const struct solution_route *like)
{
    trial->route = (struct solution_route){.vehicle = like->vehicle,
                                           .vehicle_index = like->vehicle_index,
                                           .given = like->given,
                                           .visits = trial->route.visits};
}

void trial_add(struct trial *trial, int visit)
{
    struct solution_route *route = &trial->route;
    if (route->length == trial->room) {
        int room = 2 * trial->room + 8;
        struct solution_visit *grown = realloc(route->visits, (size_t)room * sizeof *grown);
        trial->out_of_memory |= !grown;
        if (!grown)
            return;
        route->visits = grown;
        trial->room = room;
    }
    route->visits[route->length++].stop = visit;
}

void trial_add_whole(struct trial *trial, int stop)
{
    const struct stop *own = &trial->driver->problem->stops[stop];
    trial_add(trial, stop);
    if (own->role == ROLE_PICKUP)
        trial_add(trial, own->partner);
}

/* With a solution, lists the violations in it. */
static bool judge(struct trial *trial, struct solution *solution)
{
    struct check check = {.problem = trial->driver->problem,
                          .driver = trial->driver,
                          .solution = solution,
                          .ignores_given = trial->ignores_given};
    trial->out_of_memory = trial->out_of_memory || !drive_route(trial->driver, &trial->route);
    if (!trial->out_of_memory)
        rules_check_route(&check, &trial->route);
    trial->out_of_memory |= check.out_of_memory;
    return !trial->out_of_memory && !check.violated;
}

bool trial_passes(struct trial *trial)
{
    const struct solution_route *route = &trial->route;
    const struct vehicle *vehicle = &trial->driver->problem->vehicles[route->vehicle];
    bool passes = judge(trial, NULL);
    int64_t kinds = vehicle->break_count + (vehicle->rest.after_travel < INFINITY);
    int64_t work = route->length + WORK_OF_PAUSES * kinds * (route->length + route->pause_count);
    trial->work_left = work > trial->work_left ? -1 : trial->work_left - (int)work;
    return passes;
}

static enum reason nearest_reason(enum violation_kind kind)
{
    switch (kind) {
    case VIOLATION_TIME_WINDOW:
    case VIOLATION_RELEASE:
    case VIOLATION_NOW:
        return REASON_TIME_WINDOW;
    case VIOLATION_SKILLS:
        return REASON_SKILLS;
    case VIOLATION_NO_ROAD:
        return REASON_UNREACHABLE;
    case VIOLATION_CAPACITY:
    case VIOLATION_FLEET:
    case VIOLATION_NOT_LOADED:
    case VIOLATION_INSERT_ONLY:
        return REASON_FLEET_FULL;
    default:
        return REASON_ROUTE_LIMIT;
    }
}

bool trial_explain(struct trial *trial, struct unassigned *entry)
{
    struct solution *found = calloc(1, sizeof *found);
    if (!found)
        return false;
    judge(trial, found);
    bool done = !trial->out_of_memory;
    if (done && found->violation_count > 0) {
        entry->reason = nearest_reason(found->violations->kind);
        done = rule_explain_more(entry, "%s", found->violations->detail);
    }
    solution_free(found);
    return done;
}
