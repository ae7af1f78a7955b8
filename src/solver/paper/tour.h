/* A plan of the paper's algorithms: all routes in one array, with the depot before each and at the
 * end. An empty route stays in it, and can be filled again. */
#ifndef QVRP_SOLVER_PAPER_TOUR_H
#define QVRP_SOLVER_PAPER_TOUR_H

#include "base/random.h"
#include "solver/instance/instance.h"

#define TOUR_MAX_STOPS 10000

/* A node, and the gap that follows it. */
struct link {
    uint16_t node;
    uint16_t route;
    uint16_t behind; /* the route's stops up to this gap */
    uint16_t ahead;  /* and after it */
    int64_t carried; /* the demand of those behind */
    int64_t spare;   /* the route's capacity that is left */
    double leg;      /* the length of the gap */
};

struct tour {
    int gap_count; /* one less than the links */
    struct link *links;
    int64_t *room; /* for each route, during construction */
    double cost;
};

/* False without memory; tour_free is safe either way. */
bool tour_init(struct tour *tour, const struct instance *instance);
void tour_free(struct tour *tour);
void tour_copy(struct tour *to, const struct tour *from);

/* Works out the rest of the links from their nodes, for the routes that begin at the depot `first`,
 * whose own link must be right, and end at the depot `last`. */
void tour_index(struct tour *tour, const struct instance *instance, int first, int last);

double tour_length(const struct tour *tour);

/* The paper's random construction. False if it finds no way to fit the stops into the fleet.
 * `scratch` has room for three numbers for each stop. */
bool tour_construct(struct tour *tour, const struct instance *instance, const struct run *run,
                    struct random *random, int *scratch);

/* In the problem's own numbering; NULL without memory. */
struct plan *tour_to_plan(const struct tour *tour, const struct instance *instance);

#endif
