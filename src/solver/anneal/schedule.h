/* How pimc spends its budget. Everything scales with the instance's spacing and with the moves that
 * the budget allows for each stop, so that it needs no parameter and has no unit of its own. */
#ifndef QVRP_SOLVER_ANNEAL_SCHEDULE_H
#define QVRP_SOLVER_ANNEAL_SCHEDULE_H

#include "solver/instance/instance.h"

/* This bounds the replicas' memory at about 1 GB. */
#define MAX_REPLICA_STOPS 4e6
/* The steps that a patch gets before it goes back. */
#define PATCH_STEPS 200

struct schedule {
    const struct parameters *parameters;
    int64_t least_steps; /* for a job that gives no limit */
    int64_t least_steps_if_tight;
    int replicas;
    int survivors;  /* how many of them are left at the end */
    double cycles;  /* of heating and cooling; a small problem freezes long before its time is up */
    double growth;  /* the last cycle's length over the first's */
    double cooling; /* the last temperature over the first */
    double first_tolerance; /* the share of routes that may break a rule at first */
    double route_surcharge; /* at first */
    double surcharge_end;
    double bonus; /* at first */
    double least_penalty;
    int patches;     /* that a replica has side by side; 0 if it takes no steps in patches */
    int threads;     /* that have work */
    int sweep_steps; /* between two looks at the clock and at the other replicas */
};

/* The conditions at one moment. Energies are on the scale of one replica's cost: P·T and P·J. */
struct conditions {
    double temperature;
    double coupling;
    double gamma;
    double tolerance;       /* the share of routes that may break a rule */
    double route_surcharge; /* a further fixed cost for a route, as a share of what one costs */
    double phase;           /* of the cycle, from 0 to 1 */
    double bonus;           /* for serving an optional stop, as a share of its penalty */
    bool prices_may_rise;
    int replicas;
};

/* The time limit for a job that gives no limit. */
double schedule_default_seconds(int stop_count);

/* Fills in the parameters that are absent. A run that is `seeded` with a plan starts cooler. */
struct schedule schedule_plan(const struct instance *instance, struct parameters *parameters,
                              bool seeded);

/* What a job that gives no limit must take, given whether its first plan leaves stops out. */
int64_t schedule_least_steps(const struct schedule *schedule, bool leaves_stops_out);

struct conditions schedule_at(const struct schedule *schedule, double fraction, int64_t steps);

#endif
