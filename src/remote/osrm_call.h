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

/* The way to one profile's server. */
struct osrm_link {
    const char *server;               /* PROFILE=URL */
    const struct osrm_limits *limits; /* or NULL */
    struct faults *faults;
    char naming[128]; /* for a message, as in ` for profile "bike"`; empty without profiles */
};

/* False, with a fault, if there is no server for it. */
bool osrm_link(struct osrm_link *link, const struct osrm *osrm, const struct problem *problem,
               int profile);

/* Of the name before the = in an entry for `servers`. */
int osrm_profile_length(const char *server);

/* By the numbering of struct osrm_leg. */
const struct place *osrm_place(const struct problem *problem, int number);

/* One more than the highest row of a place. */
size_t osrm_matrix_size(const struct problem *problem);

/* A URL up to its coordinates, and then each of those. */
void osrm_begin_url(const struct osrm_link *link, const char *service, struct buffer *url);
void osrm_add_place(struct buffer *url, const struct place *place);

/* Fetches up to CALLS_MAX at once, and tries again where the server fails. It frees the URLs, and
 * the caller releases the replies, which start NULL. */
enum osrm_result osrm_call(const struct osrm_link *link, struct buffer *urls, int count,
                           json_t **replies);

/* Adds the fault for a reply that is not as documented. */
bool osrm_malformed(const struct osrm_link *link);

#endif
