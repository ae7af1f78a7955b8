#include "model/parameters.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define WHOLE_MAX 9007199254740991.0 /* 2^53 - 1 */
#define SECONDS_MAX 1e9
/* Above the cost of any plan, and far from overflow in anything made from it. */
#define ENERGY_MAX 1e20

const struct parameter_spec parameter_specs[PARAMETER_COUNT] = {
    [PARAMETER_TIME_LIMIT] = {.name = "time_limit",
                              .above_min = true,
                              .max = SECONDS_MAX,
                              .help = "seconds of wall time, set-up included"},
    [PARAMETER_MAX_STEPS] = {.name = "max_steps",
                             .whole = true,
                             .min = 1,
                             .max = WHOLE_MAX,
                             .help = "stop after this many Monte Carlo steps"},
    [PARAMETER_TARGET_COST] = {.name = "target_cost",
                               .max = ENERGY_MAX,
                               .help = "stop at a plan that costs no more than this"},
    [PARAMETER_SEED] = {.name = "seed",
                        .whole = true,
                        .max = WHOLE_MAX,
                        .help = "seed of the random numbers; random if absent"},
    [PARAMETER_THREADS] =
        {.name = "threads", .whole = true, .min = 1, .max = 1024, .help = "threads to search with"},
    [PARAMETER_REPLICAS] = {.name = "replicas",
                            .whole = true,
                            .min = 1,
                            .max = 1024,
                            .help = "P, the number of replicas in the ring"},
    [PARAMETER_TEMPERATURE] = {.name = "temperature",
                               .above_min = true,
                               .max = ENERGY_MAX,
                               .help = "T, the temperature"},
    [PARAMETER_GAMMA] = {.name = "gamma",
                         .above_min = true,
                         .max = ENERGY_MAX,
                         .help = "the transverse field at the start"},
    [PARAMETER_GAMMA_STEP] = {.name = "gamma_step",
                              .max = ENERGY_MAX,
                              .help = "how much the field falls at each step"},
};

const char *const algorithm_names[ALGORITHM_COUNT] = {
    [ALGORITHM_PIMC] = "pimc",
    [ALGORITHM_QACVRP] = "qacvrp",
    [ALGORITHM_SA] = "sa",
};

const char *const operator_names[OPERATOR_COUNT] = {
    [OPERATOR_RUIN_RECREATE] = "ruin-recreate",
    [OPERATOR_TWO_OPT] = "2-opt",
    [OPERATOR_TWO_OPT_STAR] = "2-opt*",
    [OPERATOR_INSERT] = "insert",
    [OPERATOR_SWAP] = "swap",
    [OPERATOR_CROSS] = "cross",
    [OPERATOR_SCRAMBLE] = "scramble",
    [OPERATOR_STRING_INSERT] = "string-insert",
};

enum parameter parameter_named(const char *name)
{
    enum parameter which = 0;
    while (which < PARAMETER_COUNT && strcmp(parameter_specs[which].name, name) != 0)
        which++;
    return which;
}

/* Every comparison fails for NaN. */
static bool allows(const struct parameter_spec *spec, double value)
{
    bool high_enough = spec->above_min ? value > spec->min : value >= spec->min;
    return high_enough && value <= spec->max && (!spec->whole || value == floor(value));
}

static bool refuse(const struct parameter_spec *spec, struct faults *faults)
{
    char pointer[64];
    snprintf(pointer, sizeof pointer, "/parameters/%s", spec->name);
    if (spec->min == spec->max)
        return faults_add(faults, FAULT_INVALID, pointer, "%s must be %.16g", spec->name,
                          spec->min);
    return faults_add(faults, FAULT_INVALID, pointer, "%s must be a %s %s %.16g %s %.16g",
                      spec->name, spec->whole ? "whole number" : "number",
                      spec->above_min ? "above" : "from", spec->min,
                      spec->above_min ? "and at most" : "to", spec->max);
}

bool parameters_set(struct parameters *parameters, enum parameter which, double value,
                    struct faults *faults)
{
    if (!allows(&parameter_specs[which], value))
        return refuse(&parameter_specs[which], faults);
    parameters->has[which] = true;
    parameters->value[which] = value;
    return true;
}
