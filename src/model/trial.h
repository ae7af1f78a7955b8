/* Routes that are put together only to see whether they keep the rules, within a bound on the work.
 * Part of the checker. */
#ifndef QVRP_MODEL_TRIAL_H
#define QVRP_MODEL_TRIAL_H

#include "model/rules/rule.h"

struct trial {
    struct driver *driver;
    struct solution_route route;
    int room;
    int work_left;      /* in visits driven, or as much time */
    bool ignores_given; /* as in a check */
    bool out_of_memory;
};

struct trial trial_new(struct driver *driver, int work);
void trial_free(struct trial *trial);

/* Begins a route with no visits, on the same vehicle as `like`. */
void trial_begin(struct trial *trial, const struct solution_route *like);
void trial_add(struct trial *trial, int visit);

/* Adds a stop, or both ends of the shipment whose pickup it is. */
void trial_add_whole(struct trial *trial, int stop);

bool trial_passes(struct trial *trial);

/* For a route that does not pass: adds its first violation to a stop's sentences, and gives the
 * stop the nearest reason. False without memory. */
bool trial_explain(struct trial *trial, struct unassigned *entry);

#endif
