/* A kind may have two billion vehicles, so the numbers in use are kept in sorted lists. */
#include "model/numbering.h"

#include <stdlib.h>

static int compare(int a, int b)
{
    return (a > b) - (a < b);
}

static int by_vehicle(const void *left, const void *right)
{
    const struct claim *a = left;
    const struct claim *b = right;
    return a->vehicle != b->vehicle ? compare(a->vehicle, b->vehicle) : compare(a->index, b->index);
}

static int by_vehicle_then_route(const void *left, const void *right)
{
    int order = by_vehicle(left, right);
    return order != 0
               ? order
               : compare(((const struct claim *)left)->route, ((const struct claim *)right)->route);
}

static int claimant(const struct claim *claims, int count, int vehicle, int index)
{
    const struct claim *found = bsearch(&(struct claim){vehicle, index, 0}, claims, (size_t)count,
                                        sizeof *claims, by_vehicle);
    return found ? found->route : NO_ROUTE;
}

static struct claim *claims_of(const struct plan *plan, int least_length, int *count)
{
    struct claim *claims = calloc((size_t)plan->route_count + 1, sizeof *claims);
    *count = 0;
    for (int r = 0; claims && r < plan->route_count; r++) {
        const struct plan_route *route = &plan->routes[r];
        if (route->vehicle_index != ANY_INDEX && route->length >= least_length)
            claims[(*count)++] = (struct claim){route->vehicle, route->vehicle_index, r};
    }
    if (claims)
        qsort(claims, (size_t)*count, sizeof *claims, by_vehicle_then_route);
    return claims;
}

struct claim *numbering_claims(const struct plan *plan, int *count)
{
    return claims_of(plan, 0, count);
}

/* Routes choose in their order, but empty ones last. Where a kind has too few vehicles, those that
 * cannot be planned anew choose first. */
static int turn_of(const struct plan_route *route, bool has_left, bool too_few)
{
    if (has_left || route->locked > 0)
        return too_few ? 0 : 1;
    return route->length > 0 ? 1 : 2;
}

bool numbering_given(const struct problem *problem, struct route_history *routes)
{
    const struct plan *plan = problem->routes;
    int count;
    struct claim *claims = numbering_claims(plan, &count);
    struct {
        int wanted;
        int next;
    } *kinds = calloc((size_t)problem->vehicle_count + 1, sizeof *kinds);
    bool enough_memory = claims && kinds;
    for (int r = 0; enough_memory && r < plan->route_count; r++) {
        routes[r].vehicle_index = plan->routes[r].vehicle_index;
        kinds[plan->routes[r].vehicle].wanted += plan->routes[r].length > 0 || routes[r].has_left ||
                                                 routes[r].vehicle_index != ANY_INDEX;
    }
    for (int turn = 0; enough_memory && turn < 3; turn++)
        for (int r = 0; r < plan->route_count; r++) {
            int kind = plan->routes[r].vehicle;
            bool too_few = kinds[kind].wanted > problem->vehicles[kind].count;
            if (routes[r].vehicle_index != ANY_INDEX ||
                turn_of(&plan->routes[r], routes[r].has_left, too_few) != turn)
                continue;
            while (claimant(claims, count, kind, kinds[kind].next) != NO_ROUTE)
                kinds[kind].next++;
            routes[r].vehicle_index = kinds[kind].next++;
        }
    free(claims);
    free(kinds);
    return enough_memory;
}

/* What a route has of a given route's stops. */
struct share {
    int route;
    int given;
    int bond; /* 2 if it begins with a locked one, 1 if any is tied, else 0 */
    int stops;
};

struct numbering {
    const struct problem *problem;
    const struct history *history;
    const struct plan *plan;
    struct identity *identities;
    struct claim *named; /* by the plan */
    int named_count;
    struct claim *given;
    int given_count;
    int *tally;     /* scratch, by given route */
    bool *taken;    /* by given route */
    int (*next)[2]; /* by kind: the lowest that may be free, at the depot and at all */
    struct share *shares;
};

static void assign(struct numbering *n, int route, int index)
{
    int given = claimant(n->given, n->given_count, n->plan->routes[route].vehicle, index);
    n->identities[route].vehicle_index = index;
    n->identities[route].given = given;
    if (given != NO_ROUTE)
        n->taken[given] = true;
}

static int strongest_first(const void *left, const void *right)
{
    const struct share *a = left;
    const struct share *b = right;
    if (a->bond != b->bond || a->stops != b->stops)
        return a->bond != b->bond ? compare(b->bond, a->bond) : compare(b->stops, a->stops);
    return a->route != b->route ? compare(a->route, b->route) : compare(a->given, b->given);
}

/* Adds a route's shares to the `count` that there are, and returns the new count. */
static int list_shares(struct numbering *n, int r, int count)
{
    const struct plan_route *route = &n->plan->routes[r];
    int first = count;
    for (int at = 0; at < route->length; at++) {
        int visit = n->plan->visits[route->first + at];
        const struct stop_history *stop = visit_is_reload(visit) ? NULL : &n->history->stops[visit];
        if (!stop || stop->route == NO_ROUTE)
            continue;
        const struct plan_route *given = &n->problem->routes->routes[stop->route];
        if (given->vehicle != route->vehicle || n->history->routes[stop->route].vehicle_index >=
                                                    n->problem->vehicles[route->vehicle].count)
            continue;
        if (n->tally[stop->route] <= first) {
            n->shares[count++] = (struct share){.route = r, .given = stop->route};
            n->tally[stop->route] = count;
        }
        struct share *share = &n->shares[n->tally[stop->route] - 1];
        int bond = at == 0 && stop->position < given->locked ? 2 : stop->tied;
        share->bond = bond > share->bond ? bond : share->bond;
        share->stops++;
    }
    return count;
}

static void inherit(struct numbering *n)
{
    int count = 0;
    for (int r = 0; r < n->plan->route_count; r++)
        if (n->plan->routes[r].vehicle_index == ANY_INDEX)
            count = list_shares(n, r, count);
    qsort(n->shares, (size_t)count, sizeof *n->shares, strongest_first);
    for (const struct share *share = n->shares; share < n->shares + count; share++)
        if (n->identities[share->route].vehicle_index == ANY_INDEX && !n->taken[share->given])
            assign(n, share->route, n->history->routes[share->given].vehicle_index);
}

static int lowest_free(struct numbering *n, int kind, bool may_have_left)
{
    for (int *next = &n->next[kind][may_have_left];; ++*next) {
        int given = claimant(n->given, n->given_count, kind, *next);
        bool in_use = given == NO_ROUTE
                          ? claimant(n->named, n->named_count, kind, *next) != NO_ROUTE ||
                                *next < n->next[kind][false]
                          : n->taken[given] || n->history->routes[given].has_left > may_have_left;
        if (!in_use)
            return *next;
    }
}

/* A vehicle that has left is bound by its past, so it is the last choice. */
static void assign_free(struct numbering *n, int route)
{
    int kind = n->plan->routes[route].vehicle;
    int index = lowest_free(n, kind, false);
    int out = index < n->problem->vehicles[kind].count ? index : lowest_free(n, kind, true);
    n->next[kind][false] += out == index;
    assign(n, route, out);
}

/* Whether the request's routes say more of their vehicles than the kind. */
static bool names_vehicles(const struct numbering *n)
{
    bool names = n->named_count > 0;
    for (int r = 0; r < n->given_count; r++)
        names |= n->history->routes[r].has_left;
    return names;
}

/* The request's own routes each continue themselves, even those beyond the fleet. */
static void number_own_routes(struct numbering *n)
{
    bool in_order = !names_vehicles(n);
    for (int r = 0; r < n->plan->route_count; r++) {
        const struct plan_route *route = &n->plan->routes[r];
        n->identities[r].given = r;
        n->identities[r].vehicle_index = in_order && route->length > 0
                                             ? n->next[route->vehicle][false]++
                                             : n->history->routes[r].vehicle_index;
    }
}

static void number_routes(struct numbering *n)
{
    const struct plan *given = n->problem->routes;
    for (int r = 0; r < n->given_count; r++)
        n->given[r] =
            (struct claim){given->routes[r].vehicle, n->history->routes[r].vehicle_index, r};
    qsort(n->given, (size_t)n->given_count, sizeof *n->given, by_vehicle_then_route);
    for (int r = 0; r < n->plan->route_count; r++)
        n->identities[r] = (struct identity){ANY_INDEX, NO_ROUTE, false};
    for (int i = 0; i < n->named_count; i++) {
        assign(n, n->named[i].route, n->named[i].index);
        n->identities[n->named[i].route].is_repeat =
            i > 0 && by_vehicle(&n->named[i - 1], &n->named[i]) == 0;
    }
    if (n->plan == given) {
        number_own_routes(n);
        return;
    }
    if (given)
        inherit(n);
    for (int r = 0; r < n->plan->route_count; r++)
        if (n->identities[r].vehicle_index == ANY_INDEX && n->plan->routes[r].length > 0)
            assign_free(n, r);
}

struct identity *numbering_plan(const struct problem *problem, const struct history *history,
                                const struct plan *plan)
{
    size_t given = problem->routes ? (size_t)problem->routes->route_count : 0;
    struct numbering n = {
        .problem = problem,
        .history = history,
        .plan = plan,
        .identities = calloc((size_t)plan->route_count + 1, sizeof *n.identities),
        .given = calloc(given + 1, sizeof *n.given),
        .given_count = (int)given,
        .tally = calloc(given + 1, sizeof *n.tally),
        .taken = calloc(given + 1, sizeof *n.taken),
        .next = calloc((size_t)problem->vehicle_count + 1, sizeof *n.next),
        .shares = calloc(given > 0 ? (size_t)plan->visit_count + 1 : 1, sizeof *n.shares),
    };
    /* The solver keeps a vehicle idle by naming it in an empty route. */
    n.named = claims_of(plan, plan == problem->routes ? 1 : 0, &n.named_count);
    bool enough_memory =
        n.identities && n.named && n.given && n.tally && n.taken && n.next && n.shares;
    if (enough_memory)
        number_routes(&n);
    else
        free(n.identities);
    free(n.named);
    free(n.given);
    free(n.tally);
    free(n.taken);
    free(n.next);
    free(n.shares);
    return enough_memory ? n.identities : NULL;
}
