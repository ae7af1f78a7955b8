#include "solver/paper/spin_matrix.h"

#include <stdlib.h>

static size_t row_words(int stop_count)
{
    return (size_t)stop_count / 64 + 1;
}

size_t spin_matrix_bytes(int stop_count)
{
    return ((size_t)stop_count + 1) * row_words(stop_count) * sizeof(uint64_t);
}

static uint64_t *word_of(const struct spin_matrix *matrix, int i, int j)
{
    return &matrix->words[(size_t)i * matrix->row_words + (size_t)j / 64];
}

static int spin(const struct spin_matrix *matrix, struct edge edge)
{
    return (int)(*word_of(matrix, edge.from, edge.to) >> edge.to % 64 & 1);
}

/* Counts a leg in (+1) or out (-1), and returns whether that flips its spin. */
static bool count_leg(struct spin_matrix *matrix, struct edge edge, int sign)
{
    if (edge.from == edge.to)
        return false;
    if (edge.from == matrix->depot || edge.to == matrix->depot) {
        uint8_t *legs = &matrix->depot_legs[edge.from + edge.to - matrix->depot];
        *legs = (uint8_t)(*legs + sign);
        if (*legs != (sign > 0 ? 1 : 0))
            return false;
    }
    *word_of(matrix, edge.from, edge.to) ^= (uint64_t)1 << edge.to % 64;
    *word_of(matrix, edge.to, edge.from) ^= (uint64_t)1 << edge.from % 64;
    return true;
}

bool spin_matrix_init(struct spin_matrix *matrix, const struct instance *instance,
                      const struct tour *tour)
{
    *matrix = (struct spin_matrix){
        .depot = instance->stop_count,
        .row_words = row_words(instance->stop_count),
        .words = calloc(1, spin_matrix_bytes(instance->stop_count)),
        .depot_legs = calloc((size_t)instance->stop_count + 1, 1),
    };
    if (!matrix->words || !matrix->depot_legs)
        return false;
    for (int gap = 0; gap < tour->gap_count; gap++)
        count_leg(matrix, (struct edge){tour->links[gap].node, tour->links[gap + 1].node}, +1);
    return true;
}

void spin_matrix_free(struct spin_matrix *matrix)
{
    free(matrix->words);
    free(matrix->depot_legs);
}

int64_t spin_products(const struct spin_matrix *before, const struct spin_matrix *matrix,
                      const struct spin_matrix *after)
{
    int64_t products = 0;
    for (size_t i = 0; i < ((size_t)matrix->depot + 1) * matrix->row_words; i++)
        if (matrix->words[i])
            products += __builtin_popcountll(before->words[i] & matrix->words[i]) +
                        __builtin_popcountll(matrix->words[i] & after->words[i]);
    return products;
}

int spin_matrix_rewire(const struct spin_matrix *before, struct spin_matrix *matrix,
                       const struct spin_matrix *after, const struct edges *removed,
                       const struct edges *added)
{
    int shared = 0;
    for (int i = 0; i < removed->count; i++)
        if (count_leg(matrix, removed->list[i], -1))
            shared -= spin(before, removed->list[i]) + spin(after, removed->list[i]);
    for (int i = 0; i < added->count; i++)
        if (count_leg(matrix, added->list[i], +1))
            shared += spin(before, added->list[i]) + spin(after, added->list[i]);
    return 2 * shared;
}
