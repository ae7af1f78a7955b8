/* A k-d tree without nodes: it is an order of the points. The point in the middle of a range splits
 * the rest of it, down to small leaves. Points close in that order are close in space, so the
 * solver numbers its stops by it and finds neighbours in the cache. */
#ifndef QVRP_TRAVEL_KD_TREE_H
#define QVRP_TRAVEL_KD_TREE_H

#include "travel/metric.h"

#define KD_LEAF_SIZE 12

struct kd_item {
    struct point point;
    int label; /* the caller's */
    int axis;  /* the one that this item splits its range on */
};

/* Puts the items in the tree's order. */
void kd_tree_arrange(struct kd_item *items, int count);

#endif
