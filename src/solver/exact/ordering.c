#include "solver/exact/ordering.h"

#include <stdlib.h>

#define WORK_PER_BRANCH 25
#define WORK_PER_COMPARISON 4
#define WORK_PER_MEASURED_STOP 40
/* On average. With no room left, the search goes on and prunes less. */
#define LABELS_PER_STATE 4

struct branch {
    double bound;
    struct label label;
    int stop;
};

bool ordering_init(struct ordering *ordering, const struct bounds *bounds)
{
    int states = bounds->instance->stop_count << bounds->instance->stop_count;
    *ordering = (struct ordering){
        .bounds = bounds,
        .refuted = malloc(((size_t)states * LABELS_PER_STATE + 1) * sizeof *ordering->refuted),
        .refuted_room = states * LABELS_PER_STATE,
        .first_refuted = calloc((size_t)states, sizeof *ordering->first_refuted),
    };
    ordering->route = (struct route){.visits = ordering->visits, .gap_table = &ordering->gap_table};
    return gap_table_init(&ordering->gap_table, bounds->instance) && ordering->refuted &&
           ordering->first_refuted;
}

void ordering_free(struct ordering *ordering)
{
    gap_table_free(&ordering->gap_table);
    free(ordering->refuted);
    free(ordering->first_refuted);
}

const struct route *ordering_measure(struct ordering *ordering, int fleet,
                                     const struct order *order)
{
    int stops[EXACT_MAX_STOPS];
    for (int i = 0; i < order->length; i++)
        stops[i] = order->stops[i];
    route_assign(ordering->bounds->instance, &ordering->route, fleet, stops, order->length);
    return &ordering->route;
}

static bool beats_best(const struct ordering *ordering, double cost)
{
    return score_is_better((struct score){.cost = cost},
                           (struct score){.cost = ordering->best_cost});
}

static void judge_path(struct ordering *ordering)
{
    const struct bounds *bounds = ordering->bounds;
    int fleet = (int)(bounds->fleet - bounds->instance->fleets);
    const struct route *route = ordering_measure(ordering, fleet, &ordering->path);
    budget_spend(bounds->budget, (int64_t)WORK_PER_MEASURED_STOP * route->length);
    if (route_is_feasible(route) && route->cost < ordering->best_cost) {
        ordering->best_cost = route->cost;
        ordering->best = ordering->path;
    }
}

static bool is_dominated(const struct ordering *ordering, int state, const struct label *label)
{
    for (int at = ordering->first_refuted[state]; at; at = ordering->refuted[at].next) {
        ordering->bounds->budget->work += WORK_PER_COMPARISON;
        if (label_dominates(&ordering->refuted[at].label, label))
            return true;
    }
    return false;
}

static void note_refuted(struct ordering *ordering, int state, const struct label *label)
{
    if (ordering->refuted_count == ordering->refuted_room)
        return;
    int at = ++ordering->refuted_count;
    ordering->refuted[at] = (struct refuted_label){*label, state, ordering->first_refuted[state]};
    ordering->first_refuted[state] = at;
}

/* The promising ways on from the path, lowest bound first. Returns their number. */
static int list_branches(const struct ordering *ordering, const struct label *label, int last,
                         stop_set rest, struct branch *branches)
{
    const struct bounds *bounds = ordering->bounds;
    int count = 0;
    for (stop_set stops = bounds_next_stops(bounds, ordering->path.length, rest); stops;
         stops = set_without_first(stops)) {
        struct branch branch = {.label = *label, .stop = set_first(stops)};
        stop_set after = rest ^ set_of(branch.stop);
        if (bounds->instance->has_pickups &&
            !bounds_load_fits(bounds, ordering->set ^ after, after))
            continue;
        branch.bound = bounds_extend(bounds, &branch.label, last, branch.stop, after);
        if (!beats_best(ordering, branch.bound))
            continue;
        int at = count++;
        for (; at > 0 && branches[at - 1].bound > branch.bound; at--)
            branches[at] = branches[at - 1];
        branches[at] = branch;
    }
    return count;
}

/* Tries every way to finish the path. True if the bounds alone show that none beats the best. */
static bool explore(struct ordering *ordering, const struct branch *from, stop_set rest)
{
    if (!rest) {
        judge_path(ordering);
        return !beats_best(ordering, from->bound);
    }
    if (!budget_spend(ordering->bounds->budget, (int64_t)WORK_PER_BRANCH * set_size(rest)))
        return false;
    struct branch branches[EXACT_MAX_STOPS];
    int count = list_branches(ordering, &from->label, from->stop, rest, branches);
    bool refuted = true;
    for (int i = 0; i < count && beats_best(ordering, branches[i].bound); i++) {
        const struct branch *branch = &branches[i];
        stop_set after = rest ^ set_of(branch->stop);
        int state = (int)after * ordering->bounds->instance->stop_count + branch->stop;
        if (is_dominated(ordering, state, &branch->label))
            continue;
        ordering->path.stops[ordering->path.length++] = (uint8_t)branch->stop;
        if (!explore(ordering, branch, after))
            refuted = false;
        else if (set_without_first(after)) /* one stop to go is quicker tried than looked up */
            note_refuted(ordering, state, &branch->label);
        ordering->path.length--;
    }
    return refuted;
}

double ordering_search(struct ordering *ordering, stop_set set, double cutoff, struct order *order)
{
    for (; ordering->refuted_count > 0; ordering->refuted_count--)
        ordering->first_refuted[ordering->refuted[ordering->refuted_count].state] = 0;
    ordering->set = set;
    ordering->best.length = 0;
    ordering->best_cost = cutoff;
    struct branch root = {.label = bounds_first_label(ordering->bounds), .stop = BOUNDS_START};
    explore(ordering, &root, set);
    *order = ordering->best;
    return order->length > 0 ? ordering->best_cost : INFINITY;
}
