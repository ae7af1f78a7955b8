/* A small body must not make a huge stored request or answer, by text that is written once in the
 * one and many times in the other. */
#include <math.h>
#include <string.h>

#include "formats/readers.h"
#include "model/visit.h"

#define REPEATED_BYTES_MAX (16 << 20)
#define REPEATED_BYTES_PER_STOP 2048

static double limit_for(size_t stops)
{
    return REPEATED_BYTES_MAX + REPEATED_BYTES_PER_STOP * (double)stops;
}

bool read_allows_repeats(const struct overrides *overrides, double bytes, size_t stops,
                         const char *what, struct faults *faults)
{
    double limit = limit_for(stops);
    return overrides->max_stops == 0 || bytes <= limit ||
           faults_add(faults, FAULT_TOO_LARGE, NULL,
                      "%s could come to %.0f bytes, where the limit for %zu stops is %.0f; "
                      "shorten them",
                      what, bytes, stops, limit);
}

static double size_of(const char *text)
{
    return text ? (double)strlen(text) : 0;
}

/* Each route has its vehicle's id and metadata, and the ids of its depots and breaks. A reload,
 * which may follow any stop, has its depot's. */
static double repeated_by_routes(const struct problem *problem)
{
    double depot_id = 0;
    for (int i = 0; i < problem->depot_count; i++)
        depot_id = fmax(depot_id, size_of(problem->depots[i].id.text));
    double whole_fleet = 0;
    double largest = 0;
    bool reloads = false;
    for (int i = 0; i < problem->vehicle_count; i++) {
        const struct vehicle *vehicle = &problem->vehicles[i];
        double route = size_of(vehicle->id.text) + size_of(vehicle->metadata) + 2 * depot_id;
        for (int b = 0; b < vehicle->break_count; b++)
            route += size_of(vehicle->breaks[b].id.text);
        reloads |= vehicle->reloads.allowed;
        whole_fleet += route * vehicle->count;
        largest = fmax(largest, route);
    }
    double given = problem->routes ? problem->routes->route_count : 0;
    return fmax(fmin(whole_fleet, problem->stop_count * largest), given * largest) - largest +
           (reloads ? problem->stop_count * depot_id : 0);
}

/* A reason or a violation names a vehicle and a skill. */
static double repeated_by_sentences(const struct problem *problem)
{
    double vehicle_id = 0;
    double skill = 0;
    for (int i = 0; i < problem->vehicle_count; i++)
        vehicle_id = fmax(vehicle_id, size_of(problem->vehicles[i].id.text));
    for (int i = 0; i < problem->skill_count; i++)
        skill = fmax(skill, size_of(problem->skills[i]));
    double visits = problem->routes ? problem->routes->visit_count : 0;
    return (fmax(problem->stop_count, visits) - 1) * (vehicle_id + skill);
}

static double size_of_visit(const struct problem *problem, int visit)
{
    const struct stop *stop = visit_stop(problem, visit);
    if (!stop)
        return size_of(visit_place(problem, visit)->id.text);
    const struct stop *owner = stop->role == ROLE_DELIVERY ? &problem->stops[stop->partner] : stop;
    return size_of(stop->metadata) + size_of(owner->shipment_metadata);
}

/* A plan to evaluate may visit one stop again and again. Counting ends soon after the limit. */
static double repeated_by_visits(const struct problem *problem)
{
    const struct plan *plan = problem->routes;
    double limit = limit_for((size_t)problem->stop_count);
    double bytes = 0;
    for (int i = 0; plan && i < problem->stop_count; i++)
        bytes -= size_of_visit(problem, i);
    for (int i = 0; plan && i < plan->visit_count && bytes <= limit; i++)
        bytes += size_of_visit(problem, plan->visits[i]);
    return fmax(0, bytes);
}

bool read_allows_answer(const struct overrides *overrides, const struct problem *problem,
                        struct faults *faults)
{
    double bytes =
        repeated_by_routes(problem) + repeated_by_sentences(problem) + repeated_by_visits(problem);
    return read_allows_repeats(overrides, bytes, (size_t)problem->stop_count,
                               "the ids, skills and metadata that the answer repeats", faults);
}
