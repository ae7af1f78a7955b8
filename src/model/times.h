/* Times of day, in the form that the request used. */
#ifndef QVRP_MODEL_TIMES_H
#define QVRP_MODEL_TIMES_H

#include "model/problem.h"

struct time_words {
    char text[48];
};

/* To the second, or for a number to twelve digits. */
struct time_words time_in_words(const struct problem *problem, double time);

/* With milliseconds, if there are any. Not for TIME_NUMBER. */
struct time_words time_in_full(const struct problem *problem, double time);

#endif
