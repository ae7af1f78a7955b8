/* The one way into the annealers. They do no I/O and keep no global state. */
#ifndef QVRP_SOLVER_SOLVER_H
#define QVRP_SOLVER_SOLVER_H

#include <stdatomic.h>

#include "model/parameters.h"
#include "model/solution.h"

/* A look at a run. A figure that does not exist yet, or for this algorithm, is NAN. */
struct sample {
    double fraction; /* of the time or steps allowed, from 0 to 1 */
    double elapsed;
    int64_t steps;
    double best_cost;
    double mean_cost;  /* over the replicas */
    double acceptance; /* the share of moves accepted since the last sample */
    double overlap;    /* the share of edges that neighbouring replicas have in common */
    double gamma;
};

/* Any member may be zero. The callbacks run on the thread that called solver_run, and what they
 * are given lasts only for the call. */
struct observer {
    void *context;
    double started; /* the clock_seconds() that time_limit counts from; 0 for the call itself */
    /* To go on with an earlier run, whose parameters this one has and, for pimc, whose plan is the
     * problem's routes: its fraction and steps. */
    struct sample resumed;
    const atomic_bool *cancel; /* once true, the run returns its best plan within milliseconds */
    /* Once, before the search: every value that the run uses. */
    void (*on_start)(void *context, const struct parameters *used);
    /* Up to 500 times, evenly over the run, but at least every 250 ms; and once at its end. */
    void (*on_sample)(void *context, const struct sample *sample);
    /* A new best plan that passed the checker: the first at once, later ones so seldom that
     * checking them and this call take about 2% of the run. */
    void (*on_solution)(void *context, const struct solution *solution);
};

/* Whether these parameters can solve this validated problem. Quick: call it before queueing. */
bool solver_accepts(const struct problem *problem, const struct parameters *parameters,
                    struct faults *faults);

/* Solves a validated problem, and fills into `parameters` the values that it chose. The caller owns
 * the solution, which has passed the checker; it is NULL only on a fault, even after a cancel.
 * `observer` may be NULL. Any number of runs may go on at once. */
struct solution *solver_run(const struct problem *problem, struct parameters *parameters,
                            const struct observer *observer, struct faults *faults);

#endif
