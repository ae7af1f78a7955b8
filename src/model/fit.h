/* Whether a stop or a shipment fits, as it is, somewhere in a solution's routes. Part of the
 * checker. */
#ifndef QVRP_MODEL_FIT_H
#define QVRP_MODEL_FIT_H

#include "model/bonds.h"
#include "model/trial.h"

struct fit_search {
    const struct check *check;
    struct bonds *bonds;
    double *latest;     /* scratch: by position, the latest arrival that is in time */
    struct trial trial; /* its work is what all stops share */
};

struct fit {
    const struct solution_route *route; /* NULL if none was found */
    int position;                       /* how many visits come before it */
    int delivery_position;              /* and before a shipment's delivery, with the pickup */
    bool after_reload;                  /* which is new, and counts as one of those */
    bool certain;                       /* false if routes were left untried */
};

/* For a check that has been through the rules. False without memory; fit_search_free is safe either
 * way. */
bool fit_search_init(struct fit_search *fits, const struct check *check, struct bonds *bonds);
void fit_search_free(struct fit_search *fits);

/* The first place at which it breaks no rule. */
struct fit fit_search_find(struct fit_search *fits, int stop);

#endif
