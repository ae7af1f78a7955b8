#include "model/trip.h"

/* With more, a reload is taken to be possible right at the stop. */
#define RELOAD_DEPOTS_TRIED 16

struct trip trip_new(const struct problem *problem, const struct vehicle *vehicle, int stop)
{
    const struct stop *own = &problem->stops[stop];
    return (struct trip){.problem = problem,
                         .vehicle = vehicle,
                         .stop = own,
                         .last = own->role == ROLE_PICKUP ? &problem->stops[own->partner] : own};
}

struct leg trip_direct_ride(const struct trip *trip)
{
    return trip->last == trip->stop ? (struct leg){0}
                                    : leg_between(vehicle_travel(trip->problem, trip->vehicle),
                                                  &trip->stop->place, &trip->last->place);
}

/* The setup and the service. */
static double work_at(const struct trip *trip, const struct stop *stop)
{
    bool is_first = stop == trip->stop;
    if (trip->is_best_case)
        return typed_times_least(&stop->service_by_type, stop->service) +
               (is_first ? typed_times_least(&stop->setup_by_type, stop->setup) : 0);
    return visit_service(trip->problem, trip->vehicle, (int)(stop - trip->problem->stops)) +
           stop_setup(trip->problem, trip->vehicle, stop, is_first ? NULL : trip->stop);
}

/* The least time from a release to the stop. The goods may be fetched at a reload on the way. */
static double time_from_release(const struct trip *trip, double from_start)
{
    const struct vehicle *vehicle = trip->vehicle;
    int count = reload_depot_count(vehicle);
    if (count > RELOAD_DEPOTS_TRIED || (count > 0 && (trip->is_best_case || trip->by_detour)))
        return 0;
    double least = from_start;
    for (int i = 0; i < count; i++) {
        const struct place *depot = depot_place(trip->problem, reload_depot(vehicle, i));
        least =
            fmin(least, vehicle_leg(trip->problem, vehicle, depot, &trip->stop->place).duration);
    }
    return least;
}

static void reach_stop(struct trip *trip, double out)
{
    const struct stop *stop = trip->stop;
    double shift = trip->vehicle->shift.earliest;
    double released = stop->release > 0 ? stop->release + time_from_release(trip, out) : 0;
    trip->arrival = fmax(shift, trip->problem->now) + out;
    trip->hold = released > trip->arrival     ? HOLD_RELEASE
                 : trip->problem->now > shift ? HOLD_NOW
                                              : HOLD_SHIFT;
    trip->arrival = fmax(trip->arrival, released);
}

void trip_measure(struct trip *trip, const struct trip_legs *legs)
{
    double speed = trip->vehicle->speed_factor;
    double out = legs->out.duration / speed;
    double home = legs->home.duration / speed;
    double work = work_at(trip, trip->stop);
    reach_stop(trip, out);
    trip->ride = legs->ride.duration / speed;
    trip->waiting = stop_least_wait(trip->stop, trip->arrival);
    trip->last_arrival = trip->arrival;
    double time = trip->arrival + trip->waiting + work;
    if (trip->last != trip->stop) {
        trip->last_arrival = time + trip->ride;
        double wait = stop_least_wait(trip->last, trip->last_arrival);
        time = trip->last_arrival + wait + work_at(trip, trip->last);
        trip->waiting += wait;
        work += work_at(trip, trip->last);
    }
    trip->finish = time + home;
    trip->distance = legs->out.distance + legs->ride.distance + legs->home.distance;
    trip->travel_time = out + trip->ride + home;
    trip->duration = out + trip->ride + work + home;
}
