/* Plans as text, and what the checker must say of them. */
#ifndef QVRP_TESTS_MODEL_JUDGE_H
#define QVRP_TESTS_MODEL_JUDGE_H

#include "model/solution.h"

/* A digit is a stop, "A" a reload at the first depot, and a bar starts the next route. */
struct plan *plan_of(const char *routes);

/* Makes them problem->routes, and returns the first, which has so many visits locked. */
struct plan_route *give_routes(struct problem *problem, const char *routes, int locked);

struct solution *judge(const struct problem *problem, const char *routes);
struct solution *judge_sound(const struct problem *problem, const char *routes);

/* `name` is that of the only violation, or NULL for a sound plan. */
void expect_violation(const struct problem *problem, const char *routes, const char *name);

/* About the first stop that a sound plan leaves out. */
void expect_reason(const struct problem *problem, const char *routes, const char *name,
                   const char *words);

/* About the only one. */
void expect_fault(const struct faults *faults, const char *pointer, const char *words);

#endif
