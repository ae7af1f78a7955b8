#include "model/visit.h"

#include <string.h>

static double time_for(const struct typed_times *times, const struct vehicle *vehicle, double plain)
{
    for (int i = 0; i < times->count; i++)
        if (strcmp(times->list[i].type, vehicle_type(vehicle)) == 0)
            return times->list[i].time;
    return plain;
}

double visit_service(const struct problem *problem, const struct vehicle *vehicle, int visit)
{
    const struct stop *stop = visit_stop(problem, visit);
    return stop ? time_for(&stop->service_by_type, vehicle, stop->service)
                : vehicle->reloads.service;
}

static bool is_same_place(const struct travel *travel, const struct place *a, const struct place *b)
{
    return (travel->type == TRAVEL_MATRIX && a->row == b->row) ||
           (a->location.known && b->location.known && a->location.x == b->location.x &&
            a->location.y == b->location.y);
}

double stop_setup(const struct problem *problem, const struct vehicle *vehicle,
                  const struct stop *stop, const struct stop *before)
{
    double setup = time_for(&stop->setup_by_type, vehicle, stop->setup);
    return setup > 0 && before &&
                   is_same_place(vehicle_travel(problem, vehicle), &before->place, &stop->place)
               ? 0
               : setup;
}

double typed_times_least(const struct typed_times *times, double plain)
{
    for (int i = 0; i < times->count; i++)
        plain = fmin(plain, times->list[i].time);
    return plain;
}

static double wait_for_window(const struct stop *stop, double arrival, double grace)
{
    for (int i = 0; i < stop->window_count; i++)
        if (!exceeds(arrival, stop->windows[i].latest + grace))
            return fmax(0, stop->windows[i].earliest - arrival);
    return 0;
}

double stop_wait(const struct stop *stop, double arrival)
{
    return wait_for_window(stop, arrival, 0);
}

double stop_least_wait(const struct stop *stop, double arrival)
{
    return wait_for_window(stop, arrival, stop->max_lateness);
}

double stop_lateness(const struct stop *stop, double start)
{
    for (int i = stop->window_count - 1; i >= 0; i--) {
        struct window window = stop->windows[i];
        if (!exceeds(window.earliest, start))
            return start > window.latest + limit_slack(window.latest) / 10 ? start - window.latest
                                                                           : 0;
    }
    return 0;
}
