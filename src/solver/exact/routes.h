/* Every feasible route of a tiny problem, as the best for each fleet and set of stops. */
#ifndef QVRP_SOLVER_EXACT_ROUTES_H
#define QVRP_SOLVER_EXACT_ROUTES_H

#include "solver/exact/budget.h"
#include "solver/exact/stop_set.h"
#include "solver/plan/replica.h"

#define ENUMERATION_MAX_STOPS 8
/* Where the longest route has a cost, a dearer route may be worth having for being shorter. */
#define MAX_ALTERNATIVES 8

struct listed_route {
    double cost;
    double duration;
    int length;
    struct visit visits[ENUMERATION_MAX_STOPS + 2];
};

struct alternatives {
    int count;
    struct listed_route *routes;
};

struct route_list {
    const struct instance *instance;
    struct alternatives *sets; /* for each fleet and set */
    struct listed_route *routes;
    int room; /* in each set */
    bool overflowed;
};

/* About the routes that would be measured. */
double route_list_work(const struct instance *instance);

/* False without memory; route_list_free is safe either way. The list is whole unless the budget is
 * spent or it has overflowed. */
bool route_list_fill(struct route_list *list, const struct instance *instance,
                     struct budget *budget);
void route_list_free(struct route_list *list);

static inline struct alternatives *route_list_at(const struct route_list *list, int fleet,
                                                 stop_set set)
{
    return &list->sets[(size_t)fleet << list->instance->stop_count | set];
}

#endif
