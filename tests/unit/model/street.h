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

/* The same, with ten units between stops. */
struct problem *street_long(int stop_count);

/* Makes two stops the ends of a shipment with the first one's id. */
void street_ship(struct problem *problem, int pickup, int delivery, int amount);

void street_window(struct problem *problem, int stop, double earliest, double latest);
void street_relate(struct problem *problem, enum relation_type type, int first, int second);

/* Adds one to the van. */
struct vehicle_break *street_break(struct problem *problem, double duration, double earliest,
                                   double latest);

/* Gives the van a profile, which takes over the problem's travel. */
void street_to_profile(struct problem *problem, const char *name);

void street_typed_time(struct typed_times *times, const char *type, double time);

#endif
