/* Annealing a replica patch by patch. Patches that share no route can be worked side by side. */
#ifndef QVRP_SOLVER_PATCH_BATCH_H
#define QVRP_SOLVER_PATCH_BATCH_H

#include "solver/anneal/sweep.h"

#define PATCHWORK_MAX 4

struct patchwork {
    int size; /* 0 if patches are not in use */
    struct patch *patches[PATCHWORK_MAX];
};

/* Whether a patch can stand for a piece of this problem. */
bool patchwork_suits(const struct instance *instance);

/* False without memory; patchwork_free is safe either way. */
bool patchwork_init(struct patchwork *work, const struct instance *instance, int size);
void patchwork_free(struct patchwork *work);

/* Shares this many steps of ruin and recreate among one set of patches. The replica must serve
 * every stop, and its prices must adapt. */
void patchwork_anneal(struct patchwork *work, struct replica *replica,
                      const struct surroundings *around, int steps, struct tally *tally);

#endif
