/* One pass along a route, with every choice made: each call starts as early as it can. */
#ifndef QVRP_MODEL_TIMETABLE_FORWARD_H
#define QVRP_MODEL_TIMETABLE_FORWARD_H

#include "model/timetable/timetable.h"

/* The bits of a call's `choices`. */
enum {
    CHOICE_WAITS = 1, /* for its next window, rather than start late */
    CHOICE_RESTS = 2, /* on arrival, before a rest is due */
};

struct outcome {
    double departure;
    double finish;
    double waiting;
    double lateness;
    double lateness_cost;
    double excess;
    double window_excess; /* that part of it which no ride or max_duration causes */
    int rests_due;        /* those that were taken at the limit */
};

/* A vehicle part of the way along its route. */
struct progress {
    const struct timetable *timetable;
    double time;
    double driven;
    double road; /* what is left of the leg */
    int rests;
    struct outcome outcome;
    struct pause *pauses; /* NULL unless it is being laid out */
    int pause_count;
};

/* By more than rounding could explain; the checker allows ten times as much. */
static inline bool is_after(double time, double limit)
{
    return time > limit + limit_slack(limit) / 10;
}

static inline double later_of(double a, double b)
{
    return a > b ? a : b;
}

static inline double earlier_of(double a, double b)
{
    return a < b ? a : b;
}

static inline double time_over(double time, double limit)
{
    return is_after(time, limit) ? time - limit : 0;
}

/* The first that is open at this time or later, counting `grace` after its end; else the last. */
static inline const struct window *window_open_at(const struct window *windows, int count,
                                                  double grace, double time)
{
    static const struct window any_time = {0, INFINITY};
    if (count == 0)
        return &any_time;
    while (--count > 0 && is_after(time, windows->latest + grace))
        windows++;
    return windows;
}

static inline bool break_may_be_left_out(const struct vehicle_break *pause)
{
    return !pause->always && pause->window_count > 0;
}

/* The steps of a pass. A leg begins by setting `road`; its breaks follow, then the call. */
void progress_take_break(struct progress *progress, int which, int leg, bool is_last_on_leg);
void progress_make_call(struct progress *progress, struct call *call, int leg);

/* The whole of it, with the breaks on their `break_legs`. With `pauses`, no clock is turned back.
 */
struct progress forward_pass(struct timetable *timetable, double departure, struct pause *pauses);

#endif
