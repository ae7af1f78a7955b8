/* Several ways to travel. That of most vehicles gives the neighbours and the scales. */
#include <stdlib.h>

#include "solver/instance/instance.h"

/* By the majority vote of Boyer and Moore; without a majority, any will do. */
const struct travel *problem_main_travel(const struct problem *problem)
{
    const struct vehicle *leader = problem->vehicles;
    int64_t lead = 0;
    for (int i = 0; i < problem->vehicle_count; i++) {
        const struct vehicle *vehicle = &problem->vehicles[i];
        lead += vehicle->profile == leader->profile ? vehicle->count : -vehicle->count;
        if (lead < 0) {
            leader = vehicle;
            lead = -lead;
        }
    }
    return vehicle_travel(problem, leader);
}

bool instance_read_profiles(struct instance *instance, const struct place *const *places)
{
    const struct problem *problem = instance->problem;
    instance->other_metrics =
        calloc((size_t)problem->profile_count + 1, sizeof *instance->other_metrics);
    for (int i = 0; instance->other_metrics && i < problem->vehicle_count; i++) {
        const struct travel *travel = vehicle_travel(problem, &problem->vehicles[i]);
        struct metric *metric = &instance->other_metrics[problem->vehicles[i].profile - NO_PROFILE];
        if (travel != instance->travel && !metric->travel &&
            !metric_init(metric, travel, places, instance->metric.size))
            return false;
    }
    return instance->other_metrics != NULL;
}
