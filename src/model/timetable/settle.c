#include "model/timetable/settle.h"

/* Each round passes a delay back through one more ride, or moves a call on to a later window. */
#define MAX_ROUNDS 200
#define ROUNDS_FOR_RESTS 4
/* A departure that is found by halving is rounded down to this part of a unit. */
#define GRID 1e6
/* In slacks: halving is tried only if leaving this much later is as good. */
#define LEAST_STEP 100

static double ride_excess(const struct call *calls, const struct call *delivery)
{
    const struct call *pickup = &calls[delivery->ride_from];
    return time_over(delivery->start, pickup->start + pickup->service + delivery->max_ride_time);
}

static double deadline_of(const struct call *call)
{
    return call->window_count == 0
               ? call->not_after
               : earlier_of(call->not_after,
                            call->windows[call->window_count - 1].latest + call->max_lateness);
}

/* A ride that is too long is shortened by picking up later, which can save only the waiting on the
 * way. Returns whether any pickup is held back further. */
static bool hold_pickups(const struct timetable *timetable, double *excess)
{
    bool held = false;
    *excess = 0;
    for (struct call *call = timetable->calls; call < timetable->calls + timetable->count; call++) {
        double over = call->ride_from == NO_RIDE ? 0 : ride_excess(timetable->calls, call);
        if (over == 0)
            continue;
        struct call *pickup = &timetable->calls[call->ride_from];
        double until = earlier_of(pickup->start + earlier_of(over, call->waited - pickup->waited),
                                  deadline_of(pickup));
        *excess += over;
        if (is_after(until, later_of(pickup->start, pickup->held_until))) {
            pickup->held_until = until;
            held = true;
        }
    }
    return held;
}

struct outcome settle_from(struct timetable *timetable, double departure)
{
    bool has_rides = false;
    for (int i = 0; i < timetable->count; i++) {
        timetable->calls[i].held_until = 0;
        has_rides |= timetable->calls[i].ride_from != NO_RIDE;
    }
    struct outcome outcome = forward_pass(timetable, departure, NULL).outcome;
    double window_excess = outcome.excess;
    double excess = 0;
    for (int round = 0; has_rides && hold_pickups(timetable, &excess) && round < MAX_ROUNDS;
         round++)
        outcome = forward_pass(timetable, departure, NULL).outcome;
    outcome.window_excess = window_excess;
    outcome.excess += excess;
    return outcome;
}

static double duration_excess(const struct timetable *timetable, struct outcome outcome)
{
    return time_over(outcome.finish -
                         (timetable->under_way ? timetable->left_depot : outcome.departure),
                     timetable->max_duration);
}

static struct outcome earliest_outcome(struct timetable *timetable)
{
    double departure = timetable->earliest;
    for (int i = timetable->first_break; i < timetable->vehicle->break_count; i++) {
        const struct vehicle_break *pause = &timetable->vehicle->breaks[i];
        if (timetable->break_legs[i] < 0)
            departure = later_of(departure, pause->windows[0].earliest + pause->duration);
    }
    return settle_from(timetable, departure);
}

/* No later departure finishes sooner, so none more than max_duration before this finish can do. */
struct outcome settle_earliest(struct timetable *timetable)
{
    struct outcome first = earliest_outcome(timetable);
    if (duration_excess(timetable, first) == 0)
        return first;
    struct outcome outcome = first;
    for (int round = 0; round < MAX_ROUNDS && !timetable->under_way && outcome.excess == 0;
         round++) {
        double over = duration_excess(timetable, outcome);
        if (over == 0)
            return outcome;
        /* Leaving later can save the waiting, and a rest that a break then stands in for. */
        if (is_after(over, outcome.waiting + (round < ROUNDS_FOR_RESTS ? outcome.rests_due : 0) *
                                                 timetable->vehicle->rest.duration))
            break;
        outcome = settle_from(timetable, outcome.departure + over);
    }
    if (first.excess == 0) {
        first = settle_latest(timetable, settle_from(timetable, first.departure), INFINITY);
        first.excess = duration_excess(timetable, first);
    } else {
        outcome = first;
        outcome.departure += first.waiting;
        first.excess += duration_excess(timetable, outcome);
    }
    return first;
}

/* The latest start in a window that is no later than `bound`; at least `least`. */
static double latest_start(const struct window *windows, int count, double bound, double least)
{
    if (count == 0)
        return bound;
    while (count > 1 && is_after(windows[count - 1].earliest, bound))
        count--;
    return later_of(least, earlier_of(bound, windows[count - 1].latest));
}

/* The time on each leg that a bound sets aside for rest. */
enum resting {
    RESTING_NONE,
    RESTING_AS_TAKEN,
    RESTING_AND_WAITS
};

static double time_resting(const struct timetable *timetable, const struct call *call,
                           enum resting resting)
{
    double rest = timetable->vehicle->rest.duration;
    if (resting == RESTING_NONE)
        return 0;
    bool waits = resting == RESTING_AND_WAITS && call > timetable->calls &&
                 !is_after(rest, call->start - call->arrival);
    return call->rested + (waits ? rest : 0);
}

/* Works back from the finish, blind to rides. */
static double departure_bound(const struct timetable *timetable, double finish,
                              enum resting resting)
{
    const struct vehicle *vehicle = timetable->vehicle;
    int next = vehicle->break_count - 1;
    double time = finish;
    for (int leg = timetable->count - 1; leg >= 0; leg--) {
        const struct call *call = &timetable->calls[leg];
        time = latest_start(call->windows, call->window_count,
                            earlier_of(time - call->service, call->not_after), call->start);
        double road = call->travel + time_resting(timetable, call, resting);
        for (; next >= timetable->first_break &&
               (timetable->break_legs[next] >= leg || timetable->break_legs[next] < 0);
             next--) {
            const struct vehicle_break *pause = &vehicle->breaks[next];
            if (timetable->break_legs[next] != leg)
                continue;
            double start =
                latest_start(pause->windows, pause->window_count, time - pause->duration, 0);
            road = later_of(road - (time - pause->duration - start), 0);
            time = start;
        }
        time -= road;
    }
    return time;
}

static bool is_as_good(struct outcome late, struct outcome early)
{
    return late.excess == 0 && !is_after(late.finish, early.finish) &&
           !is_after(late.lateness, early.lateness) &&
           !is_after(late.lateness_cost, early.lateness_cost);
}

static struct outcome halve(struct timetable *timetable, struct outcome early, double good,
                            double bad)
{
    while (bad - good > limit_slack(bad) / 20) {
        double middle = good + (bad - good) / 2;
        *(is_as_good(settle_from(timetable, middle), early) ? &good : &bad) = middle;
    }
    struct outcome late =
        settle_from(timetable, later_of(early.departure, floor(good * GRID) / GRID));
    return is_as_good(late, early) ? late : settle_from(timetable, good);
}

/* One of the bounds is nearly always the answer. */
struct outcome settle_latest(struct timetable *timetable, struct outcome early, double to_beat)
{
    if (timetable->under_way || (early.waiting == 0 && early.rests_due == 0))
        return early;
    int count = timetable->vehicle->rest.after_travel < INFINITY ? RESTING_AND_WAITS + 1 : 1;
    double bounds[RESTING_AND_WAITS + 1];
    for (int i = 0; i < count; i++)
        bounds[i] = departure_bound(timetable, early.finish, i);
    struct outcome best = early;
    double bad = INFINITY;
    for (int i = 0; i < count && best.departure < bounds[i]; i++) {
        if (bounds[i] == bad)
            continue;
        struct outcome late = settle_from(timetable, bounds[i]);
        if (is_as_good(late, early))
            best = late;
        else
            bad = bounds[i];
    }
    double next = later_of(best.departure + LEAST_STEP * limit_slack(best.departure), to_beat);
    if (next >= bad || bad == INFINITY || timetable->in_haste ||
        !is_as_good(settle_from(timetable, next), early))
        return best;
    return halve(timetable, early, next, bad);
}
