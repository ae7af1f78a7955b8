/* A problem's own travel and its profiles, as one list that starts at NO_PROFILE. */
#ifndef QVRP_FORMATS_TRAVELS_H
#define QVRP_FORMATS_TRAVELS_H

#include "model/problem.h"

static inline const struct travel *travel_of(const struct problem *problem, int profile)
{
    return profile == NO_PROFILE ? &problem->travel : &problem->profiles[profile].travel;
}

static inline struct travel *travel_to_change(struct problem *problem, int profile)
{
    return profile == NO_PROFILE ? &problem->travel : &problem->profiles[profile].travel;
}

static inline bool travel_is_used(const struct problem *problem, int profile)
{
    for (int i = 0; i < problem->vehicle_count; i++)
        if (problem->vehicles[i].profile == profile)
            return true;
    return false;
}

#endif
