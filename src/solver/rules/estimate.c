#include "solver/rules/estimate.h"

#include <string.h>

#include "solver/rules/changes.h"

static void limit_lateness(struct estimate *estimate)
{
    estimate->most_late =
        (larger(estimate->shortlist->bound, 0) + estimate->most_saved) / estimate->time_penalty +
        1e-3;
}

bool estimate_begin(struct estimate *estimate)
{
    const struct instance *instance = estimate->instance;
    const struct route *route = estimate->route;
    double penalty = estimate->penalties->of[EXCESS_RULES];
    estimate->fleet = &instance->fleets[route->fleet];
    estimate->whole = &route->gap_table->notes.routes[route->visits[1].node];
    estimate->time_penalty = penalty * instance->time_rate;
    estimate->most_saved =
        penalty * MISSING_ROAD_EXCESS * instance->spacing * estimate->whole->legs.missing;
    estimate->least_load_penalty =
        estimate->penalties->of[EXCESS_LOAD] *
        route_load_cost(instance, route->fleet, route->cost / estimate->whole->trips);
    limit_lateness(estimate);
    return estimate->whole->first != NULL;
}

void shortlist_add(struct shortlist *shortlist, const struct bid *bid)
{
    int at = shortlist->count < shortlist->room ? shortlist->count++ : shortlist->room - 1;
    for (; at > 0 && shortlist->bids[at - 1].energy > bid->energy; at--)
        shortlist->bids[at] = shortlist->bids[at - 1];
    shortlist->bids[at] = *bid;
    if (shortlist->count == shortlist->room)
        shortlist->bound = shortlist->bids[shortlist->room - 1].energy;
    if (bid->is_exact)
        shortlist->bound = lesser(shortlist->bound, bid->energy);
}

void estimate_bid(struct estimate *estimate, double energy, struct spot spot, struct spot delivery)
{
    if (!(energy < estimate->shortlist->bound))
        return;
    bool blinks = estimate->blinks & 1;
    estimate->blinks >>= 1;
    if (!blinks)
        shortlist_add(estimate->shortlist,
                      &(struct bid){energy, estimate->stop, estimate->slot, estimate->route->fleet,
                                    false, spot, delivery});
    limit_lateness(estimate);
}

static void put(struct route *route, int stop, struct spot spot)
{
    struct visit *visit = &route->visits[spot.position];
    memmove(visit + 1, visit, (size_t)(route->length++ + 2 - spot.position) * sizeof *visit);
    *visit = (struct visit){.reload = spot.reload, .node = stop};
    visit[1].reload = spot.next_reload;
}

void bid_apply(const struct instance *instance, const struct bid *bid, struct route *route)
{
    if (bid->delivery.position > 0)
        put(route, instance->details[bid->stop].partner, bid->delivery);
    put(route, bid->stop, bid->spot);
}

static double added_excess(double before, double added, double limit)
{
    return larger(beyond(before + added, limit) - beyond(before, limit), 0);
}

static double load_energy(const struct estimate *estimate, const struct effect *effect)
{
    const struct route *route = estimate->route;
    const struct vehicle *vehicle = estimate->fleet->vehicle;
    double before = estimate->whole->overload + max_stops_overload(vehicle, route->length);
    double after = estimate->whole->overload + effect->overload +
                   max_stops_overload(vehicle, route->length + effect->stops);
    if (after <= before)
        return 0;
    double cost = route->cost / estimate->whole->trips;
    return estimate->penalties->of[EXCESS_LOAD] *
           (route_excess_cost(estimate->instance, route->fleet, cost, after) -
            route_excess_cost(estimate->instance, route->fleet, cost, before));
}

double estimate_energy(const struct estimate *estimate, const struct effect *effect,
                       const struct clock *clock, double travel, const struct leg_note *note)
{
    const struct instance *instance = estimate->instance;
    const struct route_note *whole = estimate->whole;
    const struct vehicle *vehicle = estimate->fleet->vehicle;
    double arrival = clock->time + travel;
    double energy = effect->legs.cost + vehicle->cost_per_service_time * effect->service +
                    change_cost(instance, estimate->stop, estimate->route->fleet) +
                    load_energy(estimate, effect);
    double late =
        time_over(clock->warp + time_over(arrival, note->latest), note->warp_across) +
        effect->excess_time +
        added_excess(whole->legs.time, effect->legs.time, travel_time_limit(estimate->fleet));
    if (instance->has_lateness)
        energy += clock->lateness_cost - note->leaving.lateness_cost +
                  note->lateness_rate * larger(arrival - note->on_time_by, 0);
    if (instance->counts_duration) {
        double longer = clock_duration(clock, travel, note, effect->earliest) - whole->duration;
        double duration = estimate->route->duration;
        const struct balance *balance = &estimate->penalties->balance;
        late += added_excess(whole->duration, longer, whole->max_duration);
        energy += duration_cost(vehicle, duration + longer) - duration_cost(vehicle, duration) +
                  balance_energy(balance, duration + longer) - balance_energy(balance, duration);
    }
    double excess =
        instance->time_rate * late +
        distance_excess_rate(instance) *
            added_excess(whole->legs.distance, effect->legs.distance, vehicle->max_distance) +
        MISSING_ROAD_EXCESS * instance->spacing * effect->legs.missing;
    if (excess > 0 && estimate->route->excess[EXCESS_RULES] == 0)
        excess += LEAST_EXCESS * instance->spacing;
    return energy + estimate->penalties->of[EXCESS_RULES] * excess;
}
