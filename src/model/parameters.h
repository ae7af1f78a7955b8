/* How to solve. One table describes the numeric parameters and drives JSON, the query string, the
 * command line and the C API. */
#ifndef QVRP_MODEL_PARAMETERS_H
#define QVRP_MODEL_PARAMETERS_H

#include <stdbool.h>

#include "base/faults.h"

enum algorithm {
    ALGORITHM_PIMC,
    ALGORITHM_QACVRP,
    ALGORITHM_SA,
    ALGORITHM_COUNT,
};

enum parameter {
    PARAMETER_TIME_LIMIT,
    PARAMETER_MAX_STEPS,
    PARAMETER_TARGET_COST,
    PARAMETER_SEED,
    PARAMETER_THREADS,
    PARAMETER_REPLICAS,
    PARAMETER_TEMPERATURE,
    PARAMETER_GAMMA,
    PARAMETER_GAMMA_STEP,
    PARAMETER_COUNT,
};

/* The moves that `operators` chooses from. */
enum operator_kind {
    OPERATOR_RUIN_RECREATE,
    OPERATOR_TWO_OPT,
    OPERATOR_TWO_OPT_STAR,
    OPERATOR_INSERT,
    OPERATOR_SWAP,
    OPERATOR_CROSS,
    OPERATOR_SCRAMBLE,
    OPERATOR_STRING_INSERT,
    OPERATOR_COUNT,
};

/* Starts zeroed: pimc, with nothing given. Whole numbers stay below 2^53, so a double holds them
 * exactly, as it does in a JavaScript client. */
struct parameters {
    enum algorithm algorithm;
    bool has[PARAMETER_COUNT];
    double value[PARAMETER_COUNT];
    unsigned operators; /* a bit for each operator_kind; 0 if not given */
};

struct parameter_spec {
    const char *name;
    bool whole;
    bool above_min; /* the minimum itself is refused */
    double min;
    double max;
    const char *help;
};

extern const struct parameter_spec parameter_specs[PARAMETER_COUNT];
extern const char *const algorithm_names[ALGORITHM_COUNT];
extern const char *const operator_names[OPERATOR_COUNT];

/* The numeric parameter of this name, or PARAMETER_COUNT. */
enum parameter parameter_named(const char *name);

/* Sets a value within its spec, or adds a fault at /parameters/<name>. */
bool parameters_set(struct parameters *parameters, enum parameter which, double value,
                    struct faults *faults);

#endif
