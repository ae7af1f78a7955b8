/* The route table. */
#ifndef QVRP_HTTP_ROUTES_H
#define QVRP_HTTP_ROUTES_H

#include "http/exchange.h"

struct route {
    const char *method; /* GET stands for HEAD too */
    const char *path;   /* {id} stands for one segment */
    exchange_step *handler;
    const char *arguments; /* the query's names, as in "status, limit"; NULL for none */
    enum lane lane;        /* of the handler; quick for one that takes a request */
    bool takes_request;    /* the body is kept, and the request's reader judges the query */
    bool needs_no_key;
};

#define ROUTES_MAX 20

/* Ends with a NULL path. */
extern const struct route routes[ROUTES_MAX];

/* Once the headers are in: sets the exchange's route, id, query and first step, or else its
 * reply. */
void routes_dispatch(struct exchange *exchange);

#endif
