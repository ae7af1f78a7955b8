/* The setters of a stop's dispatch fields. problem_validate judges the values. */
#include <string.h>

#include "library/guards.h"

qvrp_status qvrp_stop_add_skill(qvrp_problem *problem, int stop, const char *skill)
{
    if (has_plain_stop(problem, stop, "skills") &&
        !problem_add_skill(problem->model, &problem->model->stops[stop].skills, skill))
        out_of_memory(problem);
    return problem->outcome.status;
}

qvrp_status qvrp_stop_add_window(qvrp_problem *problem, int stop, double earliest, double latest)
{
    if (has_stop(problem, stop) && !(earliest <= latest))
        spoil(problem, QVRP_INVALID, "a window of stop %d ends before it begins", stop);
    if (has_stop(problem, stop) &&
        !stop_add_window(&problem->model->stops[stop], (struct window){earliest, latest}))
        out_of_memory(problem);
    return problem->outcome.status;
}

qvrp_status qvrp_stop_set_service(qvrp_problem *problem, int stop, double service)
{
    if (has_stop(problem, stop))
        problem->model->stops[stop].service = service;
    return problem->outcome.status;
}

qvrp_status qvrp_stop_set_priority(qvrp_problem *problem, int stop, int priority)
{
    if (has_plain_stop(problem, stop, "priority"))
        problem->model->stops[stop].priority = priority;
    return problem->outcome.status;
}

qvrp_status qvrp_stop_set_setup(qvrp_problem *problem, int stop, double setup)
{
    if (has_stop(problem, stop))
        problem->model->stops[stop].setup = setup;
    return problem->outcome.status;
}

static void set_typed_time(qvrp_problem *problem, struct typed_times *times, const char *type,
                           double time)
{
    for (int i = 0; i < times->count; i++)
        if (strcmp(times->list[i].type, type) == 0) {
            times->list[i].time = time;
            return;
        }
    struct typed_time *list = grow(problem, times->list, times->count, sizeof *list);
    if (!list)
        return;
    times->list = list;
    list[times->count] = (struct typed_time){.time = time};
    set_text(problem, &list[times->count++].type, type);
}

qvrp_status qvrp_stop_set_service_by_type(qvrp_problem *problem, int stop, const char *type,
                                          double service)
{
    if (has_plain_stop(problem, stop, "service_by_type"))
        set_typed_time(problem, &problem->model->stops[stop].service_by_type, type, service);
    return problem->outcome.status;
}

qvrp_status qvrp_stop_set_setup_by_type(qvrp_problem *problem, int stop, const char *type,
                                        double setup)
{
    if (has_plain_stop(problem, stop, "setup_by_type"))
        set_typed_time(problem, &problem->model->stops[stop].setup_by_type, type, setup);
    return problem->outcome.status;
}

qvrp_status qvrp_stop_set_penalty(qvrp_problem *problem, int stop, double penalty)
{
    if (has_plain_stop(problem, stop, "penalty")) {
        problem->model->stops[stop].optional = true;
        problem->model->stops[stop].penalty = penalty;
    }
    return problem->outcome.status;
}

qvrp_status qvrp_stop_set_release(qvrp_problem *problem, int stop, double release)
{
    if (has_plain_stop(problem, stop, "release"))
        problem->model->stops[stop].release = release;
    return problem->outcome.status;
}

qvrp_status qvrp_stop_set_lateness(qvrp_problem *problem, int stop, double max_lateness,
                                   double cost_per_lateness)
{
    if (has_stop(problem, stop)) {
        problem->model->stops[stop].max_lateness = max_lateness;
        problem->model->stops[stop].cost_per_lateness = cost_per_lateness;
    }
    return problem->outcome.status;
}

qvrp_status qvrp_stop_set_group(qvrp_problem *problem, int stop, const char *group)
{
    if (has_plain_stop(problem, stop, "group"))
        set_text(problem, &problem->model->stops[stop].group, group);
    return problem->outcome.status;
}
