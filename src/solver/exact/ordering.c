#include "solver/exact/ordering.h"

#include <stdlib.h>

#define WORK_PER_BRANCH 25
#define WORK_PER_COMPARISON 4
#define WORK_PER_MEASURED_STOP 40
#define WORK_PER_WINDOW 2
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
    for (int at = 1; at <= route->length; at++) {
        const struct stop *stop = bounds->instance->terms[route->visits[at].node].stop;
        bounds->budget->work += WORK_PER_MEASURED_STOP + WORK_PER_WINDOW * stop->window_count;
    }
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
        branch.bound = bounds_extend(bounds, &branch.label, last, branch.stop, after, NULL);
        if (!beats_best(ordering, branch.bound))
            continue;
        int at = count++;
        for (; at > 0 && branches[at - 1].bound > branch.bound; at--)
            branches[at] = branches[at - 1];
        branches[at] = branch;
    }
    return count;
}

static bool explore(struct ordering *ordering, const struct branch *from, stop_set rest);

/* As explore, with the branch's stop added to the path. */
static bool follow(struct ordering *ordering, const struct branch *branch, stop_set rest)
{
    int state = (int)rest * ordering->bounds->instance->stop_count + branch->stop;
    if (!beats_best(ordering, branch->bound) || is_dominated(ordering, state, &branch->label))
        return true;
    ordering->path.stops[ordering->path.length++] = (uint8_t)branch->stop;
    bool refuted = explore(ordering, branch, rest);
    ordering->path.length--;
    /* One stop to go is quicker tried than looked up. */
    if (refuted && set_without_first(rest))
        note_refuted(ordering, state, &branch->label);
    return refuted;
}

/* Only a label for each window shows the waiting that a choice of windows brings. */
static bool follow_each_window(struct ordering *ordering, const struct branch *from,
                               const struct branch *branch, stop_set rest)
{
    const struct stop *stop = ordering->bounds->instance->terms[branch->stop].stop;
    bool refuted = true;
    for (int i = 0; i < stop->window_count; i++) {
        struct branch narrow = {.label = from->label, .stop = branch->stop};
        narrow.bound = bounds_extend(ordering->bounds, &narrow.label, from->stop, branch->stop,
                                     rest, &stop->windows[i]);
        ordering->bounds->budget->work += WORK_PER_BRANCH;
        refuted &= follow(ordering, &narrow, rest);
        /* This window suits the last departure, so later ones only add waiting. */
        if (narrow.bound < INFINITY && narrow.label.last_departure >= branch->label.last_departure)
            break;
    }
    return refuted;
}

/* Tries every way to finish the path. True if the bounds alone show that none beats the best. */
static bool explore(struct ordering *ordering, const struct branch *from, stop_set rest)
{
    const struct bounds *bounds = ordering->bounds;
    if (!rest) {
        judge_path(ordering);
        return !beats_best(ordering, from->bound);
    }
    if (!budget_spend(bounds->budget, (int64_t)WORK_PER_BRANCH * set_size(rest)))
        return false;
    struct branch branches[EXACT_MAX_STOPS];
    int count = list_branches(ordering, &from->label, from->stop, rest, branches);
    bool refuted = true;
    for (const struct branch *branch = branches; branch < branches + count; branch++) {
        stop_set after = rest ^ set_of(branch->stop);
        if (bounds->counts_duration && bounds->instance->terms[branch->stop].stop->window_count > 1)
            refuted &= follow_each_window(ordering, from, branch, after);
        else
            refuted &= follow(ordering, branch, after);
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
