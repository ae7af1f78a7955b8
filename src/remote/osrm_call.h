/* What the table and route services share. */
#ifndef QVRP_REMOTE_OSRM_CALL_H
#define QVRP_REMOTE_OSRM_CALL_H

#include <jansson.h>

#include "remote/osrm.h"

enum osrm_result {
    OSRM_OK,
    OSRM_TOO_BIG, /* past the server's limit; no fault is added */
    OSRM_FAULT,
};

/* A URL up to its coordinates, and then each of those. */
void osrm_begin_url(const struct osrm *osrm, const char *service, struct buffer *url);
void osrm_add_place(struct buffer *url, const struct place *place);

/* Fetches up to CALLS_MAX at once, and tries again where the server fails. It frees the URLs, and
 * the caller releases the replies, which start NULL. */
enum osrm_result osrm_call(const struct osrm *osrm, struct buffer *urls, int count,
                           json_t **replies);

/* Adds the fault for a reply that is not as documented. */
bool osrm_malformed(const struct osrm *osrm);

#endif
