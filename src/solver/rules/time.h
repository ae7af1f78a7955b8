/* Time: windows, shifts, max_duration and the cost of duration.
 *
 * A vehicle that is late turns its clock back to the end of the window, and the time so gained is
 * the excess (the time warp of Nagata, Bräysy and Dullaert, 2010). Whether a gap keeps the windows
 * is always exact; with several windows at a stop, duration is an estimate until the route is
 * measured again. */
#ifndef QVRP_SOLVER_RULES_TIME_H
#define QVRP_SOLVER_RULES_TIME_H

#include "solver/rules/gap.h"

/* Some visits in a row, which behave as one with one window (Vidal et al., 2013). */
struct time_segment {
    double duration; /* the least, waiting included */
    double warp;
    double earliest; /* start, for that duration and warp */
    double latest;
};

static inline struct time_segment time_merge(struct time_segment a, double travel,
                                             struct time_segment b)
{
    double offset = a.duration - a.warp + travel;
    double wait = larger(b.earliest - offset - a.latest, 0);
    double warp = beyond(a.earliest + offset, b.latest);
    return (struct time_segment){
        .duration = a.duration + travel + wait + b.duration,
        .warp = a.warp + warp + b.warp,
        .earliest = larger(b.earliest - offset, a.earliest) - wait,
        .latest = lesser(b.latest - offset, a.latest) + warp,
    };
}

/* The first window that is not over at this time, or else the last. */
static inline struct window window_at(const struct instance *instance, const struct terms *terms,
                                      double time)
{
    if (!instance->several_windows || terms->stop->window_count < 2)
        return terms->hours;
    const struct window *window = terms->stop->windows;
    while (window->latest < terms->hours.latest && is_past(time, window->latest))
        window++;
    return *window;
}

/* After distance_measure. */
void time_measure(struct walk *walk);

static inline void time_insert(const struct candidate *candidate, const struct gap *gap,
                               struct totals *totals)
{
    const struct instance *instance = candidate->instance;
    const struct terms *terms = &instance->terms[candidate->stop];
    double there = instance_travel(instance, candidate->from, candidate->stop, candidate->there);
    double back = instance_travel(instance, candidate->stop, candidate->to, candidate->back);
    double arrival = gap->ready + there;
    struct window window = window_at(instance, terms, arrival);
    double late = beyond(arrival, window.latest);
    double next = larger(arrival - late, window.earliest) + terms->service + back;
    totals->warp = gap->warp + late + beyond(next, gap->latest);
    if (!instance->counts_duration)
        return;
    double busy_to_stop = gap->busy_before + there;
    double busy_to_next = busy_to_stop + terms->service + back;
    double departure = lesser(gap->last_departure,
                              lesser(window.latest - busy_to_stop, gap->latest - busy_to_next));
    double finish = larger(next + gap->busy_after, gap->first_finish);
    totals->duration = larger(busy_to_next + gap->busy_after,
                              finish - larger(departure, candidate->vehicle->shift.earliest));
}

static inline double time_excess(const struct instance *instance, const struct vehicle *vehicle,
                                 const struct totals *totals)
{
    return instance->time_rate * (totals->warp + beyond(totals->duration, vehicle->max_duration));
}

#endif
