/* A small problem for the model's tests to bend. */
#ifndef QVRP_TESTS_MODEL_STREET_H
#define QVRP_TESTS_MODEL_STREET_H

#include "model/problem.h"

#define UNITS(amount) ((int64_t)(amount)*AMOUNT_SCALE)

/* The depot "hub" at x = 0, stops "s0", "s1", … of demand 1 at x = 1, 2, …, one "van" of 10. */
struct problem *street_new(int stop_count);

/* Turns it into a matrix of the same distances. */
void street_to_matrix(struct problem *problem);
double *street_cell(struct problem *problem, int from_row, int to_row);

/* Moves it to Manchester, with about 660 m between stops. */
void street_to_globe(struct problem *problem);

#endif
