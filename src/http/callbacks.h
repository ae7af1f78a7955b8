/* What libmicrohttpd calls as a request arrives and ends. The context is the service. */
#ifndef QVRP_HTTP_CALLBACKS_H
#define QVRP_HTTP_CALLBACKS_H

#include "http/exchange.h"

/* Called once with the headers, once for each piece of the body, and then until there is a
 * reply. */
enum MHD_Result callbacks_on_request(void *context, struct MHD_Connection *handle,
                                     const char *target, const char *method, const char *version,
                                     const char *upload, size_t *upload_size, void **state);

/* Called for an aborted request too, but never while its connection is suspended. */
void callbacks_on_completed(void *context, struct MHD_Connection *handle, void **state,
                            enum MHD_RequestTerminationCode reason);

#endif
