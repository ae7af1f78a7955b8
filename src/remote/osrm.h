/* Roads from an OSRM server, through its HTTP API. */
#ifndef QVRP_REMOTE_OSRM_H
#define QVRP_REMOTE_OSRM_H

#include "model/solution.h"
#include "remote/client.h"

struct osrm_config {
    const char *const *servers; /* PROFILE=URL */
    int count;
};

/* When to give up. Any member may be zero. */
struct osrm_limits {
    const atomic_bool *cancel;
    double max_outage; /* the seconds for which a failed request is made again; by default a few */
    double deadline;   /* the clock_seconds() at which to give up in any case */
};

struct osrm {
    const char *server;               /* PROFILE=URL */
    const struct osrm_limits *limits; /* or NULL */
    struct faults *faults;
};

/* Whether an entry for `servers` is well formed. */
bool osrm_server_is_valid(const char *server);

/* The entry for the travel's profile, which may be absent if there is only one. NULL with a fault.
 */
const char *osrm_find_server(const struct osrm_config *config, const struct travel *travel,
                             struct faults *faults);

/* Turns the problem's travel into matrices, and notes the places that lie far from a road. */
bool osrm_fetch_matrices(const struct osrm *osrm, struct problem *problem);

/* Places are numbered as the matrices' rows are: the depots, and then the stops. */
struct osrm_leg {
    int from;
    int to;
};

/* Turns the problem's travel into matrices in which all but these legs are 0. */
bool osrm_fetch_legs(const struct osrm *osrm, struct problem *problem, const struct osrm_leg *legs,
                     int count);

/* Gives each route its geometry. */
bool osrm_fetch_geometry(const struct osrm *osrm, const struct problem *problem,
                         struct solution *solution);

#endif
