/* Estimating, from a detailed route's notes, what a task would add to its energy. The best few
 * places go on a shortlist. Unless the instance `checks_estimates`, the first is right but for how
 * a late route's excess moves. */
#ifndef QVRP_SOLVER_RULES_ESTIMATE_H
#define QVRP_SOLVER_RULES_ESTIMATE_H

#include "solver/anneal/penalties.h"
#include "solver/rules/detailed.h"
#include "solver/rules/distance.h"
#include "solver/rules/leg_notes.h"
#include "solver/rules/max_stops.h"
#include "solver/rules/rules.h"
#include "solver/rules/service.h"

#define SHORTLIST_MAX 4

/* Where a stop goes, and the reloads that it and the visit after it then have. */
struct spot {
    int position;
    int reload;
    int next_reload;
};

struct bid {
    double energy;
    int stop;
    int slot; /* NONE for a new route */
    int fleet;
    bool is_exact;
    struct spot spot;
    struct spot delivery; /* for a pickup; both count positions on the route as it is */
};

struct shortlist {
    int room;
    int count;
    double bound;                   /* a bid must be below it */
    struct bid bids[SHORTLIST_MAX]; /* the best first */
};

/* The positions that a stop may get. */
struct range {
    int first;
    int last;
};

/* A delivery on one leg. */
struct drop {
    struct fleet_leg there;
    struct fleet_leg back;
    double least_cost; /* of the detour, on this leg or a later one */
};

/* One task and one route. */
struct estimate {
    const struct instance *instance;
    const struct penalties *penalties;
    struct shortlist *shortlist;
    struct drop *drops; /* scratch, with room for any route's legs */
    uint64_t blinks;    /* a bit for each of the next bids that is to be overlooked */
    int stop;
    int slot;
    const struct route *route;
    struct range range;
    struct range delivery_range;

    /* Set by estimate_begin. */
    const struct fleet *fleet;
    const struct route_note *whole;
    double most_saved; /* by a stop that makes a shortcut, or mends a missing road */
    double time_penalty;
    double least_load_penalty; /* for a mean stop too many */
    double most_late;          /* that could still beat the shortlist */
};

/* What an insertion does to a route. */
struct effect {
    struct fleet_leg legs;
    double service;
    double overload;
    double excess_time; /* of rides */
    double earliest;
    int stops;
};

/* False if the route can take nothing. */
bool estimate_begin(struct estimate *estimate);

/* Each adds to the shortlist what the route offers. */
void estimate_stop(struct estimate *estimate);
void estimate_shipment(struct estimate *estimate);

void shortlist_add(struct shortlist *shortlist, const struct bid *bid);

/* Puts the bid's task on the route, which it does not measure. */
void bid_apply(const struct instance *instance, const struct bid *bid, struct route *route);

/* The rest is shared by the two estimates. */

/* The energy of the effect, if the vehicle goes from the clock to the end of this leg in `travel`.
 */
double estimate_energy(const struct estimate *estimate, const struct effect *effect,
                       const struct clock *clock, double travel, const struct leg_note *note);

void estimate_bid(struct estimate *estimate, double energy, struct spot spot, struct spot delivery);

/* The spot for a stop on this leg, with no new reload. */
static inline struct spot spot_on(const struct estimate *estimate, const struct leg_note *note)
{
    int reload = estimate->route->visits[note->position].reload;
    return note->to < estimate->instance->stop_count
               ? (struct spot){note->position, reload, NO_RELOAD}
               : (struct spot){note->position, NO_RELOAD, reload};
}

static inline bool range_has(struct range range, int position)
{
    return position >= range.first && position <= range.last;
}

/* Whether this much lateness rules a place out, whatever else it costs. */
static inline bool estimate_is_too_late(const struct estimate *estimate, double late)
{
    return late > estimate->most_late;
}

static inline struct appointment estimate_appointment(const struct estimate *estimate, int node)
{
    const struct instance *instance = estimate->instance;
    const struct stop *stop = instance->terms[node].stop;
    struct appointment visit = {
        .windows = stop->windows,
        .window_count = stop->window_count,
        .service = service_of(instance, estimate->fleet, node),
        .max_lateness = stop->max_lateness,
        .cost_per_lateness = stop->cost_per_lateness,
        .bounds = {instance->problem->now, INFINITY},
    };
    if (estimate->fleet->past && stop->window_count > 0)
        visit.max_lateness = larger(
            visit.max_lateness, instance->history.stops[instance->nodes[node].stop].excused_until -
                                    stop->windows[stop->window_count - 1].latest);
    return visit;
}

/* Serves a new stop on a leg. The leg's breaks come first if they cannot wait. Returns the time for
 * those that are still to come. */
static inline double clock_visit_on(struct clock *clock, double travel,
                                    const struct appointment *visit, const struct leg_note *note,
                                    double pause)
{
    struct clock before = *clock;
    clock_visit(clock, travel, visit);
    if (pause == 0 || clock->time <= note->pause_by)
        return pause;
    *clock = before;
    clock_visit(clock, travel + pause, visit);
    return 0;
}

#endif
