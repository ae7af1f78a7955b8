#include "judge.h"

#include <string.h>

#include "unit.h"

struct plan *plan_of(const char *routes)
{
    struct plan *plan = plan_new((int)strlen(routes) + 1, (int)strlen(routes));
    plan_add_route(plan, 0);
    for (const char *at = routes; *at; at++) {
        if (*at == '|')
            plan_add_route(plan, 0);
        else
            plan_add_visit(plan, *at >= 'A' ? visit_of_reload(*at - 'A') : *at - '0');
    }
    return plan;
}

struct solution *judge(const struct problem *problem, const char *routes)
{
    struct faults faults = {0};
    ck_assert_msg(problem_validate(problem, &faults), "%s", faults.list[0].detail);
    struct plan *plan = plan_of(routes);
    struct plan *copy = plan_copy(plan);
    plan_free(plan);
    struct solution *solution = solution_check(problem, copy, &faults);
    plan_free(copy);
    ck_assert_ptr_nonnull(solution);
    return solution;
}

void expect_violation(const struct problem *problem, const char *routes, const char *name)
{
    struct solution *solution = judge(problem, routes);
    ck_assert_msg(solution->violation_count == (name != NULL), "%s has %d violations: %s", routes,
                  solution->violation_count,
                  solution->violations ? solution->violations[solution->violation_count - 1].detail
                                       : "");
    if (name)
        ck_assert_str_eq(violation_name(solution->violations[0].kind), name);
    ck_assert_double_finite(solution->cost);
    solution_free(solution);
}

void expect_reason(const struct problem *problem, const char *routes, const char *name,
                   const char *words)
{
    struct solution *solution = judge(problem, routes);
    ck_assert_int_eq(solution->violation_count, 0);
    ck_assert_int_gt(solution->unassigned_count, 0);
    const struct unassigned *entry = &solution->unassigned[0];
    ck_assert_msg(strcmp(reason_name(entry->reason), name) == 0, "%s: %s",
                  reason_name(entry->reason), entry->detail);
    ck_assert_msg(strstr(entry->detail, words), "%s", entry->detail);
    solution_free(solution);
}

struct solution *judge_sound(const struct problem *problem, const char *routes)
{
    expect_violation(problem, routes, NULL);
    return judge(problem, routes);
}

struct plan_route *give_routes(struct problem *problem, const char *routes, int locked)
{
    plan_free(problem->routes);
    problem->routes = plan_of(routes);
    problem->routes->routes[0].locked = locked;
    return problem->routes->routes;
}

void expect_fault(const struct faults *faults, const char *pointer, const char *words)
{
    ck_assert_msg(faults->count == 1, "%d faults for %s: %s", faults->count, pointer,
                  faults->list[faults->count > 1].detail);
    ck_assert_str_eq(faults->list[0].pointer, pointer);
    ck_assert_msg(strstr(faults->list[0].detail, words), "%s", faults->list[0].detail);
}
