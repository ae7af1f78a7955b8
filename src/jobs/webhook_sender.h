/* The thread that delivers the webhooks which the store says are due: each at least once. */
#ifndef QVRP_JOBS_WEBHOOK_SENDER_H
#define QVRP_JOBS_WEBHOOK_SENDER_H

#include "remote/webhook.h"
#include "store/store.h"

struct webhook_sender;

/* NULL without memory or a thread. */
struct webhook_sender *webhook_sender_start(struct store *store,
                                            const struct webhook_config *config);

/* The rest accept NULL. */

/* Says that a job has ended. */
void webhook_sender_wake(struct webhook_sender *sender);

/* The attempts so far that did, or did not, deliver. */
long webhook_sender_attempts(const struct webhook_sender *sender, bool delivered);

/* Webhooks under way fall due again at once. No other call may be under way. */
void webhook_sender_close(struct webhook_sender *sender);

#endif
