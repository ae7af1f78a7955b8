/* Relations bind those of their stops that are served: to one route, to one route and an order, or
 * to a route each. */
#include <stdio.h>
#include <stdlib.h>

#include "model/memberships.h"
#include "model/rules/rules.h"

/* A stop in many relations of both kinds has that many pairs of them to compare. Contradictions
 * beyond these are left to the solver, which serves only one of the two stops. */
#define PAIRS_IN_ALL 20000000

const char *relation_name(enum relation_type type)
{
    static const char *const names[] = {[RELATION_SAME_ROUTE] = "same_route",
                                        [RELATION_IN_ORDER] = "in_order",
                                        [RELATION_DIFFERENT_ROUTES] = "different_routes"};
    return names[type];
}

/* `seen` has, by stop, the last relation that listed it, from 1. */
static void validate_relation(struct validation *validation, int index, int *seen)
{
    const struct problem *problem = validation->problem;
    const struct relation *relation = &problem->relations[index];
    struct entry entry = entry_of("relations", index);
    if (relation->count < 2)
        rule_refuse(validation, entry, "/stops", "a relation of type %s needs at least two stops",
                    relation_name(relation->type));
    for (int i = 0; i < relation->count; i++) {
        char field[24];
        snprintf(field, sizeof field, "/stops/%d", i);
        if (relation->stops[i] < 0 || relation->stops[i] >= problem->stop_count) {
            rule_refuse(validation, entry, field, "there is no such stop");
            return;
        }
        const struct stop *stop = &problem->stops[relation->stops[i]];
        const char *id = stop->place.id.text ? stop->place.id.text : "";
        bool has_partner = stop->role != ROLE_STOP && seen[stop->partner] == index + 1;
        if (seen[relation->stops[i]] == index + 1)
            rule_refuse(validation, entry, field, "\"%s\" is in this relation's stops twice", id);
        else if (has_partner && relation->type == RELATION_DIFFERENT_ROUTES)
            rule_refuse(validation, entry, field,
                        "different_routes cannot part the pickup and the delivery of \"%s\", which "
                        "is one of the shipments",
                        id);
        else if (has_partner && relation->type == RELATION_IN_ORDER && stop->role == ROLE_PICKUP)
            rule_refuse(validation, entry, field,
                        "in_order cannot put the delivery of \"%s\" before its pickup", id);
        seen[relation->stops[i]] = index + 1;
    }
}

/* Where a relation that joins stops first met one that parts them. */
struct meeting {
    int parting; /* from 1 */
    int stop;
};

static void find_contradiction(struct validation *validation, const struct memberships *lists,
                               int parting, struct meeting *meetings, int *pairs_left)
{
    const struct problem *problem = validation->problem;
    const struct relation *relation = &problem->relations[parting];
    for (const int *stop = relation->stops; stop < relation->stops + relation->count; stop++)
        for (int i = lists->first[*stop]; i < lists->first[*stop + 1] && *pairs_left > 0; i++) {
            int joining = lists->all[i].relation;
            struct meeting *meeting = &meetings[joining];
            --*pairs_left;
            if (problem->relations[joining].type == RELATION_DIFFERENT_ROUTES)
                continue;
            if (meeting->parting == parting + 1) {
                rule_refuse(
                    validation, entry_of("relations", parting), "/stops",
                    "different_routes parts \"%s\" and \"%s\", but /relations/%d joins them "
                    "by %s",
                    problem->stops[meeting->stop].place.id.text,
                    problem->stops[*stop].place.id.text, joining,
                    relation_name(problem->relations[joining].type));
                return;
            }
            *meeting = (struct meeting){parting + 1, *stop};
        }
}

static bool find_contradictions(struct validation *validation)
{
    const struct problem *problem = validation->problem;
    struct memberships lists;
    struct meeting *meetings = calloc((size_t)problem->relation_count, sizeof *meetings);
    bool enough_memory = memberships_init(&lists, problem) && meetings;
    int pairs_left = PAIRS_IN_ALL;
    for (int i = 0; enough_memory && i < problem->relation_count; i++)
        if (problem->relations[i].type == RELATION_DIFFERENT_ROUTES)
            find_contradiction(validation, &lists, i, meetings, &pairs_left);
    memberships_free(&lists);
    free(meetings);
    return enough_memory;
}

void relations_validate(struct validation *validation)
{
    const struct problem *problem = validation->problem;
    if (problem->relation_count == 0)
        return;
    int *seen = calloc((size_t)problem->stop_count + 1, sizeof *seen);
    for (int i = 0; seen && i < problem->relation_count; i++)
        validate_relation(validation, i, seen);
    if (!seen || (validation->valid && !find_contradictions(validation)))
        validation->valid = faults_no_memory(validation->faults);
    free(seen);
}

static void violate(struct check *check, int relation, int first, int second, const char *how)
{
    const struct problem *problem = check->problem;
    check->route = check->servings[second].route;
    rule_violate(check, VIOLATION_RELATION, second,
                 "\"%s\" and \"%s\" are %s, which breaks the %s of /relations/%d.",
                 problem->stops[first].place.id.text, problem->stops[second].place.id.text, how,
                 relation_name(problem->relations[relation].type), relation);
}

/* `meetings` is by route. */
static void check_relation(struct check *check, int index, struct meeting *meetings)
{
    const struct relation *relation = &check->problem->relations[index];
    int last = NO_STOP;
    for (const int *stop = relation->stops; stop < relation->stops + relation->count; stop++) {
        struct serving here = check->servings[*stop];
        if (here.route == NO_ROUTE)
            continue;
        if (relation->type == RELATION_DIFFERENT_ROUTES) {
            if (meetings[here.route].parting == index + 1)
                violate(check, index, meetings[here.route].stop, *stop, "on the same route");
            meetings[here.route] = (struct meeting){index + 1, *stop};
        } else if (last != NO_STOP && check->servings[last].route != here.route) {
            violate(check, index, last, *stop, "on different routes");
        } else if (last != NO_STOP && relation->type == RELATION_IN_ORDER &&
                   check->servings[last].position > here.position) {
            violate(check, index, last, *stop, "in the wrong order");
        }
        last = *stop;
    }
}

void relations_check(struct check *check)
{
    if (check->problem->relation_count == 0)
        return;
    struct meeting *meetings = calloc((size_t)check->solution->route_count + 1, sizeof *meetings);
    check->out_of_memory |= !meetings;
    for (int i = 0; meetings && i < check->problem->relation_count; i++)
        check_relation(check, i, meetings);
    free(meetings);
}
