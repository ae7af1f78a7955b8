/* The figures of a trip to one stop or shipment, at best: with no pause, and leaving when it can.
 * Part of the checker. */
#ifndef QVRP_MODEL_TRIP_H
#define QVRP_MODEL_TRIP_H

#include "model/rules/rule.h"

/* At a speed_factor of 1. */
struct trip_legs {
    struct leg out;
    struct leg ride; /* to a shipment's delivery */
    struct leg home;
};

struct trip trip_new(const struct problem *problem, const struct vehicle *vehicle, int stop);

struct leg trip_direct_ride(const struct trip *trip);

/* Fills in its times and lengths. */
void trip_measure(struct trip *trip, const struct trip_legs *legs);

#endif
