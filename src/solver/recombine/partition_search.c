/* A partition costs the sum of all prices plus the reduced costs of its columns, so the search only
 * has to keep the latter within a budget. */
#include <string.h>

#include "solver/recombine/partition.h"

#define FIRST_WIDTH 128

struct descent {
    struct partition *partition;
    double budget; /* for the reduced costs of a whole partition */
    int nodes;
    int depth;
    int path[PARTITION_MAX_ROWS];
};

/* The columns that still fit, cheapest first; their successors' lists follow in the scratch. */
struct node {
    const struct column **columns;
    int count;
    int rows_left;
    double spent;
};

static bool overlap(const struct column *a, const struct column *b)
{
    uint64_t common = 0;
    for (int word = 0; word < PARTITION_MAX_ROWS / 64; word++)
        common |= a->set[word] & b->set[word];
    return common != 0;
}

/* Returns the open row that the fewest columns cover, or -1 if one has none. `least` is a bound on
 * what covering all of them adds, and `credit` the part of it that is below zero. */
static int survey(struct partition *partition, const struct node *node, double *least,
                  double *credit)
{
    int covers[PARTITION_MAX_ROWS];
    float cheapest[PARTITION_MAX_ROWS];
    for (int row = 0; row < partition->row_count; row++) {
        covers[row] = 0;
        cheapest[row] = 1e30F;
    }
    for (int i = 0; i < node->count; i++) {
        const struct column *column = node->columns[i];
        float share = (float)column->reduced / (float)column->length;
        for (const uint8_t *row = column->rows; row < column->rows + column->length; row++) {
            covers[*row]++;
            cheapest[*row] = share < cheapest[*row] ? share : cheapest[*row];
        }
        partition->work -= column->length;
    }
    partition->work -= partition->row_count;
    int scarcest = -1;
    int covered = 0;
    *least = *credit = 0;
    for (int row = 0; row < partition->row_count; row++) {
        if (covers[row] == 0)
            continue;
        covered++;
        *least += cheapest[row];
        *credit += cheapest[row] < 0 ? cheapest[row] : 0;
        if (scarcest < 0 || covers[row] < covers[scarcest])
            scarcest = row;
    }
    return covered == node->rows_left ? scarcest : -1;
}

static struct node child_of(const struct descent *descent, const struct node *node,
                            const struct column *taken, double credit)
{
    struct node child = {node->columns + node->count, 0, node->rows_left - taken->length,
                         node->spent + taken->reduced};
    double affordable = descent->budget - child.spent - credit;
    int i = 0;
    for (; i < node->count && node->columns[i]->reduced < affordable; i++) {
        child.columns[child.count] = node->columns[i];
        child.count += !overlap(node->columns[i], taken);
    }
    descent->partition->work -= 2 * (int64_t)i;
    return child;
}

// NOLINTNEXTLINE(misc-no-recursion): no deeper than there are rows
static void descend(struct descent *descent, const struct node *node)
{
    struct partition *partition = descent->partition;
    double spent =
        node->spent + partition->column_price * (descent->depth - partition->column_target);
    if (node->rows_left == 0 && spent < descent->budget) {
        descent->budget = spent - 1e-9 * partition->bound;
        partition->chosen_count = descent->depth;
        memcpy(partition->chosen, descent->path, sizeof descent->path);
        return;
    }
    if (++descent->nodes % 256 == 0 && run_must_end(partition->run))
        partition->work = 0;
    double least;
    double credit;
    int row = survey(partition, node, &least, &credit);
    if (row < 0 || node->columns + 2 * (size_t)node->count > partition->lists + PARTITION_SCRATCH)
        return;
    for (int i = 0; i < node->count && partition->work > 0; i++) {
        const struct column *column = node->columns[i];
        if (node->spent + least >= descent->budget ||
            node->spent + column->reduced + credit >= descent->budget)
            break;
        if (!(column->set[row / 64] >> row % 64 & 1) || partition->group_room[column->group] == 0)
            continue;
        struct node child = child_of(descent, node, column, credit);
        descent->path[descent->depth++] = column->label;
        partition->group_room[column->group]--;
        descend(descent, &child);
        partition->group_room[column->group]++;
        descent->depth--;
    }
}

bool partition_search(struct partition *partition)
{
    struct descent descent = {.partition = partition,
                              .budget = partition->bound * (1 - 1e-9) -
                                        partition->column_price * partition->column_target};
    for (int row = 0; row < partition->row_count; row++)
        descent.budget -= partition->prices[row];
    for (int i = 0; i < partition->column_count; i++) {
        struct column *column = &partition->columns[i];
        memset(column->set, 0, sizeof column->set);
        for (int j = 0; j < column->length; j++)
            column->set[column->rows[j] / 64] |= (uint64_t)1 << column->rows[j] % 64;
    }
    partition->chosen_count = 0;
    /* Ever wider, so that the work goes to the likeliest columns first. */
    struct node root = {partition->lists, 0, partition->row_count, 0};
    while (root.count < partition->column_count && partition->work > 0) {
        int width = root.count > 0 ? root.count * 3 / 2 : FIRST_WIDTH;
        for (; root.count < width && root.count < partition->column_count; root.count++)
            partition->lists[root.count] = &partition->columns[root.count];
        descend(&descent, &root);
    }
    return partition->chosen_count > 0;
}
