/* Demands and capacities, which are kept as whole millionths. */
#ifndef QVRP_MODEL_AMOUNT_H
#define QVRP_MODEL_AMOUNT_H

#include "model/problem.h"

/* AMOUNT_MAX, in millionths. */
#define AMOUNT_LIMIT ((int64_t)AMOUNT_MAX * AMOUNT_SCALE)

struct amount_words {
    char text[24];
};

/* An amount of 0 or more as its exact decimal, such as "12.5", for a message. */
struct amount_words amount_in_words(int64_t amount);

/* " in dimension 2", counted from 1; empty if the problem has only one. */
struct amount_words dimension_in_words(const struct problem *problem, int dimension);

#endif
