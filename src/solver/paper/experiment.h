/* What qacvrp and sa have around their loops: the tours, the best of them, and the reports. */
#ifndef QVRP_SOLVER_PAPER_EXPERIMENT_H
#define QVRP_SOLVER_PAPER_EXPERIMENT_H

#include "solver/paper/spin_matrix.h"

struct experiment {
    struct run *run;
    struct instance instance;
    struct random random;
    int operator_count;
    enum operator_kind operators[OPERATOR_COUNT];
    enum operator_kind next_operator;
    int size;
    struct tour *tours;
    struct spin_matrix *spins; /* one for each tour; NULL for a single chain */
    struct tour best;
    double gamma;
    int *scratch;
    int64_t accepted; /* since the last sample */
    int64_t sampled_steps;
    int64_t next_look; /* the step at which to look up from the loop */
    bool failed;
};

/* Builds this many random tours, and their spins if there are several. False with a fault;
 * experiment_end is due either way. */
bool experiment_begin(struct experiment *experiment, struct run *run, int size);

/* Offers the best plan and frees everything. False after any fault. */
bool experiment_end(struct experiment *experiment);

bool experiment_look_up(struct experiment *experiment);

/* Whether to take another step. Now and then it also reports, and reads the clock. */
static inline bool experiment_goes_on(struct experiment *experiment)
{
    return experiment->run->steps < experiment->next_look || experiment_look_up(experiment);
}

/* Carries out a change, and keeps the tour if it is the best so far. */
void experiment_accept(struct experiment *experiment, struct tour *tour,
                       const struct change *change);

/* One move ahead, so that the processor finds out sooner that it guessed the branch wrong. */
static inline void experiment_choose_operator(struct experiment *experiment)
{
    int choice = random_below(&experiment->random, experiment->operator_count);
    experiment->next_operator = experiment->operators[choice];
}

/* Lines 7 to 9 of Fig. 2. */
static inline bool experiment_propose(struct experiment *experiment, const struct tour *tour,
                                      struct change *change)
{
    enum operator_kind kind = experiment->next_operator;
    experiment_choose_operator(experiment);
    return change_draw(change, kind, tour, &experiment->instance, &experiment->random);
}

/* Whether exp(-x) > chance, which is in (0, 1]. As x³·exp(-x) stays below 1.35, most cases
 * need no call. */
static inline bool beats_the_odds(double x, double chance)
{
    return chance * x * (x * x) < 1.35 && (x <= 0 || exp(-x) > chance);
}

#endif
