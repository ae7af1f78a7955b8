/* Lower bounds on the cost of one fleet's routes.
 *
 * They come from a relaxation that knows roads, loads, windows and the vehicle's limits. A rule
 * that it does not know may forbid a route or add to its cost, and then only weakens the bounds. A
 * rule that allows more or costs less, such as a reload or a soft window, must be added here. */
#ifndef QVRP_SOLVER_EXACT_BOUNDS_H
#define QVRP_SOLVER_EXACT_BOUNDS_H

#include "solver/exact/budget.h"
#include "solver/exact/exact.h"
#include "solver/exact/stop_set.h"

/* A route up to the start of service at its last stop. */
struct label {
    double distance;
    double start;          /* the earliest */
    double elapsed;        /* since the departure, at least; 0 if duration does not count */
    double last_departure; /* likewise */
};

/* The ways from the start of service at one stop, through a set of others, to the route's end. Each
 * figure is the best of any of them (Held and Karp, 1962). */
struct suffix {
    double distance; /* INFINITY if there is no way */
    double duration;
    double latest; /* start */
    double first_finish;
};

/* From the start of service at one place to that at the next. */
struct arc {
    double distance;
    double time;    /* service and travel */
    double elapsed; /* with the waiting that their windows force */
};

struct bounds {
    const struct instance *instance;
    struct budget *budget;
    const struct fleet *fleet;
    bool counts_duration;
    stop_set allowed;
    stop_set locked;
    int locked_stops[EXACT_MAX_STOPS];
    struct arc arcs[EXACT_MAX_STOPS + 1][EXACT_MAX_STOPS]; /* the last row is from the start */
    int64_t *demands;                                      /* for each set and dimension */
    int64_t *pickups;
    struct suffix *suffixes; /* for each set, and each stop outside it */
};

/* In place of a stop, for a route that has none yet. */
#define BOUNDS_START EXACT_MAX_STOPS

/* False without memory; bounds_free is safe either way. */
bool bounds_init(struct bounds *bounds, const struct instance *instance, struct budget *budget);
void bounds_free(struct bounds *bounds);

/* The functions below are then about this fleet. */
void bounds_choose_fleet(struct bounds *bounds, int fleet);

/* For a route through just these stops; INFINITY if there can be none. */
double bounds_of_set(const struct bounds *bounds, stop_set set);

/* Whether the vehicle holds its load when some stops are done and the rest are to come. */
bool bounds_load_fits(const struct bounds *bounds, stop_set done, stop_set rest);

/* Takes the label on from one stop to the next, and bounds the routes that go on from there through
 * `rest`. Service there starts in `window`, or in any if that is NULL. A label that dominates
 * another gets no higher bound, and still dominates it. */
double bounds_extend(const struct bounds *bounds, struct label *label, int from, int to,
                     stop_set rest, const struct window *window);

static inline struct label bounds_first_label(const struct bounds *bounds)
{
    return (struct label){.start = bounds->fleet->vehicle->shift.earliest,
                          .last_departure = INFINITY};
}

/* Those of the rest that may follow so many stops. */
static inline stop_set bounds_next_stops(const struct bounds *bounds, int length, stop_set rest)
{
    return length < bounds->fleet->locked ? set_of(bounds->locked_stops[length]) : rest;
}

static inline bool label_dominates(const struct label *a, const struct label *b)
{
    return (a->distance <= b->distance) & (a->start <= b->start) & (a->elapsed <= b->elapsed) &
           (a->last_departure >= b->last_departure);
}

#endif
