/* Roads from OSRM servers, through their HTTP API. */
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
    const struct osrm_config *config;
    const struct osrm_limits *limits; /* or NULL */
    struct faults *faults;
};

/* Whether an entry for `servers` is well formed. */
bool osrm_server_is_valid(const char *server);

/* Whether vehicles use this profile, or NO_PROFILE, and its matrices are still to be fetched. */
bool osrm_is_awaited(const struct problem *problem, int profile);
/* Whether that is so of any. */
bool osrm_is_needed(const struct problem *problem);
/* Whether any vehicle's travel asks for geometry. */
bool osrm_has_geometry(const struct problem *problem);

/* The functions below these two take a problem that has passed both. The first is about the size
 * of its matrices and their rows. A travel may leave its `profile` out if there is one server. */
bool osrm_suits(const struct problem *problem, struct faults *faults);
bool osrm_has_servers(const struct osrm *osrm, const struct problem *problem);

/* Turns each awaited travel into matrices, and notes the places that lie far from a road. */
bool osrm_fetch_matrices(const struct osrm *osrm, struct problem *problem);

/* Places are numbered from 0: the depots, and then the stops. */
struct osrm_leg {
    int from;
    int to;
};

/* Turns one travel into matrices in which all but these legs are 0; with NULL it fetches all. */
bool osrm_fetch_legs(const struct osrm *osrm, struct problem *problem, int profile,
                     const struct osrm_leg *legs, int count);

/* Gives each route its geometry, if its vehicle's travel asks for it. After a failure it goes on
 * with the other profiles. */
bool osrm_fetch_geometry(const struct osrm *osrm, const struct problem *problem,
                         struct solution *solution);

#endif
