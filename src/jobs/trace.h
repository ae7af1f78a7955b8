/* A run's samples, thinned evenly so that a run of any length fits. Plain data. */
#ifndef QVRP_JOBS_TRACE_H
#define QVRP_JOBS_TRACE_H

#include "solver/solver.h"

#define TRACE_MAX 1000

/* Starts zeroed. It holds the first sample, the latest, and one in 2^halvings between them. */
struct trace {
    int count;
    int halvings;
    int64_t seen;
    struct sample samples[TRACE_MAX];
};

void trace_add(struct trace *trace, const struct sample *sample);

#endif
