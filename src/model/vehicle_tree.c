#include "model/vehicle_tree.h"

#include <math.h>
#include <stdlib.h>

#include "model/paths.h"

/* By how much three rounded legs can break the triangle inequality. */
#define ROUNDING_SLACK 2

struct sorting {
    const struct problem *problem;
    bool by_y;
};

static int by_start(const void *left, const void *right, void *context)
{
    const struct sorting *sorting = context;
    const struct problem *problem = sorting->problem;
    int kinds[2] = {*(const int *)left, *(const int *)right};
    double keys[2][4];
    for (int i = 0; i < 2; i++) {
        const struct vehicle *vehicle = &problem->vehicles[kinds[i]];
        struct location at = vehicle->start == START_OPEN
                                 ? (struct location){0}
                                 : problem->depots[vehicle->start].location;
        keys[i][0] = vehicle->profile;
        keys[i][1] = sorting->by_y ? at.y : at.x;
        keys[i][2] = vehicle->start;
        keys[i][3] = vehicle->shift.earliest;
    }
    for (int key = 0; key < 4; key++)
        if (keys[0][key] != keys[1][key])
            return keys[0][key] < keys[1][key] ? -1 : 1;
    return kinds[0] - kinds[1];
}

/* A matrix need not obey the triangle inequality, so there one depot says nothing of another. */
static double radius_between(const struct problem *problem, const struct travel *travel, int depot,
                             int other)
{
    if (depot == other)
        return 0;
    if (depot < 0 || other < 0 || travel->type == TRAVEL_MATRIX)
        return INFINITY;
    bool rounded = travel->type == TRAVEL_TSPLIB || travel->rounding != ROUNDING_NONE;
    return leg_between(travel, &problem->depots[depot], &problem->depots[other]).distance +
           (rounded ? ROUNDING_SLACK : 0);
}

static bool include(const struct problem *problem, struct vehicle_branch *branch,
                    const struct vehicle *vehicle)
{
    struct vehicle *best_case = &branch->best_case;
    for (int d = 0; d < problem->dimensions; d++)
        if (vehicle->capacity[d] > best_case->capacity[d])
            best_case->capacity[d] = vehicle->capacity[d];
    best_case->shift.earliest = fmin(best_case->shift.earliest, vehicle->shift.earliest);
    best_case->shift.latest = fmax(best_case->shift.latest, vehicle->shift.latest);
    best_case->max_duration = fmax(best_case->max_duration, vehicle->max_duration);
    best_case->max_distance = fmax(best_case->max_distance, vehicle->max_distance);
    best_case->max_travel_time = fmax(best_case->max_travel_time, vehicle->max_travel_time);
    best_case->speed_factor = fmax(best_case->speed_factor, vehicle->speed_factor);
    if (vehicle->max_stops > best_case->max_stops)
        best_case->max_stops = vehicle->max_stops;
    best_case->reloads.allowed |= vehicle->reloads.allowed;
    branch->mixes_profiles |= vehicle->profile != best_case->profile;
    const struct travel *travel = vehicle_travel(problem, best_case);
    branch->start_radius = fmax(branch->start_radius,
                                radius_between(problem, travel, best_case->start, vehicle->start));
    branch->end_radius =
        fmax(branch->end_radius, radius_between(problem, travel, best_case->end, vehicle->end));
    return skills_add_all(&best_case->skills, &vehicle->skills);
}

// NOLINTNEXTLINE(misc-no-recursion): the depth is the logarithm of the count
static bool grow(struct vehicle_tree *tree, struct vehicle_branch *branch, int *kinds, int count,
                 const struct availability *fleet, bool by_y)
{
    const struct problem *problem = tree->problem;
    if (count > VEHICLE_TREE_LEAF)
        qsort_r(kinds, (size_t)count, sizeof *kinds, by_start, &(struct sorting){problem, by_y});
    const struct vehicle *middle = &problem->vehicles[kinds[count / 2]];
    *branch = (struct vehicle_branch){
        .best_case = {.start = middle->start,
                      .end = middle->end,
                      .shift = middle->shift,
                      .profile = middle->profile},
        .kinds = kinds,
        .count = count,
    };
    for (int i = 0; i < count; i++) {
        branch->has_idle |= fleet[kinds[i]].used < problem->vehicles[kinds[i]].count;
        branch->has_any_at_start |= fleet[kinds[i]].left < problem->vehicles[kinds[i]].count;
        if (!include(problem, branch, &problem->vehicles[kinds[i]]))
            return false;
    }
    if (count <= VEHICLE_TREE_LEAF)
        return true;
    branch->halves = &tree->branches[tree->branch_count];
    tree->branch_count += 2;
    return grow(tree, &branch->halves[0], kinds, count / 2, fleet, !by_y) &&
           grow(tree, &branch->halves[1], kinds + count / 2, count - count / 2, fleet, !by_y);
}

bool vehicle_tree_init(struct vehicle_tree *tree, const struct problem *problem,
                       const struct availability *fleet)
{
    /* A leaf has two kinds or more, unless it is the root. */
    size_t count = (size_t)problem->vehicle_count;
    *tree = (struct vehicle_tree){
        .problem = problem,
        .kinds = calloc(count, sizeof *tree->kinds),
        .branches = calloc(count, sizeof *tree->branches),
    };
    if (!tree->kinds || !tree->branches)
        return false;
    for (int kind = 0; kind < problem->vehicle_count; kind++)
        tree->kinds[kind] = kind;
    tree->branch_count = 1;
    return grow(tree, tree->branches, tree->kinds, problem->vehicle_count, fleet, false);
}

void vehicle_tree_free(struct vehicle_tree *tree)
{
    for (int i = 0; i < tree->branch_count; i++)
        skills_free(&tree->branches[i].best_case.skills);
    free(tree->kinds);
    free(tree->branches);
}

static struct leg shortened(struct leg leg, double radius)
{
    if (isinf(leg.distance) || leg.distance <= radius)
        return (struct leg){0};
    double share = 1 - radius / leg.distance;
    return (struct leg){share * leg.distance, share * leg.duration};
}

struct leg branch_leg_out(const struct problem *problem, const struct vehicle_branch *branch,
                          const struct stop *stop)
{
    return branch->mixes_profiles ? (struct leg){0}
                                  : shortened(depot_leg(problem, &branch->best_case, OUTWARD, stop),
                                              branch->start_radius);
}

struct trip_legs branch_legs(const struct vehicle_branch *branch, const struct trip *trip)
{
    if (branch->mixes_profiles)
        return (struct trip_legs){0};
    struct leg ride = trip_direct_ride(trip);
    return (struct trip_legs){
        .out = branch_leg_out(trip->problem, branch, trip->stop),
        .ride = isinf(ride.distance) ? (struct leg){0} : ride,
        .home = shortened(depot_leg(trip->problem, trip->vehicle, HOMEWARD, trip->last),
                          branch->end_radius),
    };
}
