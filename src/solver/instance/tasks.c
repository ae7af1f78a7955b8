/* What each task is worth, and how stops hang together: shipments, groups and relations.
 *
 * Every stop of a group has the group's weight and penalty, and the totals count them once. As at
 * most one is served, what a plan misses is the total less what its stops are worth. */
#include <stdlib.h>

#include "solver/rules/optional.h"

/* Of the stops with one leader. */
struct task {
    int priority;
    bool required;
    bool locked;
    bool kept; /* by insert_only */
    double penalty;
    int node; /* any, or NONE */
};

static void add_to_task(struct instance *instance, struct task *task, int index)
{
    const struct problem *problem = instance->problem;
    const struct stop *stop = &problem->stops[index];
    task->priority = stop->priority > task->priority ? stop->priority : task->priority;
    task->required |= !stop->optional && stop->role != ROLE_DELIVERY;
    task->penalty = fmax(task->penalty, stop->role == ROLE_DELIVERY ? 0 : stop->penalty);
    if (problem->routes && instance->history.stops[index].route != NO_ROUTE) {
        struct stop_history given = instance->history.stops[index];
        task->locked |= given.position < problem->routes->routes[given.route].locked;
        task->kept |= problem->objective.insert_only && stop->role != ROLE_DELIVERY;
    }
    int node = instance->node_of[index];
    if (node != NONE && task->node == NONE) {
        task->node = node;
    } else if (node != NONE) {
        instance->details[node].next_in_group = instance->details[task->node].next_in_group;
        instance->details[task->node].next_in_group = node;
    }
}

/* A locked stop has some, so that no plan without it can be the best. */
static int64_t weight_of(const struct instance *instance, const struct task *task)
{
    int64_t stops = instance->stop_count + 1;
    int64_t weight = task->required ? 1 + task->priority * stops : task->locked;
    /* More than all others together, as far as the sum leaves room. */
    int64_t above_all =
        (int64_t)fmin((double)stops * (double)(1 + MAX_PRIORITY * stops), 0x1p61 / (double)stops);
    return weight + (task->kept ? above_all : 0);
}

static bool weigh_tasks(struct instance *instance)
{
    const struct problem *problem = instance->problem;
    int *leaders = problem_group_leaders(problem);
    struct task *tasks = calloc((size_t)problem->stop_count + 1, sizeof *tasks);
    bool done = leaders && tasks;
    for (int stop = 0; done && stop < problem->stop_count; stop++) {
        tasks[stop].node = NONE;
        add_to_task(instance, &tasks[leaders[stop]], stop);
    }
    for (int stop = 0; done && stop < problem->stop_count; stop++) {
        const struct task *task = &tasks[leaders[stop]];
        double penalty = task->required ? 0 : task->penalty;
        if (leaders[stop] == stop) {
            instance->weight += task->node == NONE ? 0 : weight_of(instance, task);
            instance->penalties += penalty_exactly(penalty);
        }
        int node = instance->node_of[stop];
        if (node == NONE)
            continue;
        instance->terms[node].weight = weight_of(instance, task);
        instance->terms[node].penalty = penalty;
        instance->has_optional |= !task->required && problem->stops[stop].role != ROLE_DELIVERY;
    }
    free(leaders);
    free(tasks);
    return done;
}

static bool list_relations(struct instance *instance)
{
    const struct problem *problem = instance->problem;
    const struct relation *relations = problem->relations;
    struct details *details = instance->details;
    size_t total = 0;
    for (int i = 0; i < problem->relation_count; i++)
        for (int member = 0; member < relations[i].count; member++, total++)
            if (instance->node_of[relations[i].stops[member]] != NONE)
                details[instance->node_of[relations[i].stops[member]]].relation_count++;
    if (!(instance->relation_lists = calloc(total + 1, sizeof *instance->relation_lists)))
        return false;
    /* Each list is filled from its end. */
    for (int node = 0, end = 0; node < instance->stop_count; node++)
        details[node].first_relation = end += details[node].relation_count;
    for (int i = problem->relation_count - 1; i >= 0; i--)
        for (int member = 0; member < relations[i].count; member++) {
            int node = instance->node_of[relations[i].stops[member]];
            if (node != NONE)
                instance->relation_lists[--details[node].first_relation] = i;
        }
    return true;
}

bool instance_read_tasks(struct instance *instance)
{
    for (int node = 0; node < instance->stop_count; node++) {
        instance->has_groups |= instance->terms[node].stop->group != NULL;
        instance->has_shipments |= instance->terms[node].stop->role != ROLE_STOP;
    }
    if (!instance->detailed && !instance->has_groups)
        return weigh_tasks(instance);
    instance->details = calloc((size_t)instance->stop_count + 1, sizeof *instance->details);
    for (int node = 0; instance->details && node < instance->stop_count; node++) {
        const struct stop *stop = instance->terms[node].stop;
        instance->details[node] = (struct details){
            .partner = stop->role == ROLE_STOP ? NONE : instance->node_of[stop->partner],
            .next_in_group = node,
            .given_fleet = NONE,
            .has_goods = stop_has_goods(instance->problem, stop),
        };
    }
    return instance->details && weigh_tasks(instance) && list_relations(instance);
}
