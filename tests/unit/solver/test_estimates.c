/* Where the search trusts its estimates, they must find the place that measuring every one finds.
 */

#include "random_day.h"
#include "rig.h"
#include "solver/rules/estimate.h"
#include "solver/rules/reloads.h"
#include "unit.h"

#define STOPS 24

static void make_shipment(struct stop *pickup, int index)
{
    struct stop *delivery = pickup + 1;
    for (int d = 0; d < MAX_DIMENSIONS; d++) {
        pickup->pickup[d] = delivery->demand[d] = pickup->demand[d];
        pickup->demand[d] = delivery->pickup[d] = 0;
    }
    pickup->role = ROLE_PICKUP;
    pickup->partner = index + 1;
    delivery->role = ROLE_DELIVERY;
    delivery->partner = index;
    delivery->priority = 0;
    skills_free(&pickup->skills);
    skills_free(&delivery->skills);
}

/* On a plane, with at most one window at a stop. */
static struct problem *day_with(int seed, bool shipments)
{
    struct random random = random_from_seed((uint64_t)seed, 70);
    struct problem *problem = random_day(&random, STOPS);
    while (problem->travel.type != TRAVEL_EUCLIDEAN || problem->travel.rounding != ROUNDING_NONE) {
        problem_free(problem);
        problem = random_day(&random, STOPS);
    }
    for (int i = 0; i < STOPS; i++) {
        problem->stops[i].window_count = problem->stops[i].window_count > 0;
        if (shipments && i % 3 == 0)
            make_shipment(&problem->stops[i], i);
        if (!shipments && i % 3 == 0)
            problem->stops[i].release = random_below(&random, 150);
    }
    for (int i = 0; i < problem->vehicle_count; i++) {
        struct vehicle *vehicle = &problem->vehicles[i];
        vehicle->speed_factor = 1 + i;
        vehicle->cost_per_travel_time = 0.5;
        vehicle->reloads = (struct reloads){.allowed = !shipments, .service = 5, .max = 3};
        /* With a release, how long a route takes is only estimated. */
        vehicle->cost_per_duration *= shipments;
        vehicle->max_duration = shipments ? vehicle->max_duration : INFINITY;
    }
    return problem;
}

static double cost_with(struct draft *draft, const struct route *route, const struct bid *bid)
{
    struct visit visits[STOPS + 2];
    struct route trial = {.visits = visits, .fleet = route->fleet, .length = route->length};
    for (int at = 0; at <= route->length + 1; at++)
        visits[at] = route->visits[at];
    bid_apply(draft->instance, bid, &trial);
    detailed_measure(&draft->gap_table.itinerary, &trial);
    return route_is_feasible(&trial) ? trial.cost - route->cost : INFINITY;
}

/* Before and after a reload that is there, and with a new one where a trip ends or the first
 * begins. */
static double least_for_stop(struct draft *draft, const struct route *route, int stop, int at)
{
    const struct fleet *fleet = &draft->instance->fleets[route->fleet];
    int reload = route->visits[at].reload;
    int depot = reloads_depot_count(fleet) > 0 ? fleet->start : NO_RELOAD;
    int reloads = 0;
    for (int i = 1; i <= route->length; i++)
        reloads += route->visits[i].reload != NO_RELOAD;
    struct spot spots[] = {
        {at, reload, NO_RELOAD}, {at, NO_RELOAD, reload}, {at, depot, at == 1 ? depot : reload}};
    bool may_add =
        reloads < reloads_allowed(fleet) && (at == 1 || at > route->length || reload != NO_RELOAD);
    double least = INFINITY;
    for (int i = 0; i < 2 + may_add; i++)
        least = fmin(least, cost_with(draft, route, &(struct bid){.stop = stop, .spot = spots[i]}));
    return least;
}

static double least_by_measuring(struct draft *draft, const struct route *route, int stop)
{
    double least = INFINITY;
    bool is_shipment = instance_partner(draft->instance, stop) != NONE;
    for (int at = 1; at <= route->length + 1; at++) {
        if (!is_shipment)
            least = fmin(least, least_for_stop(draft, route, stop, at));
        for (int drop = at; is_shipment && drop <= route->length + 1; drop++)
            least = fmin(least, cost_with(draft, route,
                                          &(struct bid){.stop = stop,
                                                        .spot.position = at,
                                                        .delivery.position = drop}));
    }
    return least;
}

static double least_by_estimate(struct draft *draft, const struct route *route, int stop)
{
    struct shortlist shortlist = {.room = 1, .bound = PENALTY_UNSERVED};
    struct range all = {1, route->length + 1};
    struct estimate estimate = {.instance = draft->instance,
                                .penalties = &draft->replica->penalties,
                                .shortlist = &shortlist,
                                .drops = draft->drops,
                                .stop = stop,
                                .route = route,
                                .range = all,
                                .delivery_range = all};
    ck_assert(estimate_begin(&estimate));
    (instance_partner(draft->instance, stop) == NONE ? estimate_stop
                                                     : estimate_shipment)(&estimate);
    return shortlist.count > 0 ? shortlist.bids[0].energy : INFINITY;
}

TEST_LOOP(an_estimate_finds_the_cheapest_feasible_place, 80)
{
    struct rig rig;
    rig_init(&rig, day_with(_i, _i % 2), _i);
    const struct instance *instance = &rig.instance;
    struct replica *replica = &rig.ring.members[0].replica;
    struct draft *draft = &rig.ring.workspaces[0].draft;
    replica->penalties = penalties_forbidding();
    draft_begin(draft, replica);
    ck_assert(instance->detailed && !instance->checks_estimates);
    for (int slot = 0; slot < replica->slot_count; slot++)
        for (int stop = 0; replica->routes[slot].length > 0 && stop < instance->stop_count;
             stop++) {
            const struct route *route = &replica->routes[slot];
            if (replica->placements[stop].slot == slot || instance_is_delivery(instance, stop) ||
                access_bars(instance, stop, route->fleet))
                continue;
            ck_assert_double_eq_tol(fmin(least_by_estimate(draft, route, stop), 1e9),
                                    fmin(least_by_measuring(draft, route, stop), 1e9), 1e-4);
        }
    rig_free(&rig);
}
