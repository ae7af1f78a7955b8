/* Finds the timetable of a route whose visits are in order: when it leaves, where it pauses, and
 * when each visit starts. Of those that keep the rules it seeks the least cost of lateness, then
 * the least lateness, then the earliest finish, then the latest departure.
 *
 * It knows nothing of places or loads. The solver and the checker each describe a route to it from
 * their own legs, and the checker takes its answer only as a proposal, which the rules then judge.
 */
#ifndef QVRP_MODEL_TIMETABLE_TIMETABLE_H
#define QVRP_MODEL_TIMETABLE_TIMETABLE_H

#include <math.h>
#include <stddef.h>

#include "model/problem.h"

/* A route that needs more rests has no timetable. */
#define MAX_RESTS 1000
#define MAX_PAUSES (MAX_BREAKS + MAX_RESTS)
#define NO_RIDE (-1)

/* A visit, or the route's end, with the leg that leads to it. */
struct call {
    double travel;
    double service; /* with any setup */
    const struct window *windows;
    int window_count;
    uint32_t barred_breaks; /* a bit for each that the load on the leg forbids */
    double max_lateness;
    double cost_per_lateness;
    double not_before; /* for its start, besides the windows */
    double not_after;
    int ride_from; /* the call of its pickup, if the ride is limited; else NO_RIDE */
    double max_ride_time;

    /* The answer. */
    double arrival; /* after the pauses on its leg */
    double start;
    double lateness;

    /* For timetable/ alone. */
    double held_until;
    double waited; /* since the departure */
    double rested; /* on its leg */
    uint8_t choices;
    uint8_t best_choices;
};

struct timetable {
    const struct vehicle *vehicle; /* for its breaks and its rest */
    /* The last is the route's end: no service, no window, and the latest return as `not_after`. */
    struct call *calls;
    int count;
    double earliest; /* at which the first leg can begin */
    double max_duration;
    bool in_haste; /* a far shorter search, whose answer is only a guide */
    double now;    /* no break starts before it */
    /* A vehicle that is under way left its depot at `left_depot`, and goes on at `earliest`. */
    bool under_way;
    double left_depot;
    int first_break; /* those before it are over */
    double driven;   /* since its last rest */

    /* The answer. If no timetable was found that keeps the rules, `excess` is above 0: about the
     * time by which the best one misses them. */
    double departure;
    double finish;
    double lateness;
    double lateness_cost;
    double excess;
    int break_legs[MAX_BREAKS]; /* the call whose leg has each; -1 before the route, `count` after
                                 */
    int work;                   /* the calls that the search has passed through */
};

/* A call with a leg and a service, and no other rule. */
static inline struct call call_plain(double travel, double service)
{
    return (struct call){
        .travel = travel, .service = service, .not_after = INFINITY, .ride_from = NO_RIDE};
}

/* Fills in the answer. With `any_will_do` it stops at the first that keeps the rules, which is
 * enough where no cost depends on the clock; it finds one exactly when the full search does. A
 * vehicle that is too late turns its clock back, so the times of an answer with an excess are not
 * real until timetable_lay_out. */
void timetable_find(struct timetable *timetable, bool any_will_do);

/* After timetable_find: makes the times real whatever they break, and lists the pauses, whose
 * `after` counts calls. `pauses` has room for MAX_PAUSES. Returns their number. */
int timetable_lay_out(struct timetable *timetable, struct pause *pauses);

#endif
