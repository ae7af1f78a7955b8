/* What measuring a detailed route notes for each leg that is not locked, so that putting a stop on
 * it is estimated without a walk. The estimate holds each break to its leg, and knows of no rest.
 */
#ifndef QVRP_SOLVER_RULES_LEG_NOTES_H
#define QVRP_SOLVER_RULES_LEG_NOTES_H

#include "model/timetable/forward.h"
#include "solver/rules/itinerary.h"

/* A vehicle that leaves as early as it can, and turns its clock back when it is late. */
struct clock {
    double time;
    double warp;
    double busy;           /* travel, service and breaks */
    double last_departure; /* from its depot, that the windows so far allow */
    double lateness_cost;
};

/* What a visit asks of the clock. */
struct appointment {
    const struct window *windows;
    int window_count;
    double service;
    double max_lateness;
    double cost_per_lateness;
    struct window bounds; /* besides the windows */
};

struct load_note {
    int64_t load;
    int64_t before; /* the most on its trip up to this leg, and from it on */
    int64_t after;
};

struct leg_note {
    const struct leg_note *next; /* NULL after the last */
    double latest;               /* arrival that adds no warp */
    int from;
    int to;
    int position;   /* that a stop on it gets */
    bool is_sealed; /* its trip has begun, with the goods that it has */
    bool is_first_trip;
    struct clock leaving;
    struct fleet_leg leg;
    double warp_across; /* that before the leg, and by how much it arrives after `latest` */
    double pause;       /* its breaks */
    double pause_by;    /* when the first of them must start */
    double busy_after;
    double first_finish; /* that the windows after allow */
    double on_time_by;   /* arrival that adds no lateness */
    double lateness_rate;
    double ride_slack; /* the time that the rides across it have to spare */
    /* Its trip: when it leaves its depot, when it must, and how busy it is up to here. */
    struct window trip_start;
    double trip_busy;
    struct appointment arriving;
    struct load_note *loads; /* for each dimension */
};

/* What the notes of one route have in common. */
struct route_note {
    const struct leg_note *first; /* NULL if the route is barred */
    struct fleet_leg legs;
    double earliest;
    double duration; /* as the estimates work it out */
    double max_duration;
    double overload;
    int trips;
};

/* Filed under the stops, as gaps are, so that one table holds all the routes of a plan. */
struct note_table {
    struct route_note *routes; /* under each one's first stop */
    struct leg_note *legs;
    struct load_note *loads;
};

/* False without memory; note_table_free is safe either way. Empty unless the instance is detailed.
 */
bool note_table_init(struct note_table *table, const struct instance *instance);
void note_table_free(struct note_table *table);

/* After detailed_measure. */
void notes_take(struct note_table *table, const struct itinerary *itinerary,
                const struct route *route);

/* The note of the leg that ends at this position, which must not be locked. */
static inline const struct leg_note *note_into(const struct note_table *table,
                                               const struct instance *instance,
                                               const struct route *route, int at)
{
    return &table->legs[at <= route->length ? route->visits[at].node
                                            : instance->stop_count + route->visits[1].node];
}

/* Travels to a visit and serves it. Returns the window that it uses. */
static inline struct window clock_visit(struct clock *clock, double travel,
                                        const struct appointment *visit)
{
    double arrival = later_of(clock->time + travel, visit->bounds.earliest);
    struct window own =
        *window_open_at(visit->windows, visit->window_count, visit->max_lateness, arrival);
    struct window window = {later_of(own.earliest, visit->bounds.earliest),
                            earlier_of(own.latest + visit->max_lateness, visit->bounds.latest)};
    double late = time_over(arrival, window.latest);
    double start = later_of(arrival - late, window.earliest);
    clock->warp += late;
    clock->lateness_cost += visit->cost_per_lateness * later_of(start - own.latest, 0);
    clock->last_departure = earlier_of(clock->last_departure, window.latest - clock->busy - travel);
    clock->busy += travel + visit->service;
    clock->time = start + visit->service;
    return window;
}

/* The route's duration if it goes on from the clock to the end of this leg. */
static inline double clock_duration(const struct clock *clock, double travel,
                                    const struct leg_note *note, double earliest)
{
    double busy = clock->busy + travel;
    double departure = earlier_of(clock->last_departure, note->latest - busy);
    double finish = later_of(clock->time + travel + note->busy_after, note->first_finish);
    return later_of(busy + note->busy_after, finish - later_of(departure, earliest));
}

#endif
