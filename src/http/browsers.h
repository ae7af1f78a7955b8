/* Which web pages may use the daemon, and CORS for them. */
#ifndef QVRP_HTTP_BROWSERS_H
#define QVRP_HTTP_BROWSERS_H

#include "http/exchange.h"

/* Whether the request goes on to its route. If not, the reply is a 403 or a preflight's answer. */
bool browsers_admit(struct exchange *exchange);

/* Lets an allowed origin read the reply. */
void browsers_add_headers(struct exchange *exchange);

#endif
