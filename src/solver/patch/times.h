/* Rough times along the routes of a patch that has windows. */
#ifndef QVRP_SOLVER_PATCH_TIMES_H
#define QVRP_SOLVER_PATCH_TIMES_H

#include "solver/patch/rules.h"

static inline int sooner(int a, int b)
{
    return a < b ? a : b;
}

static inline int later(int a, int b)
{
    return a > b ? a : b;
}

static inline int16_t rough_span(const struct patch_rules *rules, double span, double most)
{
    return (int16_t)larger(lesser(span * rules->time_scale + 0.5, most), 0);
}

/* A little is added to the end, so that rounding does not make an exact fit look late. */
static inline struct rough_window rough_window_of(const struct patch_rules *rules,
                                                  struct window window)
{
    return (struct rough_window){
        rough_span(rules, window.earliest - rules->time_origin, ROUGH_NEVER),
        rough_span(rules, window.latest - rules->time_origin + 2 * rules->time_unit, ROUGH_NEVER)};
}

/* Works out the gaps after this node's, from that one. Returns the lateness from there on. */
__attribute__((always_inline)) static inline int times_forward(struct patch *patch, int route,
                                                               int node, bool counts_duration)
{
    struct patch_rules *rules = patch->rules;
    struct time_state *times = &rules->times;
    int anchor = patch->routes[route].anchor;
    int ready = times->ready[node];
    int busy = times->busy_before[node];
    int last_departure = times->last_departure[node];
    int late = 0;
    for (int next; (next = patch->trial.next[node]) != anchor; node = next) {
        int arrival = ready + times->travel[node];
        int closes = times->closes[next];
        late += later(arrival - closes, 0);
        ready = later(sooner(arrival, closes), times->opens[next]) + rules->service[next];
        times->ready[next] = (int16_t)sooner(ready, INT16_MAX);
        if (counts_duration) {
            busy = sooner(busy + times->travel[node], ROUGH_HORIZON);
            last_departure = sooner(last_departure, closes - busy);
            busy += rules->service[next];
            times->busy_before[next] = (int16_t)busy;
            times->last_departure[next] = (int16_t)last_departure;
        }
    }
    return late + later(ready + times->travel[node] - times->closes[PATCH_NODES + route], 0);
}

/* Works out this node's gap and those before it, from the next one. */
__attribute__((always_inline)) static inline void times_backward(struct patch *patch, int route,
                                                                 int node, bool counts_duration)
{
    struct patch_rules *rules = patch->rules;
    struct time_state *times = &rules->times;
    int anchor = patch->routes[route].anchor;
    int next = patch->trial.next[node];
    bool at_end = next == anchor;
    int latest = at_end ? INT16_MAX + ROUGH_MAX_TRAVEL : times->latest[next];
    int travel = at_end ? 0 : times->travel[next];
    int busy = at_end ? 0 : times->busy_after[next];
    int first_finish = at_end ? 0 : times->first_finish[next];
    for (next = at_end ? PATCH_NODES + route : next;; node = times->previous[node]) {
        int span = travel + rules->service[next];
        latest = sooner(later(latest - span, times->opens[next]), times->closes[next]);
        times->latest[node] = (int16_t)latest;
        if (counts_duration) {
            busy = sooner(busy + span, ROUGH_HORIZON);
            first_finish = later(first_finish, sooner(times->opens[next] + busy, INT16_MAX));
            times->busy_after[node] = (int16_t)busy;
            times->first_finish[node] = (int16_t)first_finish;
        }
        if (node == anchor)
            return;
        travel = times->travel[node];
        next = node;
    }
}

/* The route's duration if it takes `span` across this gap, reaching the next node at `next` and
 * leaving its depot by `departure`. */
static inline int duration_across(const struct time_state *times, int node, int span, int next,
                                  int departure)
{
    int busy = times->busy_before[node] + span;
    departure = sooner(sooner(departure, times->last_departure[node]), times->latest[node] - busy);
    int finish = later(next + times->busy_after[node], times->first_finish[node]);
    return later(busy + times->busy_after[node], finish - departure);
}

static inline int duration_at(const struct time_state *times, int node)
{
    int travel = times->travel[node];
    return duration_across(times, node, travel, times->ready[node] + travel, INT16_MAX);
}

struct time_change {
    int late;
    int duration; /* the route's new one */
};

/* What putting the stop after the node does. The scans do the same sums for all nodes at once. */
static inline struct time_change times_with(const struct patch *patch, int stop, int node,
                                            struct rough_window window, bool counts_duration)
{
    const struct patch_rules *rules = patch->rules;
    const struct time_state *times = &rules->times;
    int there = patch_rough_travel_into(patch, node, stop);
    int onward = rules->service[stop] + patch_rough_travel(patch, stop, patch->trial.next[node]);
    int ready = times->ready[node];
    int latest = times->latest[node];
    int next = later(sooner(ready + there, window.closes), window.opens) + onward;
    struct time_change change = {
        .late = later(ready + there - window.closes, 0) + later(next - latest, 0) -
                later(ready + times->travel[node] - latest, 0),
    };
    if (counts_duration)
        change.duration = duration_across(times, node, there + onward, next,
                                          window.closes - times->busy_before[node] - there);
    return change;
}

/* Brings the scans' view of a route of the trial up to date with its totals. `node` is any of the
 * route's. */
static inline void patch_show_totals(struct patch *patch, int route, int node)
{
    struct patch_rules *rules = patch->rules;
    struct route_state *state = &rules->trial;
    const struct kind_terms *kind = &rules->kinds[state->kind[route]];
    bool is_empty = state->totals[route].length == 0;
    int length = state->totals[route].length;
    state->opening_cost[route] =
        (float)((is_empty ? kind->fixed_cost + kind->shadow_price : 0) +
                patch_surcharge(rules, length + 1) - patch_surcharge(rules, length)) *
        rules->energy_scale;
    if (rules->balance.weight > 0) {
        double slope = balance_slope(&rules->balance, state->totals[route].duration);
        state->rate[route] =
            (int16_t)(ROUGH_ONE *
                      lesser((kind->rate + patch->instance->pace * slope) / rules->top_rate, 1));
    }
    if (!rules->counts_duration)
        return;
    int duration = is_empty ? 0 : sooner(duration_at(&rules->times, node), INT16_MAX);
    state->duration[route] = (int16_t)duration;
    state->duration_limit[route] =
        (int16_t)later(duration, rough_span(rules, kind->max_duration, INT16_MAX));
}

/* Works out all the gaps of a route, and returns its lateness. */
static inline int times_renew(struct patch *patch, int route)
{
    struct time_state *times = &patch->rules->times;
    int anchor = patch->routes[route].anchor;
    times_backward(patch, route, times->previous[anchor], patch->rules->counts_duration);
    return times_forward(patch, route, anchor, patch->rules->counts_duration);
}

#endif
