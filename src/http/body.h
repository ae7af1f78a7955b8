/* A request's body: keeping it within its limits as it arrives, and unpacking it. */
#ifndef QVRP_HTTP_BODY_H
#define QVRP_HTTP_BODY_H

#include "http/exchange.h"

/* Each of these two may refuse the request: it then drops the body and the step, and replies. */
void body_check_size(struct exchange *exchange, size_t size);
void body_append(struct exchange *exchange, const char *bytes, size_t size);

/* The first step of a route that takes a request. It undoes gzip and a multipart form, and goes on
 * to the route's handler. */
exchange_step body_unpack;

#endif
