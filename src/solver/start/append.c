/* A plan in about a microsecond a stop, for when time has run out. Neighbouring stops are taken in
 * batches, each in the order of its deadlines, and a stop goes to the end of the route that it
 * delays least. Only the ends of the routes are known here; each is measured once, at the last. */
#include <stdlib.h>

#include "solver/rules/access.h"
#include "solver/start/construct.h"

/* Enough stops to fill several routes with windows, and few enough to lie close together. */
#define BATCH 256
#define RECENT_ROUTES 24
/* The fleets and routes tried beyond those: for one stop, on average, and to begin with. */
#define MOST_TRIES 1024
#define MEAN_TRIES 40
#define SPARE_TRIES 1000000
/* Travel weighs more than waiting, or routes would criss-cross to save a minute. */
#define WAITING_WEIGHT 0.25

/* A route, as far as its last stop. */
struct open_route {
    int fleet;
    int first;
    int last;
    int length;
    double departure;
    double ready;
    double distance;
    int64_t peak[MAX_DIMENSIONS];
    int64_t picked_up[MAX_DIMENSIONS];
};

struct appender {
    const struct instance *instance;
    struct open_route *routes;
    int route_count;
    int *next;         /* for each stop */
    int *in_use;       /* for each fleet */
    int *latest_route; /* for each fleet that is in use */
    int recent[RECENT_ROUTES];
    int recent_count;
    int64_t tries_left;
};

struct step {
    double delay; /* INFINITY if it breaks a rule */
    double departure;
    double ready;
    double distance;
};

static bool has_room(const struct instance *instance, const struct open_route *route, int node)
{
    const struct vehicle *vehicle = instance->fleets[route->fleet].vehicle;
    const struct stop *stop = instance->terms[node].stop;
    for (int d = 0; d < instance->problem->dimensions; d++)
        if (route->peak[d] + stop->demand[d] > vehicle->capacity[d] ||
            route->picked_up[d] + stop->pickup[d] > vehicle->capacity[d])
            return false;
    return route->length < vehicle->max_stops && !access_bars(instance, node, route->fleet);
}

static struct step step_to(const struct instance *instance, const struct open_route *route,
                           int node)
{
    const struct fleet *fleet = &instance->fleets[route->fleet];
    const struct stop *stop = instance->terms[node].stop;
    double there = instance_distance(instance, route->last, node);
    double home = instance_distance(instance, node, fleet->end);
    double travel = metric_duration(&instance->metric, route->last, node, there);
    double arrival = route->ready + travel;
    int window = 0;
    while (window + 1 < stop->window_count && arrival > stop->windows[window].latest)
        window++;
    double wait = stop->window_count > 0 ? fmax(0, stop->windows[window].earliest - arrival) : 0;
    struct step step = {
        .delay = travel + WAITING_WEIGHT * wait,
        .departure = route->departure + (route->length == 0 ? wait : 0),
        .ready = arrival + wait + stop->service,
        .distance = route->distance + there,
    };
    double finish = step.ready + metric_duration(&instance->metric, node, fleet->end, home);
    if (isinf(there + home) || arrival > instance->terms[node].hours.latest ||
        finish > fleet->vehicle->shift.latest ||
        finish - step.departure > fleet->vehicle->max_duration ||
        step.distance + home > fleet->vehicle->max_distance)
        step.delay = INFINITY;
    return step;
}

static double delay_of(const struct instance *instance, const struct open_route *route, int node)
{
    if (route->ready > instance->terms[node].hours.latest || !has_room(instance, route, node))
        return INFINITY;
    return step_to(instance, route, node).delay;
}

static void append(struct appender *appender, struct open_route *route, int node)
{
    const struct instance *instance = appender->instance;
    const struct stop *stop = instance->terms[node].stop;
    struct step step = step_to(instance, route, node);
    *(route->length++ == 0 ? &route->first : &appender->next[route->last]) = node;
    route->last = node;
    route->departure = step.departure;
    route->ready = step.ready;
    route->distance = step.distance;
    for (int d = 0; d < instance->problem->dimensions; d++) {
        route->picked_up[d] += stop->pickup[d];
        route->peak[d] += stop->demand[d];
        if (route->picked_up[d] > route->peak[d])
            route->peak[d] = route->picked_up[d];
    }
}

static struct open_route unused_route(const struct instance *instance, int fleet)
{
    double start = instance->fleets[fleet].vehicle->shift.earliest;
    return (struct open_route){
        .fleet = fleet, .last = instance->fleets[fleet].start, .departure = start, .ready = start};
}

static int open_route(struct appender *appender, int fleet)
{
    appender->in_use[fleet]++;
    appender->routes[appender->route_count] = unused_route(appender->instance, fleet);
    return appender->latest_route[fleet] = appender->route_count++;
}

static bool may_try(struct appender *appender, int tried)
{
    if (tried == MOST_TRIES || appender->tries_left == 0)
        return false;
    appender->tries_left--;
    return true;
}

/* The latest route of a near fleet, or else a new one; NONE if there is neither. */
static int route_nearby(struct appender *appender, int node)
{
    const struct instance *instance = appender->instance;
    for (int rank = 0; rank < instance->fleet_count && may_try(appender, rank); rank++) {
        int fleet = instance_fleet_near(instance, node, rank);
        int latest = appender->latest_route[fleet];
        if (appender->in_use[fleet] > 0 &&
            delay_of(instance, &appender->routes[latest], node) < INFINITY)
            return latest;
        if (appender->in_use[fleet] >= instance->fleets[fleet].count ||
            access_bars(instance, node, fleet))
            continue;
        struct open_route unused = unused_route(instance, fleet);
        if (delay_of(instance, &unused, node) < INFINITY)
            return open_route(appender, fleet);
    }
    return NONE;
}

/* Any route at all, starting from another one for each stop. */
static int route_anywhere(struct appender *appender, int node)
{
    for (int i = 0; i < appender->route_count && may_try(appender, i); i++) {
        int route = (int)((node * 7919L + i) % appender->route_count);
        if (delay_of(appender->instance, &appender->routes[route], node) < INFINITY)
            return route;
    }
    return NONE;
}

static void place(struct appender *appender, int node)
{
    int best = NONE;
    double least = INFINITY;
    for (int i = 0; i < appender->recent_count && i < RECENT_ROUTES; i++) {
        double delay = delay_of(appender->instance, &appender->routes[appender->recent[i]], node);
        if (delay < least) {
            least = delay;
            best = appender->recent[i];
        }
    }
    appender->tries_left += MEAN_TRIES;
    if (best == NONE) {
        if ((best = route_nearby(appender, node)) == NONE &&
            (best = route_anywhere(appender, node)) == NONE)
            return;
        appender->recent[appender->recent_count++ % RECENT_ROUTES] = best;
    }
    append(appender, &appender->routes[best], node);
}

static int by_deadline(const void *left, const void *right, void *terms)
{
    int a = *(const int *)left;
    int b = *(const int *)right;
    double first = ((const struct terms *)terms)[a].hours.latest;
    double second = ((const struct terms *)terms)[b].hours.latest;
    return first != second ? (first > second) - (first < second) : a - b;
}

static void place_left_out(struct appender *appender, const struct replica *replica, int *stops)
{
    const struct instance *instance = appender->instance;
    int count = 0;
    for (int stop = 0; stop < instance->stop_count; stop++)
        if (replica->placements[stop].slot == NONE && instance->terms[stop].weight > 0)
            stops[count++] = stop;
    for (int first = 0; instance->timed && first < count; first += BATCH)
        qsort_r(stops + first, (size_t)(count - first < BATCH ? count - first : BATCH),
                sizeof *stops, by_deadline, instance->terms);
    for (int i = 0; i < count; i++)
        place(appender, stops[i]);
}

static void adopt_routes(struct appender *appender, const struct replica *replica)
{
    for (int slot = 0; slot < replica->slot_count; slot++) {
        const struct route *route = &replica->routes[slot];
        if (route->length == 0)
            continue;
        struct open_route *open = &appender->routes[open_route(appender, route->fleet)];
        for (int at = 1; at <= route->length; at++)
            append(appender, open, route->visits[at].node);
    }
}

/* A route that the exact measure refuses is left as it was. */
static void store_routes(const struct appender *appender, struct replica *replica,
                         struct draft *draft, int *stops)
{
    for (int i = 0; i < appender->route_count; i++) {
        const struct open_route *open = &appender->routes[i];
        if (replica->placements[open->last].slot != NONE)
            continue;
        for (int at = 0, stop = open->first; at < open->length; at++, stop = appender->next[stop])
            stops[at] = stop;
        draft_begin(draft, replica);
        int slot = replica->placements[open->first].slot;
        struct route *route = slot == NONE ? draft_open(draft, open->fleet, open->length)
                                           : draft_edit(draft, slot, open->length);
        route_assign(appender->instance, route, open->fleet, stops, open->length);
        if (route_is_feasible(route))
            draft_commit(draft);
        else
            draft_discard(draft);
    }
}

bool construct_by_appending(struct replica *replica, struct draft *draft, int *stops)
{
    const struct instance *instance = replica->instance;
    struct appender appender = {
        .instance = instance,
        .tries_left = SPARE_TRIES,
        .routes = calloc((size_t)instance->max_routes + 1, sizeof *appender.routes),
        .next = calloc((size_t)instance->stop_count + 1, sizeof(int)),
        .in_use = calloc((size_t)instance->fleet_count, sizeof(int)),
        .latest_route = calloc((size_t)instance->fleet_count, sizeof(int)),
    };
    bool done = appender.routes && appender.next && appender.in_use && appender.latest_route;
    if (done) {
        adopt_routes(&appender, replica);
        place_left_out(&appender, replica, stops);
        store_routes(&appender, replica, draft, stops);
    }
    free(appender.routes);
    free(appender.next);
    free(appender.in_use);
    free(appender.latest_route);
    return done;
}
