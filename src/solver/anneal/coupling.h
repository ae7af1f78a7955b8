/* The paper's equation 2, which turns the transverse field into a coupling between replicas. */
#ifndef QVRP_SOLVER_ANNEAL_COUPLING_H
#define QVRP_SOLVER_ANNEAL_COUPLING_H

#include <math.h>

static inline double coupling_from_gamma(double gamma, double replicas, double temperature)
{
    return -temperature / 2 * log(tanh(gamma / (replicas * temperature)));
}

static inline double gamma_from_coupling(double coupling, double replicas, double temperature)
{
    return replicas * temperature * atanh(exp(-2 * coupling / temperature));
}

#endif
