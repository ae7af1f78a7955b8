/* Both ends of a shipment: for each leg that could take the pickup, the vehicle drives on and tries
 * the delivery on each later one, until load, time or cost rule out the rest. */
#include "solver/rules/estimate.h"
#include "solver/rules/load.h"
#include "solver/rules/service.h"

struct shipper {
    struct estimate *estimate;
    const struct stop *stop; /* the pickup */
    int delivery;
    struct appointment picking_up;
    struct appointment delivering;
    double opens; /* for the pickup */
    struct window delivery_hours;
    int leg_count; /* that have their drops worked out; NONE until they are needed */
};

/* The vehicle with the shipment on board, on the way along a leg. */
struct ride {
    const struct leg_note *first; /* the pickup's leg */
    struct clock clock;
    struct effect effect;
    double busy_at_pickup;
};

/* What the shipment adds on this leg to the overload of its trip. */
static inline double added_overload(const struct shipper *shipper, const struct leg_note *note)
{
    const struct instance *instance = shipper->estimate->instance;
    const int64_t *capacity = shipper->estimate->fleet->vehicle->capacity;
    double overload = 0;
    for (int d = 0; d < instance->problem->dimensions; d++) {
        const struct load_note *load = &note->loads[d];
        int64_t over = load->load + shipper->stop->pickup[d] -
                       larger_load(capacity[d], larger_load(load->before, load->after));
        overload += over > 0 ? (double)over * instance->per_amount[d] : 0;
    }
    return overload;
}

/* From this leg on, as far as the delivery could be in time. */
static void list_drops(struct shipper *shipper, const struct leg_note *note, int index)
{
    struct estimate *estimate = shipper->estimate;
    double first_leave = shipper->delivery_hours.earliest + shipper->delivering.service;
    struct drop *drop = estimate->drops + index;
    for (; note &&
           !estimate_is_too_late(estimate, note->leaving.time - shipper->delivery_hours.latest);
         note = note->next, drop++) {
        drop->least_cost = drop->there.cost = INFINITY;
        if (!range_has(estimate->delivery_range, note->position) ||
            estimate_is_too_late(estimate, first_leave - note->latest))
            continue;
        drop->there = fleet_leg(estimate->fleet, note->from, shipper->delivery);
        drop->back = fleet_leg(estimate->fleet, shipper->delivery, note->to);
        drop->least_cost = drop->there.cost + drop->back.cost - note->leg.cost;
    }
    shipper->leg_count = (int)(drop - estimate->drops);
    drop->least_cost = drop->there.cost = INFINITY;
    while (drop-- > estimate->drops + index)
        drop->least_cost = lesser(drop->least_cost, drop[1].least_cost);
}

/* The delivery follows `from` on this leg, by way of `there`. The ride's legs lack the rest. */
static void deliver(const struct shipper *shipper, struct ride ride, const struct leg_note *note,
                    int from, struct fleet_leg there, struct fleet_leg back, double pause)
{
    struct estimate *estimate = shipper->estimate;
    const struct instance *instance = estimate->instance;
    struct appointment visit = shipper->delivering;
    visit.service += setup_of(instance, estimate->fleet, from, shipper->delivery);
    double next_setup = setup_of(instance, estimate->fleet, shipper->delivery, note->to) -
                        setup_of(instance, estimate->fleet, note->from, note->to);
    struct fleet_leg detour = legs_minus(legs_plus(there, back), note->leg);
    double added = detour.time + visit.service;
    if (note == ride.first)
        added += ride.effect.legs.time + ride.effect.service;
    ride.effect.legs = legs_plus(ride.effect.legs, detour);
    ride.effect.service += visit.service + next_setup;
    ride.effect.excess_time += beyond(added, note->ride_slack);
    pause = clock_visit_on(&ride.clock, there.time, &visit, note, pause);
    if (shipper->stop->limits_ride)
        ride.effect.excess_time += beyond(ride.clock.busy - visit.service - ride.busy_at_pickup,
                                          shipper->stop->max_ride_time);
    struct spot pickup = spot_on(estimate, ride.first);
    pickup.next_reload = note == ride.first ? NO_RELOAD : pickup.next_reload;
    estimate_bid(
        estimate,
        estimate_energy(estimate, &ride.effect, &ride.clock, back.time + pause + next_setup, note),
        pickup, spot_on(estimate, note));
}

/* Whether nothing further on can beat the shortlist. */
static inline bool is_hopeless(const struct shipper *shipper, const struct ride *ride,
                               const struct leg_note *note, const struct drop *drop)
{
    const struct estimate *estimate = shipper->estimate;
    double late = larger(ride->clock.warp - note->leaving.warp, 0) +
                  larger(ride->clock.time - shipper->delivery_hours.latest, 0);
    if (shipper->stop->limits_ride)
        late += larger(ride->clock.busy - ride->busy_at_pickup - shipper->stop->max_ride_time, 0);
    double energy = ride->effect.legs.cost + drop->least_cost - estimate->most_saved;
    if (late > 1e-3)
        energy += estimate->time_penalty * late;
    energy += estimate->least_load_penalty * ride->effect.overload;
    return energy >= estimate->shortlist->bound;
}

static void drive_on(const struct shipper *shipper, struct ride ride, const struct drop *drop,
                     double travel)
{
    const struct estimate *estimate = shipper->estimate;
    for (const struct leg_note *before = ride.first, *note; (note = before->next); before = note) {
        clock_visit(&ride.clock, travel, &before->arriving);
        ride.effect.overload = larger(ride.effect.overload, added_overload(shipper, note));
        if (is_hopeless(shipper, &ride, note, ++drop))
            return;
        if (drop->there.cost < INFINITY && ride.effect.legs.cost + drop->there.cost +
                                                   drop->back.cost - note->leg.cost -
                                                   estimate->most_saved <
                                               estimate->shortlist->bound)
            deliver(shipper, ride, note, note->from, drop->there, drop->back, note->pause);
        travel = note->leg.time + note->pause;
    }
}

static void pick_up(struct shipper *shipper, const struct leg_note *note, int index)
{
    struct estimate *estimate = shipper->estimate;
    const struct fleet *fleet = estimate->fleet;
    int stop = estimate->stop;
    struct fleet_leg there = fleet_leg(fleet, note->from, stop);
    struct fleet_leg back = fleet_leg(fleet, stop, note->to);
    struct fleet_leg detour = legs_minus(legs_plus(there, back), note->leg);
    /* Where the way through the delivery is a shortcut, this overlooks a place. */
    bool obeys_triangle = !fleet->metric->missing_roads;
    if (obeys_triangle && detour.cost - estimate->most_saved >= estimate->shortlist->bound)
        return;
    if (estimate_is_too_late(
            estimate, larger(note->leaving.time + there.time, shipper->opens) +
                          shipper->picking_up.service + back.time -
                          larger(note->latest, note->leaving.time + note->leg.time + note->pause)))
        return;
    struct appointment visit = shipper->picking_up;
    visit.service += setup_of(estimate->instance, fleet, note->from, stop);
    struct ride ride = {.first = note, .clock = note->leaving};
    double pause = clock_visit_on(&ride.clock, there.time, &visit, note, note->pause);
    if (estimate_is_too_late(estimate,
                             ride.clock.warp +
                                 time_over(ride.clock.time + back.time + pause, note->latest) -
                                 note->warp_across))
        return;
    ride.busy_at_pickup = ride.clock.busy;
    ride.effect = (struct effect){.legs = there,
                                  .service = visit.service,
                                  .overload = added_overload(shipper, note),
                                  .earliest = estimate->whole->earliest,
                                  .stops = 2};
    if (shipper->leg_count == NONE)
        list_drops(shipper, note, index);
    if (index >= shipper->leg_count)
        return;
    const struct drop *drop = &estimate->drops[index];
    if (drop->there.cost < INFINITY) {
        struct fleet_leg across = fleet_leg(fleet, stop, shipper->delivery);
        if (there.cost + across.cost + drop->back.cost - note->leg.cost - estimate->most_saved <
            estimate->shortlist->bound)
            deliver(shipper, ride, note, stop, across, drop->back, pause);
    }
    ride.effect.legs = detour;
    ride.effect.excess_time = beyond(detour.time + visit.service, note->ride_slack);
    drive_on(shipper, ride, drop, back.time + pause);
}

void estimate_shipment(struct estimate *estimate)
{
    const struct terms *terms = &estimate->instance->terms[estimate->stop];
    int delivery = estimate->instance->details[estimate->stop].partner;
    struct shipper shipper = {
        .estimate = estimate,
        .stop = terms->stop,
        .delivery = delivery,
        .leg_count = NONE,
        .opens = terms->hours.earliest,
        .picking_up = estimate_appointment(estimate, estimate->stop),
        .delivering = estimate_appointment(estimate, delivery),
        .delivery_hours = estimate->instance->terms[delivery].hours,
    };
    double first_leave = terms->hours.earliest + shipper.picking_up.service;
    int index = 0;
    for (const struct leg_note *note = estimate->whole->first;
         note && !estimate_is_too_late(estimate, note->leaving.time - terms->hours.latest);
         note = note->next, index++)
        if (!estimate_is_too_late(estimate, first_leave - note->latest) &&
            range_has(estimate->range, note->position))
            pick_up(&shipper, note, index);
}
