/* The relations that each stop is in. */
#ifndef QVRP_MODEL_MEMBERSHIPS_H
#define QVRP_MODEL_MEMBERSHIPS_H

#include "model/problem.h"

struct membership {
    int relation;
    int rank; /* among its stops */
};

/* A stop's are from `first[stop]` up to `first[stop + 1]`, in the order of the relations. */
struct memberships {
    int *first;
    struct membership *all;
};

/* False without memory; memberships_free is safe either way. */
bool memberships_init(struct memberships *lists, const struct problem *problem);
void memberships_free(struct memberships *lists);

#endif
