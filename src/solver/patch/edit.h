/* Changing the trial of a patch with rules: taking stops out, and putting one in. */
#ifndef QVRP_SOLVER_PATCH_EDIT_H
#define QVRP_SOLVER_PATCH_EDIT_H

#include "solver/patch/ruin.h"
#include "solver/patch/times.h"

/* For the parts of a move, which are compiled once for each value of `counts_duration`. */
#define INLINE __attribute__((always_inline)) static inline

struct edit {
    struct patch *patch;
    struct patch_rules *rules;
    struct ruin ruin;
    double energy;        /* its change so far */
    int64_t unserved;     /* the same, if all the removed stops find a place */
    double penalties_due; /* likewise; it is part of the energy */
    unsigned routes;      /* a bit for each that it has touched */
    int new_route;        /* an empty one that the first stops are to go into */
    int new_route_stops;
    int group_centre; /* a stop that was left out, whose neighbours go back first; or NONE */
    bool refits;      /* edit_fit_vehicles follows, so the energy may yet fall */
};

/* Now and then changes which vehicles the trial uses, after its strings are cut. */
void edit_change_vehicles(struct edit *edit, int centre);

/* In a patch with windows, lets the routes of these two nodes trade the stops that follow them.
 * False, with nothing changed, if that does not look promising. */
bool edit_trade_ends(struct edit *edit, int one, int other);

/* Cuts all of a route's stops that are in the patch. */
void edit_clear_route(struct edit *edit, int route);

/* Gives each route that the move has touched the idle vehicle that suits it best, if any does
 * better. */
void edit_fit_vehicles(struct edit *edit);

static inline void edit_join(struct edit *edit, int from, int to)
{
    struct patch *patch = edit->patch;
    patch->trial.next[from] = (uint8_t)to;
    patch->trial.leg[from] = patch->rough.from[from][to];
    if (edit->rules->has_windows) {
        edit->rules->times.travel[from] = (int16_t)patch_rough_travel(patch, from, to);
        edit->rules->times.previous[to] = (uint8_t)from;
    }
}

/* With the stop on board too, unless that is NONE. */
static inline float edit_overload(const struct edit *edit, int route, int stop)
{
    const struct patch_rules *rules = edit->rules;
    float overload = 0;
    for (int column = 0; column < rules->columns; column++) {
        float over =
            rules->trial.over[column][route] + (stop == NONE ? 0 : rules->sizes[stop][column]);
        overload += over > 0 ? over : 0;
    }
    return overload;
}

/* Cuts the `count` stops after a node. edit_settle_route must follow. */
static inline void edit_cut(struct edit *edit, int route, int before, int count)
{
    struct patch *patch = edit->patch;
    struct patch_rules *rules = edit->rules;
    struct route_totals *totals = &rules->trial.totals[route];
    bool sums_time = rules->timed && !rules->has_windows;
    int node = patch->trial.next[before];
    double distance = patch->legs[before][node];
    double duration = sums_time ? patch_travel(patch, before, node) : 0;
    for (int i = 0; i < count; i++) {
        int next = patch->trial.next[node];
        distance += rules->facts[node].distance + patch->legs[node][next];
        if (sums_time)
            duration += rules->facts[node].time.duration + patch_travel(patch, node, next);
        totals->length -= rules->facts[node].length;
        for (int column = 0; column < rules->columns; column++)
            rules->trial.over[column][route] -= rules->sizes[node][column];
        patch->trial.leg[node] = PATCH_NO_LEG;
        ruin_note(&edit->ruin, node);
        node = next;
    }
    edit_join(edit, before, node);
    totals->distance += patch->legs[before][node] - distance;
    if (sums_time)
        totals->duration += patch_travel(patch, before, node) - duration;
}

/* After cuts, of which the first is after the node `first` and the last after `last`. */
INLINE void edit_settle_route(struct edit *edit, int route, int first, int last,
                              bool counts_duration)
{
    struct patch *patch = edit->patch;
    struct patch_rules *rules = edit->rules;
    struct route_totals *totals = &rules->trial.totals[route];
    if (rules->has_windows) {
        times_backward(patch, route, last, counts_duration);
        first = totals->warp > 0 ? patch->routes[route].anchor : first;
        totals->warp = times_forward(patch, route, first, counts_duration) * rules->time_unit;
    }
    patch_show_totals(patch, route, last);
    if (counts_duration)
        totals->duration = rules->trial.duration[route] * rules->time_unit;
    totals->overload = edit_overload(edit, route, NONE);
    if (rules->has_pickups)
        totals->overload = fmaxf(totals->overload, patch_peak_overload(patch, route));
    double energy = patch_route_energy(patch, route, totals);
    edit->energy += energy - totals->energy;
    totals->energy = energy;
    edit->routes |= 1U << route;
}

#endif
