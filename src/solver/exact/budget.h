/* The exact search stops by a count of its work, so that its answer is the same on any machine. */
#ifndef QVRP_SOLVER_EXACT_BUDGET_H
#define QVRP_SOLVER_EXACT_BUDGET_H

#include "solver/run.h"

/* A unit is about a nanosecond. */
#define BUDGET_WORK 1000000000
#define BUDGET_CLOCK_INTERVAL 200000

struct budget {
    const struct run *run;
    int64_t work;
    int64_t next_check;
    bool spent;
};

/* False once the work is used up or the run must end. */
static inline bool budget_spend(struct budget *budget, int64_t work)
{
    budget->work += work;
    if (budget->work >= budget->next_check) {
        budget->next_check = budget->work + BUDGET_CLOCK_INTERVAL;
        budget->spent |= budget->work > BUDGET_WORK || run_must_end(budget->run);
    }
    return !budget->spent;
}

#endif
