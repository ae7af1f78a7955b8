/* Whether a stop fits, as it is, somewhere in a solution's routes. Part of the checker. */
#ifndef QVRP_MODEL_FIT_H
#define QVRP_MODEL_FIT_H

#include "model/rules/rule.h"

struct fit_search {
    const struct problem *problem;
    const struct solution *solution;
    struct driver *driver;
    bool *locked;                  /* by stop */
    double *latest;                /* scratch: by position, the latest arrival that is in time */
    struct solution_visit *visits; /* scratch */
    int visits_left;               /* of the work that all stops share */
};

struct fit {
    const struct solution_route *route; /* NULL if none was found */
    int position;                       /* how many visits come before it */
    bool certain;                       /* false if routes were left untried */
};

/* For a solution whose routes are done. False without memory; fit_search_free is safe either way.
 */
bool fit_search_init(struct fit_search *fits, const struct check *check);
void fit_search_free(struct fit_search *fits);

/* The first place at which the stop breaks no rule. */
struct fit fit_search_find(struct fit_search *fits, int stop);

#endif
