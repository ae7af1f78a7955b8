#include "library/support.h"

#include <string.h>

#include "unit.h"

qvrp_solution *solved(qvrp_problem *problem)
{
    qvrp_solution *solution;
    qvrp_solver *solver = qvrp_solver_new();
    ck_assert_int_eq(qvrp_solver_set_number(solver, "seed", 7), QVRP_OK);
    ck_assert_int_eq(qvrp_solver_set_number(solver, "max_steps", 200), QVRP_OK);
    ck_assert_msg(qvrp_solve(solver, problem, &solution) == QVRP_OK, "%s",
                  qvrp_solver_error(solver));
    qvrp_solver_free(solver);
    qvrp_problem_free(problem);
    return solution;
}

void expect_refusal(qvrp_problem *problem, const char *words)
{
    qvrp_solution *solution;
    qvrp_solver *solver = qvrp_solver_new();
    ck_assert_int_eq(qvrp_solve(solver, problem, &solution), QVRP_INVALID);
    ck_assert_ptr_null(solution);
    ck_assert_msg(strstr(qvrp_solver_error(solver), words), "%s", qvrp_solver_error(solver));
    qvrp_solver_free(solver);
    qvrp_problem_free(problem);
}

qvrp_problem *street(int vehicles, int stops, int shipments)
{
    qvrp_problem *problem = qvrp_problem_new_with_shipments(1, vehicles, stops, shipments);
    qvrp_depot_set_xy(problem, 0, 0, 0);
    for (int i = 0; i < vehicles; i++)
        qvrp_vehicle_set_capacity(problem, i, 0, 1);
    for (int i = 0; i < stops + 2 * shipments; i++)
        qvrp_stop_set_xy(problem, i, 10 * (i + 1), 0);
    return problem;
}
