/* The nearest neighbours of one node among nodes 0 to count - 1, nearest first and without itself.
 * `wanted` is below `count`, and at most NEAREST_MAX. */
#ifndef QVRP_TRAVEL_NEAREST_H
#define QVRP_TRAVEL_NEAREST_H

#include "travel/kd_tree.h"

#define NEAREST_MAX 128

/* For points: node i is tree[i]. */
void nearest_in_tree(const struct kd_item *tree, int count, int node, int wanted, int *nearest);

/* The one nearest to any point. */
int nearest_to_point(const struct kd_item *tree, int count, const struct point *point);

/* For a matrix, by the distance from the node: node i is the metric's nodes[i]. */
void nearest_in_matrix(const struct metric *metric, const int *nodes, int count, int node,
                       int wanted, int *nearest);

#endif
