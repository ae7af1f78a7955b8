/* What is behind the handles of qvrp.h that more than one file looks into. */
#ifndef QVRP_LIBRARY_HANDLES_H
#define QVRP_LIBRARY_HANDLES_H

#include <qvrp/qvrp.h>

#include "model/parameters.h"
#include "model/solution.h"

/* Faults as a caller sees them. It owns no memory, so it can report that memory ran out. */
struct outcome {
    qvrp_status status;
    char text[FAULTS_MAX * sizeof(struct fault)];
};

struct qvrp_problem {
    struct problem *model;
    int plain_stops;    /* the shipments' ends come after so many */
    bool indexed;       /* a row was given, so a matrix may have any size */
    bool located;       /* a location was given, which settled model->geographic */
    bool travel_chosen; /* if not, the kind of location decides */
    struct outcome outcome;
};

struct qvrp_solution {
    struct solution *model;
    int dimensions;
    int plain_stops;
    struct parameters used;
    struct faults warnings;
};

/* Replaces the outcome with these faults, of which there may be none, and returns its status. */
qvrp_status outcome_set(struct outcome *outcome, const struct faults *faults);

#endif
