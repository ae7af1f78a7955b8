#include "solver/paper/tour.h"

#include <stdlib.h>
#include <string.h>

bool tour_init(struct tour *tour, const struct instance *instance)
{
    size_t routes = (size_t)instance->max_routes + 1;
    *tour = (struct tour){
        .links = calloc((size_t)instance->stop_count + routes, sizeof *tour->links),
        .room = calloc(routes, sizeof *tour->room),
    };
    return tour->links && tour->room;
}

void tour_free(struct tour *tour)
{
    free(tour->links);
    free(tour->room);
}

void tour_copy(struct tour *to, const struct tour *from)
{
    to->gap_count = from->gap_count;
    to->cost = from->cost;
    memcpy(to->links, from->links, ((size_t)from->gap_count + 1) * sizeof *to->links);
}

void tour_index(struct tour *tour, const struct instance *instance, int first, int last)
{
    struct link *links = tour->links;
    while (first < last) {
        uint16_t route = links[first].route;
        int64_t carried = 0;
        int end = first + 1;
        for (; links[end].node < instance->stop_count; end++) {
            carried += instance->nodes[links[end].node].demand;
            links[end].carried = carried;
        }
        for (int at = first; at < end; at++) {
            links[at].route = route;
            links[at].behind = (uint16_t)(at - first);
            links[at].ahead = (uint16_t)(end - 1 - at);
            links[at].spare = instance->fleets->capacity - carried;
            links[at].leg = instance_distance(instance, links[at].node, links[at + 1].node);
        }
        links[end].route = route + 1;
        links[end].carried = 0;
        first = end;
    }
}

double tour_length(const struct tour *tour)
{
    double length = 0;
    for (int gap = 0; gap < tour->gap_count; gap++)
        length += tour->links[gap].leg;
    return length;
}

struct plan *tour_to_plan(const struct tour *tour, const struct instance *instance)
{
    struct plan *plan = plan_new(instance->max_routes, instance->stop_count);
    for (int gap = 0; plan && gap < tour->gap_count; gap++) {
        const struct link *link = &tour->links[gap];
        if (link->behind > 0)
            plan_add_visit(plan, instance->nodes[link->node].stop);
        else if (link->ahead > 0)
            plan_add_route(plan, 0);
    }
    return plan;
}
