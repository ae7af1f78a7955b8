/* One stop: on each leg as it is, and as a trip of its own wherever one trip ends or the first
 * begins.
 */
#include "solver/rules/estimate.h"
#include "solver/rules/load.h"
#include "solver/rules/reloads.h"
#include "solver/rules/service.h"

struct caller {
    struct estimate *estimate;
    const struct stop *stop;
    const struct details *details;
    struct appointment visit;
};

/* Goods that are on board already add no load, nor does the delivery of a shipment that is. */
static double added_overload(const struct caller *caller, const struct leg_note *note)
{
    const struct instance *instance = caller->estimate->instance;
    const struct vehicle *vehicle = caller->estimate->fleet->vehicle;
    const struct stop *stop = caller->stop;
    double overload = 0;
    for (int d = 0; stop->role == ROLE_STOP && d < instance->problem->dimensions; d++) {
        const struct load_note *load = &note->loads[d];
        int64_t counted = caller->details->is_aboard ? stop->demand[d] : 0;
        int64_t peak =
            larger_load(load->before + stop->demand[d], load->after + stop->pickup[d]) - counted;
        if (peak > vehicle->capacity[d])
            overload += load_overload(instance, vehicle, d, peak) -
                        load_overload(instance, vehicle, d, larger_load(load->before, load->after));
    }
    return overload;
}

/* The trip waits at its depot for the stop's goods. */
static void await_release(const struct caller *caller, const struct leg_note *note,
                          struct clock *clock, struct effect *effect)
{
    double release = caller->stop->release;
    if (release <= note->trip_start.earliest || note->is_sealed)
        return;
    double late = time_over(release, larger(note->trip_start.latest, note->trip_start.earliest));
    clock->warp += late;
    clock->time = larger(clock->time, release - late + note->trip_busy);
    effect->earliest = note->is_first_trip ? release : effect->earliest;
}

static void try_leg(const struct caller *caller, const struct leg_note *note)
{
    struct estimate *estimate = caller->estimate;
    const struct instance *instance = estimate->instance;
    const struct fleet *fleet = estimate->fleet;
    int stop = estimate->stop;
    struct fleet_leg there = fleet_leg(fleet, note->from, stop);
    struct fleet_leg back = fleet_leg(fleet, stop, note->to);
    struct fleet_leg detour = legs_minus(legs_plus(there, back), note->leg);
    if (detour.cost - estimate->most_saved >= estimate->shortlist->bound)
        return;
    double overload = added_overload(caller, note);
    if (detour.cost - estimate->most_saved + estimate->least_load_penalty * overload >=
        estimate->shortlist->bound)
        return;
    struct appointment visit = caller->visit;
    visit.service += setup_of(instance, fleet, note->from, stop);
    double next_setup =
        setup_of(instance, fleet, stop, note->to) - setup_of(instance, fleet, note->from, note->to);
    struct effect effect = {
        .legs = detour,
        .service = visit.service + next_setup,
        .overload = overload,
        .excess_time = beyond(detour.time + visit.service + next_setup, note->ride_slack),
        .earliest = estimate->whole->earliest,
        .stops = 1,
    };
    struct clock clock = note->leaving;
    await_release(caller, note, &clock, &effect);
    double pause = clock_visit_on(&clock, there.time, &visit, note, note->pause);
    if (estimate_is_too_late(estimate,
                             clock.warp - note->warp_across +
                                 larger(clock.time + back.time + next_setup - note->latest, 0)))
        return;
    estimate_bid(estimate,
                 estimate_energy(estimate, &effect, &clock, back.time + pause + next_setup, note),
                 spot_on(estimate, note), (struct spot){0});
}

/* A new reload comes before the stop, or after it if it `leads` the route. */
static void try_own_trip(const struct caller *caller, const struct leg_note *note, bool leads)
{
    struct estimate *estimate = caller->estimate;
    const struct instance *instance = estimate->instance;
    const struct fleet *fleet = estimate->fleet;
    int stop = estimate->stop;
    int depot = leads ? reloads_best_depot(instance, fleet, stop, note->to)
                      : reloads_best_depot(instance, fleet, note->from, stop);
    struct fleet_leg first = fleet_leg(fleet, note->from, leads ? stop : depot);
    struct fleet_leg second = leads ? fleet_leg(fleet, stop, depot) : fleet_leg(fleet, depot, stop);
    struct fleet_leg third = fleet_leg(fleet, leads ? depot : stop, note->to);
    struct fleet_leg detour = legs_minus(legs_plus(legs_plus(first, second), third), note->leg);
    if (detour.cost - estimate->most_saved >= estimate->shortlist->bound)
        return;
    struct appointment visit = caller->visit;
    visit.service += setup_of(instance, fleet, depot, stop);
    double service = fleet->vehicle->reloads.service;
    double release = leads ? note->leaving.time : caller->stop->release;
    struct appointment reload = {.service = service, .bounds = {release - service, INFINITY}};
    struct effect effect = {
        .legs = detour,
        .service = visit.service + service,
        .excess_time = beyond(detour.time + visit.service + service, note->ride_slack),
        .earliest = estimate->whole->earliest,
        .stops = 1,
    };
    for (int d = 0; d < instance->problem->dimensions; d++)
        effect.overload +=
            load_overload(instance, fleet->vehicle, d, load_segment_of(caller->stop, d).peak);
    struct clock clock = note->leaving;
    if (leads)
        clock.time = effect.earliest = larger(
            larger(fleet->vehicle->shift.earliest, instance->problem->now), caller->stop->release);
    double pause = clock_visit_on(&clock, first.time, leads ? &visit : &reload, note, note->pause);
    pause = clock_visit_on(&clock, second.time, leads ? &reload : &visit, note, pause);
    struct spot spot = spot_on(estimate, note);
    *(leads ? &spot.next_reload : &spot.reload) = depot;
    estimate_bid(estimate, estimate_energy(estimate, &effect, &clock, third.time + pause, note),
                 spot, (struct spot){0});
}

void estimate_stop(struct estimate *estimate)
{
    const struct instance *instance = estimate->instance;
    const struct terms *terms = &instance->terms[estimate->stop];
    struct caller caller = {estimate, terms->stop, &instance->details[estimate->stop],
                            estimate_appointment(estimate, estimate->stop)};
    bool has_goods = caller.details->has_goods;
    bool may_reload = estimate->whole->trips <= reloads_allowed(estimate->fleet) &&
                      terms->stop->role == ROLE_STOP && !caller.details->is_aboard;
    double closes = terms->hours.latest - terms->stop->max_lateness + caller.visit.max_lateness;
    double first_leave = terms->hours.earliest + caller.visit.service;
    for (const struct leg_note *note = estimate->whole->first; note; note = note->next) {
        if (estimate_is_too_late(estimate,
                                 larger(note->leaving.time - closes, first_leave - note->latest))) {
            /* The first trip may be waiting for goods, with time for another before it. */
            if (!may_reload || note->position > 1)
                continue;
        }
        if (!range_has(estimate->range, note->position))
            continue;
        if (!has_goods || caller.details->is_aboard == note->is_sealed)
            try_leg(&caller, note);
        bool from_stop = note->from < instance->stop_count;
        if (may_reload && from_stop && note->to >= instance->stop_count)
            try_own_trip(&caller, note, false);
        else if (may_reload && note->position == 1 && !note->is_sealed)
            try_own_trip(&caller, note, true);
    }
}
