/* The query string. */
#ifndef QVRP_HTTP_QUERY_H
#define QVRP_HTTP_QUERY_H

#include "http/exchange.h"

/* Fills in the exchange's query. An argument that is repeated, or that the route does not take, is
 * a fault. */
bool query_read(struct exchange *exchange, struct faults *faults);

/* Removes an argument from the query, and gives its value or NULL. */
const char *query_take(struct exchange *exchange, const char *name);

/* Takes `wait`, and sets the waiter's deadline by it. Without it the deadline stays 0. */
bool query_take_wait(struct exchange *exchange, struct faults *faults);

#endif
