/* Every leg has a road. Only a matrix can lack one. */
#include <math.h>

#include "model/rules/rules.h"

void roads_check(struct check *check, const struct solution_route *route)
{
    const struct problem *problem = check->problem;
    const struct travel *travel = vehicle_travel(problem, &problem->vehicles[route->vehicle]);
    for (int at = 0; travel->type == TRAVEL_MATRIX && at <= route->length; at++)
        if (!isfinite(drive_leg(problem, route, at).distance))
            rule_violate(check, VIOLATION_NO_ROAD, route->visits[at - (at == route->length)].stop,
                         "There is no road from \"%s\" to \"%s\".",
                         drive_place(problem, route, at - 1)->id.text,
                         drive_place(problem, route, at)->id.text);
}

bool roads_blocks(const struct trip *trip)
{
    return trip->no_way_there || trip->no_way_back || isinf(trip->ride);
}

bool roads_explain(const struct trip *trip, struct unassigned *entry)
{
    bool is_shipment = trip->last != trip->stop;
    const char *way = "its pickup to its delivery";
    if (trip->no_way_there)
        way = is_shipment ? "the depot to its pickup" : "the depot to it";
    else if (trip->no_way_back)
        way = is_shipment ? "its delivery back to the depot" : "it back to the depot";
    int profile = trip->vehicle->profile;
    return rule_explain(entry, REASON_UNREACHABLE,
                        "No roads lead from %s, even through other stops. Check its address, and "
                        "its %s of the matrix.",
                        way, trip->no_way_there ? "column" : "row") &&
           (profile == NO_PROFILE ||
            rule_explain_more(entry, "That is the matrix of the profile \"%s\", which \"%s\" has.",
                              trip->problem->profiles[profile].name, trip->vehicle->id.text));
}
