/* The ways between a depot and a stop, or a shipment's two ends, that lead through other visits.
 * They are found when first asked for. A leg here is at a speed_factor of 1. Part of the checker.
 */
#ifndef QVRP_MODEL_PATHS_H
#define QVRP_MODEL_PATHS_H

#include "model/visit.h"

enum direction {
    OUTWARD,
    HOMEWARD,
};

/* What is known of one profile's roads. */
struct network {
    bool **connected;      /* by depot and direction, then place */
    struct leg **shortest; /* the same */
    int pickup;            /* the last that was asked about, from 1 */
    struct leg ride;       /* and the shortest way from it to its delivery */
};

struct paths {
    const struct problem *problem;
    int count;                /* of the places on the way: the stops, then depots if any reloads */
    bool counts_service;      /* at those stops, which it cannot if a vehicle is slowed */
    struct network *networks; /* the problem's own travel, then each profile */
    int64_t legs_left;        /* of the work that finding the shortest may take */
    int *order;               /* scratch */
    bool out_of_memory;
};

/* The direct leg between a stop and the vehicle's start, or its end; none if that is open. */
struct leg depot_leg(const struct problem *problem, const struct vehicle *vehicle,
                     enum direction direction, const struct stop *stop);

/* False without memory; paths_free is safe either way. */
bool paths_init(struct paths *paths, const struct problem *problem);
void paths_free(struct paths *paths);

/* Whether any path of roads joins the two. */
bool paths_connect(struct paths *paths, const struct vehicle *vehicle, enum direction direction,
                   const struct stop *stop);

/* Lowers `leg` to the least distance and the least duration of any path between the two, with the
 * service at the stops on the way. False, with `leg` as it was, if that is too much work. */
bool paths_shorten(struct paths *paths, const struct vehicle *vehicle, enum direction direction,
                   const struct stop *stop, struct leg *leg);

/* The same, from a pickup to its delivery. */
bool paths_shorten_ride(struct paths *paths, const struct vehicle *vehicle,
                        const struct stop *pickup, struct leg *leg);

#endif
