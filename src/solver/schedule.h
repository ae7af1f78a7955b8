/* How pimc spends its budget. Everything scales with the instance's spacing and with the moves that
 * the budget allows for each stop, so that it needs no parameter and has no unit of its own. */
#ifndef QVRP_SOLVER_SCHEDULE_H
#define QVRP_SOLVER_SCHEDULE_H

#include "solver/instance.h"

struct schedule {
    const struct parameters *parameters;
    int replicas;
    int survivors;  /* how many of them are left at the end */
    double cycles;  /* of heating and cooling; a small problem freezes long before its time is up */
    double cooling; /* the last temperature over the first */
    double patience; /* the share of routes that may break a rule at first */
    int sweep_steps; /* between two looks at the clock and at the other replicas */
};

/* The conditions at one moment. Energies are on the scale of one replica's cost: P·T and P·J. */
struct climate {
    double temperature;
    double coupling;
    double gamma;
    double tolerance; /* the share of routes that may break a rule */
    int replicas;
};

/* The time limit for a job that gives no limit. */
double schedule_default_seconds(int stop_count);

/* Fills in the parameters that are absent. A run that is `seeded` with a plan starts cooler. */
struct schedule schedule_plan(const struct instance *instance, struct parameters *parameters,
                              bool seeded);

struct climate schedule_at(const struct schedule *schedule, double fraction, int64_t steps);

#endif
