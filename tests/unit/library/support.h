/* What the library's tests share. They use only the public header. */
#ifndef QVRP_TESTS_LIBRARY_SUPPORT_H
#define QVRP_TESTS_LIBRARY_SUPPORT_H

#include <qvrp/qvrp.h>

/* Both free the problem, which the solution must outlive. */
qvrp_solution *solved(qvrp_problem *problem);
void expect_refusal(qvrp_problem *problem, const char *words);

/* A depot at 0, vehicles that hold 1, and the stops and shipments' ends at x = 10, 20, … */
qvrp_problem *street(int vehicles, int stops, int shipments);

#endif
