/* Set partitioning: choose columns that cover each row exactly once, at the least cost. Lagrangian
 * relaxation puts a price on each row, and a bounded depth-first search goes through the columns
 * that cost least above the prices of their rows. It is a heuristic, and knows nothing of routes.
 */
#ifndef QVRP_SOLVER_RECOMBINE_PARTITION_H
#define QVRP_SOLVER_RECOMBINE_PARTITION_H

#include "solver/run.h"

#define PARTITION_MAX_ROWS 256

struct column {
    const uint8_t *rows;
    int length;
    int group; /* a partition may use only so many columns of each group */
    int label; /* the caller's */
    double cost;
    double reduced;
    uint64_t set[PARTITION_MAX_ROWS / 64];
};

struct partition {
    const struct run *run; /* only to see when it must end */
    int row_count;
    int column_count;
    struct column *columns; /* the solve reorders and thins them */
    int *group_room;
    double prices[PARTITION_MAX_ROWS]; /* a first guess, which the solve improves */
    double column_price;
    int column_target; /* how many columns a good partition is expected to have */
    double bound;      /* the cost to beat */
    int64_t work;      /* about how many entries it may read; it counts this down */
    int chosen_count;
    int chosen[PARTITION_MAX_ROWS]; /* labels */

    const struct column **lists; /* scratch: PARTITION_SCRATCH entries */
    uint16_t *crossings;         /* scratch: an entry for each row of each column */
    double *weights;             /* scratch: an entry for each column */
};

#define PARTITION_MAX_SEARCHED 4096
#define PARTITION_SCRATCH ((size_t)16 * PARTITION_MAX_SEARCHED)

/* Sets each column's reduced cost by good prices, and sorts the promising ones to the front. */
void partition_relax(struct partition *partition);

/* After partition_relax: true if it finds a partition that beats the bound. */
bool partition_search(struct partition *partition);

#endif
