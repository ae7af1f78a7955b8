/* Section IV of the paper: how often qacvrp reaches a cost, for each P and each P·T. */
#ifndef QVRP_CLI_SWEEP_H
#define QVRP_CLI_SWEEP_H

#include <stdio.h>

#include "base/buffer.h"
#include "model/parameters.h"
#include "model/problem.h"

#define SWEEP_MAX_VALUES 32

struct series {
    int count;
    double values[SWEEP_MAX_VALUES]; /* rising */
};

struct sweep {
    const struct problem *problem;
    struct parameters parameters; /* what all runs share, the target and the first seed included */
    struct series replicas;
    struct series heats; /* P·T */
    int runs;
    int hits[SWEEP_MAX_VALUES][SWEEP_MAX_VALUES]; /* by replicas, then heat */
};

/* A success rate and its 95% Wilson interval, in per cent. */
struct success {
    double rate;
    double low;
    double high;
};

/* Fills in `hits`, with this many runs at a time. Draws a progress bar if standard error is a
 * terminal. */
bool sweep_run(struct sweep *sweep, int jobs, struct faults *faults);

struct success sweep_success(const struct sweep *sweep, int replicas, int heat);
void sweep_print_table(const struct sweep *sweep, FILE *out);

/* False without memory. */
bool sweep_plot(const struct sweep *sweep, struct buffer *svg);

#endif
