/* The rules of HTTP/1.1 (RFC 9112) that libmicrohttpd leaves to its user. */
#ifndef QVRP_HTTP_FRAMING_H
#define QVRP_HTTP_FRAMING_H

#include "http/exchange.h"

/* What libmicrohttpd keeps for each connection: the request's headers, and then the answer's. */
#define FRAMING_MEMORY 32768

/* Sets the exchange's path and host, from a path or from a whole URL. */
void framing_read_target(struct exchange *exchange, const char *target);

/* False, with a 400 as the reply, if a proxy could read the request in another way than we do. */
bool framing_check(struct exchange *exchange);

/* Whether the request leaves room for the headers of an answer. */
bool framing_leaves_room(const struct exchange *exchange);

/* Sends a 431, after which the connection must be closed. */
void framing_refuse_size(struct exchange *exchange);

#endif
