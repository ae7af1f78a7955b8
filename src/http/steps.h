/* Running an exchange's steps, each in its lane. */
#ifndef QVRP_HTTP_STEPS_H
#define QVRP_HTTP_STEPS_H

#include "http/exchange.h"

/* Takes the exchange as far as the event loop can: to its reply, or to another thread, after which
 * libmicrohttpd asks again. */
enum MHD_Result steps_advance(struct exchange *exchange);

/* The same for the body of a stream. Its context is the exchange. */
ssize_t steps_read_stream(void *context, uint64_t position, char *bytes, size_t room);

#endif
