/* Shipments: both ends on one route, the pickup first, and within the ride time. Halfway through a
 * move a route may have only one end; it is then `incomplete`, and no move may end so. */
#include "solver/rules/itinerary.h"

static void limit_ride(struct itinerary *itinerary, int pickup, int delivery, double limit)
{
    struct call *call = &itinerary->calls[delivery];
    if (pickup >= itinerary->first_call) {
        call->ride_from = pickup - itinerary->first_call;
        call->max_ride_time = limit;
    } else if (delivery >= itinerary->first_call) {
        const struct instance *instance = itinerary->instance;
        int stop = instance->nodes[itinerary->stations[delivery].node].stop;
        call->not_after = fmax(itinerary->fleet->past->visits[pickup].departure + limit,
                               instance->history.stops[stop].excused_until);
    }
}

void shipments_pair(struct itinerary *itinerary)
{
    const struct instance *instance = itinerary->instance;
    int aboard = 0;
    for (int at = 0; at < itinerary->count - 1; at++) {
        int node = itinerary->stations[at].node;
        if (node >= instance->stop_count)
            continue;
        aboard += instance->terms[node].stop->role == ROLE_PICKUP;
        if (instance->terms[node].stop->role != ROLE_DELIVERY)
            continue;
        int partner = instance->details[node].partner;
        int pickup = itinerary_find(itinerary, partner);
        if (pickup == NONE || pickup > at) {
            itinerary->route->incomplete = true;
            continue;
        }
        aboard--;
        if (instance->terms[partner].stop->limits_ride)
            limit_ride(itinerary, pickup, at, instance->terms[partner].stop->max_ride_time);
    }
    itinerary->route->incomplete |= aboard > 0;
}
