/* Annealing a replica patch by patch. Patches that share no route can be worked side by side. */
#ifndef QVRP_SOLVER_PATCH_BATCH_H
#define QVRP_SOLVER_PATCH_BATCH_H

#include "solver/anneal/sweep.h"

#define BATCH_MAX 4

struct batch {
    int size; /* 0 if patches are not in use */
    struct patch *patches[BATCH_MAX];
};

/* Whether a patch can stand for a piece of this problem. */
bool batch_suits(const struct instance *instance);

/* False without memory; batch_free is safe either way. */
bool batch_init(struct batch *batch, const struct instance *instance, int size);
void batch_free(struct batch *batch);

/* Shares this many steps of ruin and recreate among one set of patches. Unless its penalties
 * forbid any excess, the replica must serve every stop that is not optional. */
void batch_anneal(struct batch *batch, struct replica *replica, const struct sweep *sweep,
                  int steps, struct tally *tally);

#endif
