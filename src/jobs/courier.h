/* Delivers the webhooks that the store says are due: each at least once. */
#ifndef QVRP_JOBS_COURIER_H
#define QVRP_JOBS_COURIER_H

#include "jobs/service.h"

/* NULL without memory. It sends nothing until courier_start, which needs the pool. */
struct courier *courier_new(struct jobs *jobs);
bool courier_start(struct courier *courier);

/* These accept NULL. After a stop, a wake does nothing. */
void courier_wake(struct courier *courier);
void courier_stop(struct courier *courier);
void courier_free(struct courier *courier);

#endif
