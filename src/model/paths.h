/* The ways between a depot and a stop that lead through other stops. Those of a depot are found
 * when they are first asked for. Part of the checker. */
#ifndef QVRP_MODEL_PATHS_H
#define QVRP_MODEL_PATHS_H

#include "model/leg.h"

enum direction {
    OUTWARD,
    HOMEWARD,
};

struct paths {
    const struct problem *problem;
    bool **connected;      /* by depot and direction, then stop */
    struct leg **shortest; /* the same */
    int64_t legs_left;     /* of the work that finding those may take */
    int *order;            /* scratch */
    bool out_of_memory;
};

/* The direct leg between a depot and a stop; none for END_OPEN. */
struct leg depot_leg(const struct problem *problem, int depot, enum direction direction,
                     const struct stop *stop);

/* False without memory; paths_free is safe either way. */
bool paths_init(struct paths *paths, const struct problem *problem);
void paths_free(struct paths *paths);

/* Whether any path of roads joins the two. The depot may be END_OPEN. */
bool paths_connect(struct paths *paths, int depot, enum direction direction, int stop);

/* Lowers `leg` to the least distance and the least duration of any path between the two, with the
 * service at the stops on the way. False, with `leg` as it was, if that is too much work. */
bool paths_shorten(struct paths *paths, int depot, enum direction direction, int stop,
                   struct leg *leg);

#endif
