/* Fails the Nth allocation, for every N, from a new problem to its solution. Under
 * AddressSanitizer a leak fails this test too. */
#include <stddef.h>

#include <qvrp/qvrp.h>

#include "faults/memory.h"
#include "unit.h"

/* Calls every setter that allocates, and checks none. The best plan costs 40. */
static qvrp_problem *whole_day(void)
{
    static const double cells[] = {0, 10, 10, 0};
    qvrp_problem *problem = qvrp_problem_new_with_shipments(1, 1, 3, 1);
    if (!problem)
        return NULL;
    for (int stop = 0; stop < 5; stop++)
        qvrp_stop_set_index(problem, stop, 1);
    qvrp_travel_set_matrix_with_costs(problem, 2, cells, cells, cells);
    qvrp_profile_add_euclidean(problem, "walk", QVRP_ROUNDING_NONE, 1);
    qvrp_profile_add_matrix(problem, "van", 2, cells, cells, cells);
    qvrp_vehicle_set_profile(problem, 0, 1);
    qvrp_vehicle_set_type(problem, 0, "van");
    qvrp_vehicle_set_capacity(problem, 0, 0, 1);
    qvrp_vehicle_add_skill(problem, 0, "lift");
    qvrp_vehicle_add_reload_depot(problem, 0, 0);
    qvrp_vehicle_add_break(problem, 0, 1);
    qvrp_break_set_id(problem, 0, 0, "tea");
    qvrp_break_add_window(problem, 0, 0, 0, 9);
    qvrp_stop_set_demand(problem, 0, 0, 1);
    qvrp_stop_set_service_by_type(problem, 0, "van", 1);
    qvrp_stop_set_setup_by_type(problem, 0, "van", 1);
    qvrp_stop_add_window(problem, 0, 0, 99);
    for (int stop = 1; stop < 3; stop++) {
        qvrp_stop_set_demand(problem, stop, 0, 1);
        qvrp_stop_set_group(problem, stop, "parcel");
    }
    qvrp_shipment_set_id(problem, 0, "piano");
    qvrp_shipment_add_skill(problem, 0, "lift");
    qvrp_problem_add_relation(problem, QVRP_IN_ORDER, 2, (const int[]){0, 3});
    qvrp_plan_add_route(problem, 0, 0, 5, (const int[]){0, QVRP_RELOAD_AT(0), 1, 3, 4}, 1);
    qvrp_plan_set_departure(problem, 0, 0);
    qvrp_plan_add_break(problem, 0, 0, 0, 2, 3);
    return problem;
}

/* Returns whether the failure came. */
static bool survives(qvrp_solver *solver, long number)
{
    qvrp_solution *solution = NULL;
    memory_fail_allocation(number);
    qvrp_problem *problem = whole_day();
    qvrp_status status = problem ? qvrp_solve(solver, problem, &solution) : QVRP_NO_MEMORY;
    bool came = memory_fail_allocation(0) <= 0;
    ck_assert_msg(status == QVRP_OK
                      ? qvrp_solution_cost(solution) == 40 && qvrp_unassigned_count(solution) == 0
                      : came && status == QVRP_NO_MEMORY,
                  "failure %ld: %s", number, qvrp_solver_error(solver));
    qvrp_solution_free(solution);
    qvrp_problem_free(problem);
    return came;
}

TEST(any_allocation_may_fail)
{
    qvrp_solver *solver = qvrp_solver_new();
    qvrp_solver_set_number(solver, "seed", 1);
    qvrp_solver_set_number(solver, "replicas", 2);
    qvrp_solver_set_number(solver, "max_steps", 8);
    long number = 1;
    while (survives(solver, number))
        number++;
    ck_assert_int_gt(number, 50);
    qvrp_solver_free(solver);
}
