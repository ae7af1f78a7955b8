#include "model/problem.h"

#include <math.h>
#include <stdlib.h>

struct problem *problem_new(int depot_count, int vehicle_count, int stop_count)
{
    struct problem *problem = calloc(1, sizeof *problem);
    if (!problem)
        return NULL;
    /* One to spare, since calloc may answer an empty list with NULL. */
    problem->depots = calloc((size_t)depot_count + 1, sizeof *problem->depots);
    problem->vehicles = calloc((size_t)vehicle_count + 1, sizeof *problem->vehicles);
    problem->stops = calloc((size_t)stop_count + 1, sizeof *problem->stops);
    if (!problem->depots || !problem->vehicles || !problem->stops) {
        problem_free(problem);
        return NULL;
    }
    problem->dimensions = 1;
    problem->depot_count = depot_count;
    problem->vehicle_count = vehicle_count;
    problem->stop_count = stop_count;
    problem->travel = (struct travel){.type = TRAVEL_EUCLIDEAN, .speed = 1, .detour_factor = 1};
    for (int i = 0; i < depot_count; i++)
        problem->depots[i].row = i;
    for (int i = 0; i < vehicle_count; i++)
        problem->vehicles[i] = (struct vehicle){
            .count = 1,
            .shift = {0, INFINITY},
            .max_duration = INFINITY,
            .max_distance = INFINITY,
            .max_stops = COUNT_UNLIMITED,
            .cost_per_distance = 1,
        };
    for (int i = 0; i < stop_count; i++)
        problem->stops[i].place.row = depot_count + i;
    return problem;
}

void problem_free(struct problem *problem)
{
    if (!problem)
        return;
    for (int i = 0; i < problem->depot_count; i++)
        free(problem->depots[i].id.text);
    for (int i = 0; i < problem->vehicle_count; i++) {
        free(problem->vehicles[i].id.text);
        free(problem->vehicles[i].metadata);
        free(problem->vehicles[i].skills.list);
    }
    for (int i = 0; i < problem->stop_count; i++) {
        free(problem->stops[i].place.id.text);
        free(problem->stops[i].metadata);
        free(problem->stops[i].windows);
        free(problem->stops[i].skills.list);
    }
    for (int i = 0; i < problem->skill_count; i++)
        free(problem->skills[i]);
    free(problem->skills);
    plan_free(problem->routes);
    free(problem->depots);
    free(problem->vehicles);
    free(problem->stops);
    free(problem->travel.distances);
    free(problem->travel.durations);
    free(problem->name);
    free(problem->metadata);
    free(problem);
}
