#include "solver/exact/assignment.h"

#include <stdlib.h>
#include <string.h>

#define WORK_PER_PAIR 2
#define WORK_PER_SET 4

static bool is_ample(const struct instance *instance, int fleet)
{
    return instance->fleets[fleet].count >= instance->stop_count;
}

static int stages_of(const struct instance *instance, int fleet)
{
    return is_ample(instance, fleet) ? 1 : instance->fleets[fleet].count;
}

int64_t assignment_stage_count(const struct instance *instance)
{
    int64_t count = 0;
    for (int fleet = 0; fleet < instance->fleet_count; fleet++)
        count += stages_of(instance, fleet);
    return count;
}

bool assignment_init(struct assignment *assignment, const struct instance *instance,
                     struct budget *budget)
{
    size_t sets = (size_t)1 << instance->stop_count;
    int stages = (int)assignment_stage_count(instance);
    *assignment = (struct assignment){
        .instance = instance,
        .budget = budget,
        .stage_count = stages,
        .taken = calloc((size_t)stages * sets + 1, sizeof *assignment->taken),
        .least = calloc(sets, sizeof *assignment->least),
        .before = calloc(sets, sizeof *assignment->before),
        .best = calloc(sets, sizeof *assignment->best),
    };
    return assignment->taken && assignment->least && assignment->before && assignment->best;
}

void assignment_free(struct assignment *assignment)
{
    free(assignment->taken);
    free(assignment->least);
    free(assignment->before);
    free(assignment->best);
}

int64_t assignment_weight(const struct instance *instance, stop_set set)
{
    int64_t weight = 0;
    for (; set; set = set_without_first(set)) {
        const struct terms *terms = &instance->terms[set_first(set)];
        weight += terms->locked_fleet == NONE ? terms->weight : instance->weight;
    }
    return weight;
}

/* An ample fleet builds on its own routes too. Returns whether any set became cheaper. */
static bool add_stage(struct assignment *assignment, const double *costs, bool ample,
                      uint16_t *taken)
{
    int stops = assignment->instance->stop_count;
    stop_set all = set_of_all(stops);
    double *least = assignment->least;
    const double *before =
        ample ? least : memcpy(assignment->before, least, sizeof *least << stops);
    int64_t work = (int64_t)WORK_PER_SET << stops;
    bool gained = false;
    for (stop_set part = 1; part <= all; part++) {
        double cost = costs[part];
        if (cost == INFINITY)
            continue;
        stop_set others = all ^ part;
        stop_set rest = 0;
        do {
            if (before[rest] + cost < least[rest | part]) {
                least[rest | part] = before[rest] + cost;
                taken[rest | part] = (uint16_t)part;
                gained = true;
            }
            work += WORK_PER_PAIR;
            rest = (rest - others) & others;
        } while (rest);
    }
    budget_spend(assignment->budget, work);
    return gained;
}

static bool ranks_before(struct score a, struct score b)
{
    return a.unserved == b.unserved ? a.cost < b.cost : a.unserved < b.unserved;
}

/* Fills in `best`, and returns the stops that are served in the best plan of all. */
static stop_set choose_stops(struct assignment *assignment)
{
    const struct instance *instance = assignment->instance;
    stop_set all = set_of_all(instance->stop_count);
    stop_set served[1 << EXACT_MAX_STOPS];
    for (stop_set set = 0; set <= all; set++) {
        bool is_possible = assignment->least[set] < INFINITY;
        struct score best = {is_possible ? 0 : INT64_MAX, assignment->least[set]};
        served[set] = set;
        for (stop_set stops = is_possible ? 0 : set; stops; stops = set_without_first(stops)) {
            stop_set left_out = set_of(set_first(stops));
            struct score score = assignment->best[set ^ left_out];
            score.unserved += assignment_weight(instance, left_out);
            if (ranks_before(score, best)) {
                best = score;
                served[set] = served[set ^ left_out];
            }
        }
        assignment->best[set] = best;
    }
    return served[all];
}

static void trace_routes(struct assignment *assignment, stop_set set)
{
    const struct instance *instance = assignment->instance;
    size_t stage = (size_t)assignment->stage_count;
    assignment->route_count = 0;
    for (int fleet = instance->fleet_count - 1; fleet >= 0; fleet--)
        for (int i = 0; i < stages_of(instance, fleet); i++) {
            const uint16_t *taken = &assignment->taken[--stage << instance->stop_count];
            for (bool more = true; more && taken[set]; more = is_ample(instance, fleet)) {
                assignment->routes[assignment->route_count++] =
                    (struct assigned_route){fleet, taken[set]};
                set ^= taken[set];
            }
        }
}

void assignment_solve(struct assignment *assignment, const double *costs)
{
    const struct instance *instance = assignment->instance;
    size_t sets = (size_t)1 << instance->stop_count;
    uint16_t *taken = assignment->taken;
    memset(taken, 0, (size_t)assignment->stage_count * sets * sizeof *taken);
    for (size_t set = 1; set < sets; set++)
        assignment->least[set] = INFINITY;
    for (int fleet = 0; fleet < instance->fleet_count; fleet++, costs += sets) {
        bool gained = true;
        for (int i = 0; i < stages_of(instance, fleet); i++, taken += sets)
            gained = gained && add_stage(assignment, costs, is_ample(instance, fleet), taken);
    }
    trace_routes(assignment, choose_stops(assignment));
}
