/* What every algorithm needs around its loop: the budget, and the way out for samples and plans.
 * No plan leaves the solver except through run_offer, which has it checked. */
#ifndef QVRP_SOLVER_RUN_H
#define QVRP_SOLVER_RUN_H

#include "solver/solver.h"

struct run {
    const struct problem *problem;
    struct parameters *parameters;
    struct observer observer;
    struct faults *faults;
    double deadline;     /* of the search, which leaves time to check and write the plan */
    double search_began; /* after the set-up */
    int64_t max_steps;
    int64_t steps;
    int64_t least_steps; /* to take even after the deadline; above 0 if the job gave no limit */
    double target_cost;
    bool cut_short; /* it ended during the first plan */
    double next_sample_time;
    double next_sample_fraction;
    double next_offer_time;
    struct solution *best; /* the last one offered */
};

void run_init(struct run *run, const struct problem *problem, struct parameters *parameters,
              const struct observer *observer, struct faults *faults);

/* Call once the parameters are complete and the search can begin. */
void run_begin_search(struct run *run);

/* Whether it is cancelled, or out of time with its least steps taken. Safe on any thread. */
bool run_must_end(const struct run *run);

/* How much of the budget is spent; 1 once the run must end. Without a time limit it depends on the
 * steps alone, which keeps the run repeatable. */
double run_fraction(const struct run *run);

bool run_wants_sample(const struct run *run);

/* Fills in the sample's fraction, elapsed time and steps, and passes it on. */
void run_sample(struct run *run, struct sample sample);

/* Whether a better plan is worth checking and showing now. */
bool run_wants_plan(const struct run *run);

/* Takes the plan, NULL standing for a lack of memory. False, with a fault, unless the checker
 * finds it sound and agrees on its cost. */
bool run_offer(struct run *run, struct plan *plan, double cost);

#endif
