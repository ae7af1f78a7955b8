/* The part of a ruin that questions which vehicles are used. Putting stops back one by one would
 * never give up a vehicle to save its fixed cost, nor start a route that pays only once it has
 * several stops, nor move a route to another kind. */
#include "solver/patch/edit.h"

#define DISSOLVE_CHANCE 0.02
#define OPEN_CHANCE 0.05
#define CHANGE_CHANCE 0.25
/* Of all moves: those that end by giving their routes the vehicles that suit them best. */
#define REFIT_CHANCE 0.9
#define MOST_STOPS_TO_OPEN 3
/* Of the changes: those that take an idle vehicle rather than trade, and those in which a larger
 * vehicle takes over whole routes nearby. */
#define IDLE_SHARE 0.6
#define TAKE_OVER_SHARE 0.3

/* One of the set bits, or NONE. */
static int any_of(struct edit *edit, uint32_t bits)
{
    if (bits == 0)
        return NONE;
    for (int skip = random_below(&edit->ruin.random, __builtin_popcount(bits)); skip > 0; skip--)
        bits &= bits - 1;
    return __builtin_ctz(bits);
}

static void settle(struct edit *edit, int route)
{
    int anchor = edit->patch->routes[route].anchor;
    int last = edit->rules->has_windows ? edit->rules->times.previous[anchor] : anchor;
    edit_settle_route(edit, route, anchor, last, edit->rules->counts_duration);
}

static bool is_whole(const struct edit *edit, int route)
{
    const struct patch *patch = edit->patch;
    int after = patch->routes[route].anchor - patch->stop_count + 1;
    return edit->rules->facts[patch->routes[route].anchor].length == 0 &&
           edit->rules->facts[PATCH_NODES + route].length == 0 &&
           (after == patch->subroute_count || patch->subroutes[after].route != route);
}

void edit_clear_route(struct edit *edit, int route)
{
    const struct patch *patch = edit->patch;
    int anchor = patch->routes[route].anchor;
    int node = anchor;
    do {
        int count = 0;
        for (int next = node; (next = patch->trial.next[next]) < patch->stop_count;)
            count++;
        edit_cut(edit, route, node, count);
        node = patch->trial.next[node];
    } while (node != anchor);
    settle(edit, route);
}

static void dissolve(struct edit *edit, int route)
{
    if (is_whole(edit, route))
        edit_clear_route(edit, route);
}

/* Whether the visits that are fixed allow it. */
static bool may_have(const struct edit *edit, int route, int kind)
{
    const struct patch *patch = edit->patch;
    const struct patch_rules *rules = edit->rules;
    uint32_t barred = rules->facts[PATCH_NODES + route].barred;
    for (int i = 0; i < patch->subroute_count; i++)
        if (patch->subroutes[i].route == route)
            barred |= rules->facts[patch->stop_count + i].barred;
    return (rules->kinds[rules->trial.kind[route]].alike & ~barred) >> kind & 1;
}

static void set_kind(struct edit *edit, int route, int kind)
{
    struct patch_rules *rules = edit->rules;
    struct route_state *state = &rules->trial;
    for (int column = 0; column < rules->columns; column++)
        state->over[column][route] +=
            rules->kinds[state->kind[route]].room[column] - rules->kinds[kind].room[column];
    state->kind[route] = (uint8_t)kind;
    patch_show_kind(edit->patch, route);
}

/* The route sheds the stops that the new kind may not serve, and from a random place on those that
 * no longer fit. */
static void give_kind(struct edit *edit, int route, int kind)
{
    struct patch *patch = edit->patch;
    const struct patch_rules *rules = edit->rules;
    const struct route_state *state = &rules->trial;
    set_kind(edit, route, kind);
    int anchor = patch->routes[route].anchor;
    int start = random_below(&edit->ruin.random, state->totals[route].length + 1);
    for (int lap = 0; lap < 2; lap++)
        for (int node = anchor, next; (next = patch->trial.next[node]) != anchor; start--) {
            if (next < patch->stop_count && (rules->facts[next].barred >> kind & 1 ||
                                             (start <= 0 && edit_overload(edit, route, NONE) > 0)))
                edit_cut(edit, route, node, 1);
            else
                node = next;
        }
    settle(edit, route);
}

/* Dissolves the nearest whole routes, while their loads fill the room that the route has gained. */
static void take_over(struct edit *edit, int route, int centre, float room)
{
    struct patch *patch = edit->patch;
    const struct patch_rules *rules = edit->rules;
    unsigned seen = 1U << route | (unsigned)(rules->left_out_count > 0) << PATCH_LEFT_OUT;
    for (int stop;
         (stop = patch->scans->nearest(patch, patch->rough.into[centre], seen)) != NONE;) {
        int other = patch->now.route[stop];
        float load = rules->now.over[0][other] + rules->kinds[rules->now.kind[other]].room[0];
        seen |= 1U << other;
        if (load > 1.5F * room || !is_whole(edit, other))
            continue;
        dissolve(edit, other);
        if ((room -= load) <= 0)
            return;
    }
}

static void change_kind(struct edit *edit, int route, int centre)
{
    struct patch_rules *rules = edit->rules;
    struct route_state *state = &rules->trial;
    struct random *random = &edit->ruin.random;
    int own = state->kind[route];
    int kind = any_of(edit, rules->kinds[own].alike);
    if (kind == NONE || !may_have(edit, route, kind))
        return;
    unsigned partners = 0;
    for (int other = 0; other < edit->patch->route_count; other++)
        partners |= (unsigned)(state->kind[other] == kind) << other;
    if (state->idle[kind] > 0 && (partners == 0 || random_unit(random) < IDLE_SHARE)) {
        state->idle[kind]--;
        state->idle[own]++;
    } else {
        int partner = any_of(edit, partners & edit->routes ? partners & edit->routes : partners);
        if (partner == NONE || !may_have(edit, partner, own))
            return;
        give_kind(edit, partner, own);
    }
    give_kind(edit, route, kind);
    float gained = rules->kinds[kind].room[0] - rules->kinds[own].room[0];
    if (gained > 0 && random_unit(random) < TAKE_OVER_SHARE)
        take_over(edit, route, centre, gained);
}

/* The energy of a route if it had another kind. */
static double energy_with(struct edit *edit, int route, int kind)
{
    struct patch_rules *rules = edit->rules;
    struct route_totals totals = rules->trial.totals[route];
    int own = rules->trial.kind[route];
    totals.overload = 0;
    for (int column = 0; column < rules->columns; column++)
        totals.overload +=
            fmaxf(0, rules->trial.over[column][route] + rules->kinds[own].room[column] -
                         rules->kinds[kind].room[column]);
    rules->trial.kind[route] = (uint8_t)kind;
    double energy = patch_route_energy(edit->patch, route, &totals);
    rules->trial.kind[route] = (uint8_t)own;
    return energy;
}

static bool may_serve_all(const struct edit *edit, int route, int kind)
{
    int anchor = edit->patch->routes[route].anchor;
    for (int node = anchor; (node = edit->patch->trial.next[node]) != anchor;)
        if (edit->rules->facts[node].barred >> kind & 1)
            return false;
    return may_have(edit, route, kind);
}

void edit_fit_vehicles(struct edit *edit)
{
    struct route_state *state = &edit->rules->trial;
    for (unsigned routes = edit->routes; routes; routes &= routes - 1) {
        int route = __builtin_ctz(routes);
        int own = state->kind[route];
        int best = own;
        double least = state->totals[route].energy;
        for (uint32_t kinds = edit->rules->kinds[own].alike; kinds; kinds &= kinds - 1) {
            int kind = __builtin_ctz(kinds);
            double energy = state->idle[kind] > 0 ? energy_with(edit, route, kind) : INFINITY;
            if (energy < least && may_serve_all(edit, route, kind)) {
                least = energy;
                best = kind;
            }
        }
        if (best == own)
            continue;
        state->idle[best]--;
        state->idle[own]++;
        set_kind(edit, route, best);
        settle(edit, route);
    }
}

static int any_empty_route(struct edit *edit)
{
    unsigned empty = 0;
    for (int route = 0; route < edit->patch->route_count; route++)
        empty |= (unsigned)(edit->rules->now.totals[route].length == 0) << route;
    return any_of(edit, empty);
}

void edit_change_vehicles(struct edit *edit, int centre)
{
    edit->refits = edit->rules->has_alike && random_unit(&edit->ruin.random) < REFIT_CHANCE;
    double draw = random_unit(&edit->ruin.random);
    if (draw > DISSOLVE_CHANCE + OPEN_CHANCE + (edit->rules->has_alike ? CHANGE_CHANCE : 0))
        return;
    int route = any_of(edit, edit->routes);
    if (draw < OPEN_CHANCE && (edit->new_route = any_empty_route(edit)) != NONE)
        edit->new_route_stops = 1 + random_below(&edit->ruin.random, MOST_STOPS_TO_OPEN);
    if (route == NONE)
        return;
    /* A third of the new routes take the place of an old one. */
    if (draw > OPEN_CHANCE + DISSOLVE_CHANCE)
        change_kind(edit, route, centre);
    else if (draw > OPEN_CHANCE || (draw < OPEN_CHANCE / 3 && edit->new_route_stops > 0))
        dissolve(edit, route);
}
