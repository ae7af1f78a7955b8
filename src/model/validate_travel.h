/* The part of problem_validate that judges `travel` and `profiles`. */
#ifndef QVRP_MODEL_VALIDATE_TRAVEL_H
#define QVRP_MODEL_VALIDATE_TRAVEL_H

#include "model/rules/rule.h"

/* What the travels that vehicles use ask of every place. */
struct travel_needs {
    bool locations;
    int rows;            /* of the smallest matrix; 0 without one */
    const char *profile; /* which has that matrix, or NULL */
};

struct travel_needs validate_travels(struct validation *validation);

#endif
