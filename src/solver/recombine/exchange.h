/* Exchange between replicas. Where some routes of one serve exactly the stops of some routes of
 * another, the two sets are interchangeable, and the dearer can be replaced by the cheaper. */
#ifndef QVRP_SOLVER_RECOMBINE_EXCHANGE_H
#define QVRP_SOLVER_RECOMBINE_EXCHANGE_H

#include "solver/plan/replica.h"

struct exchange {
    struct cluster *clusters; /* one for each slot of both replicas */
    int *vehicles;            /* for each fleet */
};

/* False without memory; exchange_free is safe either way. */
bool exchange_init(struct exchange *exchange, const struct instance *instance);
void exchange_free(struct exchange *exchange);

/* Gives `taker` every set of the giver's routes that lowers its energy. */
void exchange_routes(struct exchange *exchange, struct replica *taker, const struct replica *giver);

#endif
