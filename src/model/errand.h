/* Whether the vehicle of a given route could serve a stop if it did nothing else but its least
 * completion. Part of the checker. */
#ifndef QVRP_MODEL_ERRAND_H
#define QVRP_MODEL_ERRAND_H

#include "model/trial.h"

struct errand_search {
    const struct problem *problem;
    const struct history *history;
    int *least; /* scratch: a least completion */
    int least_length;
    bool any_may_reload; /* of the vehicles that have left */
    struct trial trial;  /* its work is what all stops share */
};

/* In the order of how far it gets. */
enum errand_verdict {
    ERRAND_UNSUITED,   /* it lacks a skill or the capacity */
    ERRAND_NOT_LOADED, /* it has left without the goods, and cannot reload */
    ERRAND_BREAKS_RULE,
    ERRAND_UNKNOWN,
    ERRAND_POSSIBLE,
};

struct errand {
    enum errand_verdict verdict;
    int given; /* index into problem->routes; NO_ROUTE if it is not about any one */
};

/* False without memory; errand_search_free is safe either way. */
bool errand_search_init(struct errand_search *errands, struct driver *driver);
void errand_search_free(struct errand_search *errands);

/* A pickup stands for its shipment. */
struct errand errand_try(struct errand_search *errands, int given, int stop);

/* The one that gets furthest among the vehicles that have left. */
struct errand errand_try_all(struct errand_search *errands, int stop);

/* Adds what goes wrong if that vehicle goes to the stop next; for one that is
 * unsuited or breaks a rule. False without memory. */
bool errand_explain(struct errand_search *errands, int given, struct unassigned *entry);

#endif
