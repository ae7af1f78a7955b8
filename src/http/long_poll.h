/* Holding an answer back until its job ends, for `wait`. */
#ifndef QVRP_HTTP_LONG_POLL_H
#define QVRP_HTTP_LONG_POLL_H

#include "http/exchange.h"

bool long_poll_has_time(const struct exchange *exchange);

/* The job as it is. A large one is read only in the lane for that: elsewhere `job` has no JSON, and
 * `step` runs again there. */
enum jobs_result poll_now(struct exchange *exchange, exchange_step *step, struct job_view *job,
                          struct faults *faults);

/* The same, once the job has ended or the time is up. Until then `job` has no JSON, and `step` runs
 * again when there is news. A client with no share left for waiting gets the job as it is. */
enum jobs_result long_poll(struct exchange *exchange, exchange_step *step, struct job_view *job,
                           struct faults *faults);

#endif
