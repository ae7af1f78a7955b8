/* cc library.c $(pkg-config --cflags --libs qvrp) */
#include <stdio.h>

#include <qvrp/qvrp.h>

int main(void)
{
    qvrp_problem *problem = qvrp_problem_new(1, 1, 2); /* depots, kinds of vehicle, stops */
    qvrp_solver *solver = qvrp_solver_new();
    if (!problem || !solver)
        return 1;

    qvrp_depot_set_lat_lon(problem, 0, 53.470, -2.239);
    qvrp_vehicle_set_count(problem, 0, 3);
    qvrp_vehicle_set_capacity(problem, 0, 0, 100);
    qvrp_stop_set_lat_lon(problem, 0, 53.484, -2.245);
    qvrp_stop_set_demand(problem, 0, 0, 30);
    qvrp_stop_set_lat_lon(problem, 1, 53.452, -2.301);
    qvrp_stop_set_demand(problem, 1, 0, 12.5);

    qvrp_solution *solution;
    if (qvrp_solver_set_number(solver, "time_limit", 0.5) != QVRP_OK ||
        qvrp_solve(solver, problem, &solution) != QVRP_OK) {
        fprintf(stderr, "%s\n", qvrp_solver_error(solver));
        return 1;
    }
    for (int route = 0; route < qvrp_route_count(solution); route++) {
        printf("%.0f m:", qvrp_route_distance(solution, route));
        for (int visit = 0; visit < qvrp_visit_count(solution, route); visit++)
            printf(" %d", qvrp_visit_stop(solution, route, visit));
        printf("\n");
    }
    for (int i = 0; i < qvrp_unassigned_count(solution); i++)
        printf("stop %d: %s\n", qvrp_unassigned_stop(solution, i),
               qvrp_unassigned_detail(solution, i));

    qvrp_solution_free(solution);
    qvrp_solver_free(solver);
    qvrp_problem_free(problem);
    return 0;
}
