#include "model/loads.h"

/* Only repeated stops can overflow a load. */
static int64_t sum(int64_t a, int64_t b)
{
    int64_t result;
    return __builtin_add_overflow(a, b, &result) ? INT64_MAX : result < 0 ? 0 : result;
}

/* What the trip that begins at this position takes from its depot. One that is under way has what
 * it was given, whether or not that is still to be delivered. */
static int64_t goods_of_trip(const struct driver *driver, const struct solution_route *route,
                             int first, int dimension)
{
    bool under_way = driver->past && first == driver->past->trip_start;
    int64_t goods = under_way ? driver->past->goods[dimension] : 0;
    for (int at = first; at < route->length && !visit_is_reload(route->visits[at].stop); at++) {
        int index = route->visits[at].stop;
        const struct stop *stop = &driver->problem->stops[index];
        if (stop->role == ROLE_STOP &&
            !(under_way && history_ties(driver->history, index, route->given)))
            goods = sum(goods, stop->demand[dimension]);
    }
    return goods;
}

static void carry(const struct driver *driver, struct solution_route *route, int dimension)
{
    int64_t goods = route->load[dimension] = goods_of_trip(driver, route, 0, dimension);
    int64_t shipments = 0;
    for (int at = 0; at < route->length; at++) {
        const struct stop *stop = visit_stop(driver->problem, route->visits[at].stop);
        if (!stop) {
            goods = goods_of_trip(driver, route, at + 1, dimension);
        } else if (stop->role == ROLE_STOP) {
            goods = sum(goods, stop->pickup[dimension] - stop->demand[dimension]);
        } else if (stop->role == ROLE_PICKUP) {
            shipments = sum(shipments, stop->pickup[dimension]);
        } else {
            int pickup = drive_position(driver, route, stop->partner);
            if (pickup >= 0 && pickup < at)
                shipments = sum(shipments, -stop->demand[dimension]);
        }
        route->visits[at].load[dimension] = sum(goods, shipments);
    }
}

void loads_carry(const struct driver *driver, struct solution_route *route)
{
    for (int d = 0; d < driver->problem->dimensions; d++)
        carry(driver, route, d);
}
