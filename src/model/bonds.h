/* What binds a stop that is left out to some routes of a solution, or bars it from them: relations,
 * insert_only, and what is on board. Part of the checker. */
#ifndef QVRP_MODEL_BONDS_H
#define QVRP_MODEL_BONDS_H

#include "model/memberships.h"
#include "model/rules/rule.h"

struct bonds {
    const struct check *check;
    struct memberships memberships;
    int *served; /* by relation: one of its stops that is, or NO_STOP */
    /* The routes are the solution's, and then empty ones: for the given routes that it leaves out
     * although their vehicles are not like any other. */
    struct solution_route *empty;
    int empty_count;
    int *route_of_given; /* or NO_ROUTE */

    /* Of the stop in focus. */
    int stop;
    int first_route;
    int end_route;
    int *barred_for;     /* by route: the last stop that was barred from it, from 1 */
    int positions[2][2]; /* for it and for its delivery, the least and the most */
};

/* For a check that has been through the rules. False without memory; bonds_free is safe either way.
 */
bool bonds_init(struct bonds *bonds, const struct check *check);
void bonds_free(struct bonds *bonds);

const struct solution_route *bonds_route(const struct bonds *bonds, int route);

/* Here and below, a pickup stands for its shipment. The given route whose vehicle alone may serve
 * the stop, or NO_ROUTE. */
int bonds_sole_given(const struct bonds *bonds, int stop);

/* A relation with a served stop that this one must be with, or else apart from; -1 for none. */
int bonds_relation(const struct bonds *bonds, int stop, bool apart);

/* Finds where the stop may go, for what follows. Returns the work that took. */
int bonds_focus(struct bonds *bonds, int stop);

static inline bool bonds_bar(const struct bonds *bonds, int route)
{
    return bonds->barred_for[route] == bonds->stop + 1;
}

/* Whether the stop in focus, or its delivery, may go before the visit at this position. */
static inline bool bonds_allow(const struct bonds *bonds, int stop, int at)
{
    const int *range = bonds->positions[stop != bonds->stop];
    return at >= range[0] && at <= range[1];
}

#endif
