/* The way of a request through libmicrohttpd's callbacks, whose context is the server. */
#ifndef QVRP_HTTP_FLOW_H
#define QVRP_HTTP_FLOW_H

#include "http/exchange.h"
#include "http/patience.h"

struct server {
    struct service service; /* first, so that an exchange can find the server */
    struct MHD_Daemon *daemon;
    struct helpers *blocking;
    struct helpers *heavy;
    struct patience patience;
    size_t max_body;
    size_t upload_memory;
    atomic_size_t uploaded; /* bytes of bodies that are held */
    atomic_int open_exchanges;
};

enum MHD_Result flow_on_request(void *context, struct MHD_Connection *connection, const char *path,
                                const char *method, const char *version, const char *upload,
                                size_t *upload_size, void **state);
void flow_on_completed(void *context, struct MHD_Connection *connection, void **state,
                       enum MHD_RequestTerminationCode reason);

/* Its context is the exchange. */
ssize_t flow_read_stream(void *context, uint64_t position, char *bytes, size_t room);

#endif
