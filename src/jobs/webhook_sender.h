/* Delivers the webhooks that the store says are due: each at least once. */
#ifndef QVRP_JOBS_WEBHOOK_SENDER_H
#define QVRP_JOBS_WEBHOOK_SENDER_H

#include "jobs/service.h"

/* NULL without memory. It sends nothing until webhook_sender_start, which needs the workers. */
struct webhook_sender *webhook_sender_new(struct jobs *jobs);
bool webhook_sender_start(struct webhook_sender *sender);

/* These accept NULL. After a stop, a wake does nothing. */
void webhook_sender_wake(struct webhook_sender *sender);
void webhook_sender_stop(struct webhook_sender *sender);
void webhook_sender_free(struct webhook_sender *sender);

#endif
