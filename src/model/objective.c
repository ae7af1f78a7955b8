#include "model/objective.h"

static const struct group *group_of(const struct check *check, int stop)
{
    return check->groups && check->problem->stops[stop].group
               ? &check->groups[check->groups[stop].leader]
               : NULL;
}

bool objective_leaves_out(const struct check *check, int stop)
{
    if (check->servings[stop].route != NO_ROUTE)
        return false;
    const struct stop *own = &check->problem->stops[stop];
    if (own->role != ROLE_STOP)
        return own->role == ROLE_PICKUP && check->servings[own->partner].route == NO_ROUTE;
    const struct group *group = group_of(check, stop);
    return !group || group->served == NO_STOP;
}

bool objective_is_optional(const struct check *check, int stop, double *penalty)
{
    const struct group *group = group_of(check, stop);
    *penalty = group ? group->penalty : check->problem->stops[stop].penalty;
    return group ? group->optional : check->problem->stops[stop].optional;
}

static bool has_changed(const struct check *check, int stop)
{
    int given = check->driver->history->stops[stop].route;
    return given != NO_ROUTE && check->problem->stops[stop].role != ROLE_DELIVERY &&
           check->solution->routes[check->servings[stop].route].given != given;
}

void objective_add(struct check *check)
{
    const struct problem *problem = check->problem;
    struct solution *solution = check->solution;
    for (int stop = 0; stop < problem->stop_count; stop++) {
        double penalty;
        if (check->servings[stop].route != NO_ROUTE)
            solution->changed += has_changed(check, stop);
        else if (objective_leaves_out(check, stop) &&
                 objective_is_optional(check, stop, &penalty) &&
                 (!check->groups || check->groups[stop].leader == stop))
            solution->penalties += penalty;
    }
    double longest = 0;
    for (int r = 0; r < solution->route_count; r++)
        longest = fmax(longest, solution->routes[r].duration);
    solution->cost += solution->penalties + problem->objective.longest_route * longest +
                      problem->objective.change * solution->changed;
}
