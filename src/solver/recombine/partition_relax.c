/* Prices for the rows by iterative scaling. Each column gets a weight exp(-reduced cost / blur),
 * and each row's price is moved in turn so that the weights on it sum to 1. As the blur shrinks,
 * the prices approach those of the linear relaxation. One more price holds the number of columns.
 */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "solver/recombine/partition.h"

#define ROUNDS 5
#define PASSES_PER_ROUND 16
/* In units of the mean cost of a row. */
#define FIRST_BLUR 0.4
/* A column this many blurs above the prices drops out. */
#define HOPELESS 120

static void reprice(struct partition *partition, double limit)
{
    int kept = 0;
    for (int i = 0; i < partition->column_count; i++) {
        struct column column = partition->columns[i];
        column.reduced = column.cost - partition->column_price;
        for (int j = 0; j < column.length; j++)
            column.reduced -= partition->prices[column.rows[j]];
        partition->columns[kept] = column;
        kept += column.reduced < limit;
        partition->work -= column.length;
    }
    partition->column_count = kept;
}

/* Lists the columns on each row in `crossings`, from starts[row] to starts[row + 1]. */
static void index_rows(struct partition *partition, int *starts)
{
    int ends[PARTITION_MAX_ROWS] = {0};
    for (int i = 0; i < partition->column_count; i++)
        for (int j = 0; j < partition->columns[i].length; j++)
            ends[partition->columns[i].rows[j]]++;
    starts[0] = 0;
    for (int row = 0; row < partition->row_count; row++) {
        starts[row + 1] = starts[row] + ends[row];
        ends[row] = starts[row];
    }
    for (int i = 0; i < partition->column_count; i++)
        for (int j = 0; j < partition->columns[i].length; j++)
            partition->crossings[ends[partition->columns[i].rows[j]]++] = (uint16_t)i;
}

static void scale_rows(struct partition *partition, const int *starts, double blur)
{
    double *weights = partition->weights;
    for (int row = 0; row < partition->row_count; row++) {
        const uint16_t *first = &partition->crossings[starts[row]];
        const uint16_t *end = &partition->crossings[starts[row + 1]];
        double sum = 1e-9;
        for (const uint16_t *column = first; column < end; column++)
            sum += weights[*column];
        double factor = 1 / sum;
        for (const uint16_t *column = first; column < end; column++)
            weights[*column] *= factor;
        partition->prices[row] += blur * log(factor);
        partition->work -= 2 * (end - first);
    }
}

/* Raises the price of a column and lowers those of the rows by as much in all, which favours the
 * short columns over the long, or the other way round. */
static void scale_count(struct partition *partition, double blur)
{
    double mean_length = (double)partition->row_count / partition->column_target;
    double excess = 0;
    double spread = 1e-9;
    for (int i = 0; i < partition->column_count; i++) {
        double shortness = 1 - partition->columns[i].length / mean_length;
        excess += partition->weights[i] * shortness;
        spread += partition->weights[i] * shortness * shortness;
    }
    double shift = fmax(-1, fmin(1, -excess / spread));
    double factors[PARTITION_MAX_ROWS + 1];
    for (int length = 1; length <= partition->row_count; length++)
        factors[length] = exp(shift * (1 - length / mean_length));
    for (int i = 0; i < partition->column_count; i++)
        partition->weights[i] *= factors[partition->columns[i].length];
    partition->column_price += blur * shift;
    for (int row = 0; row < partition->row_count; row++)
        partition->prices[row] -= blur * shift / mean_length;
}

static int by_reduced_cost(const void *left, const void *right)
{
    const struct column *a = left;
    const struct column *b = right;
    return a->reduced != b->reduced ? (a->reduced > b->reduced ? 1 : -1) : a->label - b->label;
}

void partition_relax(struct partition *partition)
{
    int starts[PARTITION_MAX_ROWS + 1];
    double blur = FIRST_BLUR * partition->bound / partition->row_count;
    partition->column_price = 0;
    reprice(partition, INFINITY);
    for (int round = 0; round < ROUNDS; round++) {
        index_rows(partition, starts);
        for (int i = 0; i < partition->column_count; i++)
            partition->weights[i] = exp(fmin(50, -partition->columns[i].reduced / blur));
        for (int pass = 0; pass < PASSES_PER_ROUND; pass++) {
            if (run_must_end(partition->run))
                return;
            if (pass > 0)
                scale_count(partition, blur);
            scale_rows(partition, starts, blur);
        }
        reprice(partition, HOPELESS * blur);
        blur /= 2;
    }
    qsort(partition->columns, (size_t)partition->column_count, sizeof *partition->columns,
          by_reduced_cost);
    if (partition->column_count > PARTITION_MAX_SEARCHED)
        partition->column_count = PARTITION_MAX_SEARCHED;
}
