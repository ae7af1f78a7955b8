/* The paper's spin matrix (Fig. 1): bit (i, j) is set where a route joins i and j. It is symmetric,
 * with nothing on the diagonal, and packed 64 spins to a word. */
#ifndef QVRP_SOLVER_PAPER_SPIN_MATRIX_H
#define QVRP_SOLVER_PAPER_SPIN_MATRIX_H

#include "solver/paper/operators.h"

struct spin_matrix {
    int depot; /* the last node */
    size_t row_words;
    uint64_t *words;
    uint8_t *depot_legs; /* for each stop; one that is alone on its route has two, but one spin */
};

size_t spin_matrix_bytes(int stop_count);

/* The spins of this tour. False without memory; spin_matrix_free is safe either way. */
bool spin_matrix_init(struct spin_matrix *matrix, const struct instance *instance,
                      const struct tour *tour);
void spin_matrix_free(struct spin_matrix *matrix);

/* Fig. 3, over the whole matrix: an edge counts twice for each neighbour that has it. */
int64_t spin_products(const struct spin_matrix *before, const struct spin_matrix *matrix,
                      const struct spin_matrix *after);

/* Takes edges out of the matrix and puts others in. Returns the change in spin_products, for which
 * it reads only the spins that flip. */
int spin_matrix_rewire(const struct spin_matrix *before, struct spin_matrix *matrix,
                       const struct spin_matrix *after, const struct edges *removed,
                       const struct edges *added);

#endif
