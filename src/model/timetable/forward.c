#include "model/timetable/forward.h"

static void note_pause(struct progress *progress, int which, int leg, double duration)
{
    if (progress->pauses && (which != PAUSE_REST || progress->rests <= MAX_RESTS))
        progress->pauses[progress->pause_count++] =
            (struct pause){which, leg, progress->time, progress->time + duration};
    progress->time += duration;
    if (duration >= progress->timetable->vehicle->rest.duration)
        progress->driven = 0;
}

static void take_rest(struct progress *progress, int leg)
{
    progress->rests++;
    note_pause(progress, PAUSE_REST, leg, progress->timetable->vehicle->rest.duration);
}

static inline void advance(struct progress *progress, double span)
{
    progress->time += span;
    progress->driven += span;
    progress->road -= span;
}

/* Drives on until this time or the end of the leg, and rests whenever it must. If a pause that is
 * as good follows at that time, it stops short rather than begin a rest that would not be over. */
static inline void drive(struct progress *progress, int leg, double until, bool pause_follows)
{
    double limit = progress->timetable->vehicle->rest.after_travel;
    for (;;) {
        double span = earlier_of(progress->road, later_of(until - progress->time, 0));
        if (!is_after(progress->driven + span, limit) || span == 0) {
            advance(progress, span);
            return;
        }
        if (progress->rests >= MAX_RESTS) {
            progress->outcome.excess += span;
            advance(progress, span);
            return;
        }
        advance(progress, later_of(limit - progress->driven, 0));
        if (pause_follows &&
            is_after(progress->timetable->vehicle->rest.duration, until - progress->time))
            return;
        take_rest(progress, leg);
        progress->outcome.rests_due++;
    }
}

static inline void wait_until(struct progress *progress, double time)
{
    if (time <= progress->time)
        return;
    if (!is_after(progress->timetable->vehicle->rest.duration, time - progress->time))
        progress->driven = 0;
    progress->outcome.waiting += time - progress->time;
    progress->time = time;
}

static inline void keep_deadline(struct progress *progress, double deadline)
{
    if (!is_after(progress->time, deadline))
        return;
    progress->outcome.excess += progress->time - deadline;
    if (!progress->pauses)
        progress->time = deadline;
}

void progress_take_break(struct progress *progress, int which, int leg, bool is_last_on_leg)
{
    const struct timetable *timetable = progress->timetable;
    const struct vehicle_break *pause = &timetable->vehicle->breaks[which];
    struct rest rest = timetable->vehicle->rest;
    double soonest = later_of(progress->time, timetable->now);
    const struct window *window = window_open_at(pause->windows, pause->window_count, 0, soonest);
    soonest = later_of(soonest, window->earliest);
    bool is_rest = rest.after_travel < INFINITY && pause->duration >= rest.duration;
    drive(progress, leg, soonest, is_rest);
    wait_until(progress, soonest);
    /* One that counts as a rest does most for the driver at the last moment. */
    if (is_rest && is_last_on_leg)
        drive(progress, leg,
              earlier_of(window->latest, progress->time + rest.after_travel - progress->driven),
              false);
    keep_deadline(progress, window->latest);
    if (timetable->calls[leg].barred_breaks >> which & 1)
        progress->outcome.excess += later_of(pause->duration, 1);
    note_pause(progress, which, leg, pause->duration);
}

/* For a vehicle with no rest, and a call with at most one window and no lateness. */
static inline void make_plain_call(struct progress *progress, struct call *call)
{
    double arrival = progress->time + progress->road;
    double soonest = later_of(call->not_before, call->held_until);
    double deadline = call->not_after;
    if (call->window_count > 0) {
        soonest = later_of(soonest, call->windows->earliest);
        deadline = earlier_of(deadline, call->windows->latest);
    }
    double start = later_of(arrival, soonest);
    double waited = progress->outcome.waiting + (start - arrival);
    if (is_after(start, deadline)) {
        progress->outcome.excess += start - deadline;
        start = progress->pauses ? start : deadline;
    }
    progress->time = start + call->service;
    progress->outcome.waiting = call->waited = waited;
    call->arrival = arrival;
    call->start = start;
    call->lateness = 0;
}

static void make_any_call(struct progress *progress, struct call *call, int leg)
{
    drive(progress, leg, INFINITY, false);
    if (call->choices & CHOICE_RESTS)
        take_rest(progress, leg);
    call->arrival = progress->time;
    double soonest = later_of(progress->time, later_of(call->not_before, call->held_until));
    const struct window *window =
        window_open_at(call->windows, call->window_count,
                       call->choices & CHOICE_WAITS ? 0 : call->max_lateness, soonest);
    /* Nobody is late for one window while the next is open. */
    while (call->max_lateness > 0 && call->window_count > 1 &&
           window + 1 < call->windows + call->window_count &&
           !is_after(window[1].earliest, soonest))
        window++;
    wait_until(progress, later_of(soonest, window->earliest));
    keep_deadline(progress, earlier_of(window->latest + call->max_lateness, call->not_after));
    call->start = progress->time;
    call->waited = progress->outcome.waiting;
    call->lateness = call->max_lateness > 0 ? time_over(call->start, window->latest) : 0;
    progress->outcome.lateness += call->lateness;
    progress->outcome.lateness_cost += call->lateness * call->cost_per_lateness;
    progress->time += call->service;
}

static inline void make_call(struct progress *progress, struct call *call, int leg)
{
    if (call->window_count > 1 || call->max_lateness > 0 ||
        progress->timetable->vehicle->rest.after_travel < INFINITY)
        make_any_call(progress, call, leg);
    else
        make_plain_call(progress, call);
}

void progress_make_call(struct progress *progress, struct call *call, int leg)
{
    make_call(progress, call, leg);
}

struct progress forward_pass(struct timetable *timetable, double departure, struct pause *pauses)
{
    const struct vehicle *vehicle = timetable->vehicle;
    const int *legs = timetable->break_legs;
    struct progress progress = {
        .timetable = timetable,
        .time = departure,
        .driven = timetable->driven,
        .outcome = {.departure = departure},
        .pauses = pauses,
    };
    int next = timetable->first_break;
    for (int leg = 0; leg < timetable->count; leg++) {
        int rests = progress.rests;
        progress.road = timetable->calls[leg].travel;
        for (; next < vehicle->break_count && (legs[next] <= leg || legs[next] == timetable->count);
             next++)
            if (legs[next] == leg)
                progress_take_break(&progress, next, leg,
                                    next + 1 == vehicle->break_count || legs[next + 1] != leg);
        make_call(&progress, &timetable->calls[leg], leg);
        timetable->calls[leg].rested = (progress.rests - rests) * vehicle->rest.duration;
    }
    timetable->work += timetable->count + progress.rests;
    progress.outcome.finish = progress.time;
    for (int i = timetable->first_break; i < vehicle->break_count; i++) {
        const struct vehicle_break *pause = &vehicle->breaks[i];
        if (legs[i] == timetable->count)
            progress.outcome.excess +=
                time_over(progress.time, pause->windows[pause->window_count - 1].latest);
    }
    return progress;
}
