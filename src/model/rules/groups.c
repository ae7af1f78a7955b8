/* Of the stops with the same `group`, at most one is served. */
#include <stdlib.h>

#include "model/rules/rules.h"

void groups_validate(struct validation *validation, struct entry entry, const struct stop *stop)
{
    if (stop->group && !stop->group[0])
        rule_refuse(validation, entry, "/group", "group cannot be empty");
}

struct group *groups_new(const struct problem *problem)
{
    int *leaders = problem_group_leaders(problem);
    struct group *groups = leaders ? calloc((size_t)problem->stop_count + 1, sizeof *groups) : NULL;
    for (int i = 0; groups && i < problem->stop_count; i++) {
        groups[i] = (struct group){.leader = leaders[i], .served = NO_STOP, .optional = true};
        struct group *group = &groups[leaders[i]];
        group->optional &= problem->stops[i].optional;
        group->penalty = fmax(group->penalty, problem->stops[i].penalty);
    }
    free(leaders);
    return groups;
}

void groups_check(struct check *check)
{
    const struct stop *stops = check->problem->stops;
    for (int i = 0; check->groups && i < check->problem->stop_count; i++) {
        struct group *group = &check->groups[check->groups[i].leader];
        if ((check->route = check->servings[i].route) == NO_ROUTE)
            continue;
        if (group->served == NO_STOP)
            group->served = i;
        else
            rule_violate(
                check, VIOLATION_GROUP, i,
                "Stops \"%s\" and \"%s\" are both served, but have the same group, \"%s\".",
                stops[group->served].place.id.text, stops[i].place.id.text, stops[i].group);
    }
}
