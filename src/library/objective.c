/* The setters of what spans routes: relations and the objective. */
#include <stdlib.h>
#include <string.h>

#include "library/guards.h"

_Static_assert((int)QVRP_SAME_ROUTE == (int)RELATION_SAME_ROUTE &&
                   (int)QVRP_IN_ORDER == (int)RELATION_IN_ORDER &&
                   (int)QVRP_DIFFERENT_ROUTES == (int)RELATION_DIFFERENT_ROUTES,
               "relations are stored as they come");

qvrp_status qvrp_problem_add_relation(qvrp_problem *problem, qvrp_relation type, int count,
                                      const int *stops)
{
    struct problem *model = problem->model;
    if (problem->outcome.status != QVRP_OK)
        return problem->outcome.status;
    if ((unsigned)type > QVRP_DIFFERENT_ROUTES)
        return spoil(problem, QVRP_INVALID, "%d is not a qvrp_relation", (int)type);
    if (count < 2)
        return spoil(problem, QVRP_INVALID, "a relation needs at least two stops, not %d", count);
    for (int i = 0; i < count; i++)
        if (!has_stop(problem, stops[i]))
            return problem->outcome.status;
    struct relation *list = grow(problem, model->relations, model->relation_count, sizeof *list);
    if (!list)
        return problem->outcome.status;
    model->relations = list;
    int *copy = calloc((size_t)count, sizeof *copy);
    if (!copy)
        return out_of_memory(problem);
    memcpy(copy, stops, (size_t)count * sizeof *copy);
    list[model->relation_count++] = (struct relation){(enum relation_type)type, count, copy};
    return QVRP_OK;
}

qvrp_status qvrp_objective_set_longest_route(qvrp_problem *problem, double cost)
{
    if (problem->outcome.status == QVRP_OK)
        problem->model->objective.longest_route = cost;
    return problem->outcome.status;
}

qvrp_status qvrp_objective_set_change(qvrp_problem *problem, double cost)
{
    if (problem->outcome.status == QVRP_OK) {
        problem->model->objective.has_change = true;
        problem->model->objective.change = cost;
    }
    return problem->outcome.status;
}

qvrp_status qvrp_objective_set_insert_only(qvrp_problem *problem, int insert_only)
{
    if (problem->outcome.status == QVRP_OK)
        problem->model->objective.insert_only = insert_only != 0;
    return problem->outcome.status;
}
