#include "model/vehicle_tree.h"

#include <math.h>
#include <stdlib.h>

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
    double keys[2][3];
    for (int i = 0; i < 2; i++) {
        const struct vehicle *vehicle = &problem->vehicles[kinds[i]];
        struct location at = vehicle->start == START_OPEN
                                 ? (struct location){0}
                                 : problem->depots[vehicle->start].location;
        keys[i][0] = sorting->by_y ? at.y : at.x;
        keys[i][1] = vehicle->start;
        keys[i][2] = vehicle->shift.earliest;
    }
    for (int key = 0; key < 3; key++)
        if (keys[0][key] != keys[1][key])
            return keys[0][key] < keys[1][key] ? -1 : 1;
    return kinds[0] - kinds[1];
}

/* A matrix need not obey the triangle inequality, so there one depot says nothing of another. */
static double radius_between(const struct problem *problem, int depot, int other)
{
    const struct travel *travel = &problem->travel;
    if (depot == other)
        return 0;
    if (depot == END_OPEN || other == END_OPEN || travel->type == TRAVEL_MATRIX ||
        problem->profile_count > 0)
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
    branch->start_radius =
        fmax(branch->start_radius, radius_between(problem, best_case->start, vehicle->start));
    branch->end_radius =
        fmax(branch->end_radius, radius_between(problem, best_case->end, vehicle->end));
    return skills_add_all(&best_case->skills, &vehicle->skills);
}

// NOLINTNEXTLINE(misc-no-recursion): the depth is the logarithm of the count
static bool grow(struct vehicle_tree *tree, struct vehicle_branch *branch, int *kinds, int count,
                 const int *used, bool by_y)
{
    const struct problem *problem = tree->problem;
    if (count > VEHICLE_TREE_LEAF)
        qsort_r(kinds, (size_t)count, sizeof *kinds, by_start, &(struct sorting){problem, by_y});
    const struct vehicle *middle = &problem->vehicles[kinds[count / 2]];
    *branch = (struct vehicle_branch){
        .best_case = {.start = middle->start, .end = middle->end, .shift = middle->shift},
        .kinds = kinds,
        .count = count,
    };
    for (int i = 0; i < count; i++) {
        branch->has_idle |= used[kinds[i]] < problem->vehicles[kinds[i]].count;
        if (!include(problem, branch, &problem->vehicles[kinds[i]]))
            return false;
    }
    if (count <= VEHICLE_TREE_LEAF)
        return true;
    branch->halves = &tree->branches[tree->branch_count];
    tree->branch_count += 2;
    return grow(tree, &branch->halves[0], kinds, count / 2, used, !by_y) &&
           grow(tree, &branch->halves[1], kinds + count / 2, count - count / 2, used, !by_y);
}

bool vehicle_tree_init(struct vehicle_tree *tree, const struct problem *problem, const int *used)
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
    return grow(tree, tree->branches, tree->kinds, problem->vehicle_count, used, false);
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
    if (branch->best_case.start == START_OPEN || problem->profile_count > 0)
        return (struct leg){0};
    const struct place *start = &problem->depots[branch->best_case.start];
    return shortened(leg_between(&problem->travel, start, &stop->place), branch->start_radius);
}

struct leg branch_leg_home(const struct problem *problem, const struct vehicle_branch *branch,
                           const struct stop *stop)
{
    if (branch->best_case.end == END_OPEN || problem->profile_count > 0)
        return (struct leg){0};
    const struct place *end = &problem->depots[branch->best_case.end];
    return shortened(leg_between(&problem->travel, &stop->place, end), branch->end_radius);
}
