#include "solver/solver.h"

#include "base/random.h"
#include "solver/anneal/pimc.h"
#include "solver/paper/qacvrp.h"

static const struct {
    bool (*accepts)(const struct problem *, const struct parameters *, struct faults *);
    void (*set_defaults)(const struct problem *, struct parameters *);
    bool (*solve)(struct run *);
} algorithms[ALGORITHM_COUNT] = {
    [ALGORITHM_PIMC] = {pimc_accepts, pimc_set_defaults, pimc_solve},
    [ALGORITHM_QACVRP] = {qacvrp_accepts, qacvrp_set_defaults, qacvrp_solve},
    [ALGORITHM_SA] = {sa_accepts, sa_set_defaults, sa_solve},
};

/* The coupling of equation 2 is infinite at a field of 0. */
static bool field_stays_on(const struct parameters *parameters, struct faults *faults)
{
    const bool *has = parameters->has;
    const double *value = parameters->value;
    if (!has[PARAMETER_GAMMA] || !has[PARAMETER_GAMMA_STEP] || !has[PARAMETER_MAX_STEPS] ||
        value[PARAMETER_GAMMA_STEP] * value[PARAMETER_MAX_STEPS] < value[PARAMETER_GAMMA])
        return true;
    return faults_add(faults, FAULT_INVALID, "/parameters/gamma_step",
                      "would take gamma from %g to 0 within %.0f steps, where the coupling is "
                      "infinite; keep it below %g",
                      value[PARAMETER_GAMMA], value[PARAMETER_MAX_STEPS],
                      value[PARAMETER_GAMMA] / value[PARAMETER_MAX_STEPS]);
}

bool solver_accepts(const struct problem *problem, const struct parameters *parameters,
                    struct faults *faults)
{
    struct parameters complete = *parameters;
    algorithms[parameters->algorithm].set_defaults(problem, &complete);
    bool suits = algorithms[parameters->algorithm].accepts(problem, &complete, faults);
    return field_stays_on(&complete, faults) && suits;
}

static bool set_common_defaults(struct parameters *parameters, struct faults *faults)
{
    uint32_t seed;
    if (!parameters->has[PARAMETER_THREADS])
        parameters_set(parameters, PARAMETER_THREADS, 1, faults);
    if (parameters->has[PARAMETER_SEED])
        return true;
    if (!random_secret(&seed, sizeof seed))
        return faults_add(faults, FAULT_INTERNAL, NULL, "the system gave no random seed");
    return parameters_set(parameters, PARAMETER_SEED, seed, faults);
}

struct solution *solver_run(const struct problem *problem, struct parameters *parameters,
                            const struct observer *observer, struct faults *faults)
{
    if (problem->travel.type == TRAVEL_OSRM) {
        faults_add(faults, FAULT_INTERNAL, NULL, "the roads were not fetched");
        return NULL;
    }
    if (!solver_accepts(problem, parameters, faults) || !set_common_defaults(parameters, faults))
        return NULL;
    bool is_unbounded = parameters->algorithm == ALGORITHM_PIMC &&
                        !parameters->has[PARAMETER_TIME_LIMIT] &&
                        !parameters->has[PARAMETER_MAX_STEPS];
    algorithms[parameters->algorithm].set_defaults(problem, parameters);
    struct run run;
    run_init(&run, problem, parameters, observer, faults);
    run.least_steps = is_unbounded;
    if (algorithms[parameters->algorithm].solve(&run))
        return run.best;
    solution_free(run.best);
    return NULL;
}
