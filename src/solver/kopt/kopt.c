#include "solver/kopt/kopt.h"

#include <limits.h>

/* In stops: a route's share of the sweeps begins at the one, and is full from the other. */
#define SHORT_ROUTE 40
#define LONG_ROUTE 200
/* That of a plan's only route. It is less where other moves have more to do: where the route cannot
 * be turned around, and where stops are left out or loads are in the way. */
#define FULL_SHARE 0.98
#define SHARE_IF_DIRECTED 0.7
#define SHARE_IF_HINDERED 0.5
/* A descent ends in a local optimum, and those lie closer together than the plans that other moves
 * pass through. A directed path needs a higher temperature to leave one. */
#define TEMPERATURE_FACTOR 0.25
#define TEMPERATURE_FACTOR_IF_DIRECTED 2
/* A turn on a route is long enough to pay for lifting and measuring it, unless the run is short. */
#define TURN_STEPS_PER_STOP 4
#define LONGEST_TURN 20000
#define FEWEST_TURNS 16
/* This much of a descent's work takes about as long as a step in a patch. */
#define WORK_PER_STEP 30
/* The kicks of a turn begin within this many points, whose candidates they then share. */
#define KICKED_STRETCH 4000
/* The steps from candidate to candidate between two cuts of a kick. */
#define KICK_WALK 20
#define KICK_TRIES 12
/* Where rules refuse some moves, a long descent would nearly always make one of them. */
#define CAREFUL_POINTS 64
#define FEWEST_POINTS 8

struct turn {
    struct descent *descent;
    struct draft *draft;
    struct replica *replica;
    const struct sweep *sweep;
    struct tally *tally;
    bool careful;    /* each move is measured, and not only all of them together */
    int64_t pending; /* the change in cost since the route was last stored */
};

/* That of a stop drawn at random, or NONE unless it is long. */
static int draw_long_route(struct replica *replica)
{
    int stop = random_below(&replica->random, replica->instance->stop_count);
    int slot = replica->placements[stop].slot;
    if (slot == NONE)
        return NONE;
    const struct route *route = &replica->routes[slot];
    return route->length - replica->instance->fleets[route->fleet].locked > SHORT_ROUTE ? slot
                                                                                        : NONE;
}

bool kopt_takes_sweep(struct replica *replica)
{
    const struct instance *instance = replica->instance;
    if (instance->has_windows || instance->has_shipments || instance->has_reloads ||
        instance->problem->objective.insert_only || instance->stop_count <= SHORT_ROUTE ||
        instance->neighbour_count == 0)
        return false;
    int slot = draw_long_route(replica);
    if (slot == NONE)
        return false;
    /* Several routes gain more by trading stops, so the share falls quickly with their number. */
    double length = replica->routes[slot].length;
    double part = length / instance->stop_count;
    double share = part * part * fmin(1, (length - SHORT_ROUTE) / (LONG_ROUTE - SHORT_ROUTE));
    if (replica->left_out_count > 0 || instance->detailed || replica->breaking[EXCESS_LOAD] > 0 ||
        instance->has_pickups)
        share *= SHARE_IF_HINDERED;
    else
        share *= path_is_directed(instance, replica->routes[slot].fleet) ? SHARE_IF_DIRECTED
                                                                         : FULL_SHARE;
    return random_unit(&replica->random) < share;
}

static double draw_threshold(const struct turn *turn)
{
    double factor =
        turn->descent->path.directed ? TEMPERATURE_FACTOR_IF_DIRECTED : TEMPERATURE_FACTOR;
    return -factor * turn->sweep->conditions.temperature *
           logf((float)random_unit(&turn->replica->random));
}

static int walk_from(const struct turn *turn, int point)
{
    struct descent *descent = turn->descent;
    for (int step = 0; step < KICK_WALK; step++) {
        const struct candidate_list *list =
            candidates_of(&descent->candidates, &descent->path, point);
        point = list->arcs[random_below(&turn->replica->random, list->count)].point;
    }
    descent->work += KICK_WALK / 2;
    return point;
}

/* Cuts four legs near the point, and puts the three pieces between them in the opposite order. No
 * piece is turned around, and no one sequential move takes it back. */
static bool kick(const struct turn *turn, int point)
{
    const struct path *path = &turn->descent->path;
    int cuts[4];
    int count = 0;
    for (int tries = 0; count < 4 && tries < KICK_TRIES; tries++, point = walk_from(turn, point)) {
        int cut = path->position[point] - random_below(&turn->replica->random, 2);
        bool usable = cut >= 0 && cut < path->last;
        for (int i = 0; i < count; i++)
            usable &= cuts[i] != cut;
        if (!usable)
            continue;
        int at = count++;
        for (; at > 0 && cuts[at - 1] > cut; at--)
            cuts[at] = cuts[at - 1];
        cuts[at] = cut;
    }
    if (count < 4)
        return false;
    struct kopt_move bridge = {.k = 4, .mates = {5, 4, 7, 6, 1, 0, 3, 2}};
    for (int end = 0; end < 8; end++)
        bridge.ends[end] = cuts[end / 2] + end % 2;
    descent_move(turn->descent, &bridge);
    return true;
}

/* The rule of metropolis.c, for a kick and its descent together. */
static bool is_accepted(const struct turn *turn)
{
    const struct path *path = &turn->descent->path;
    const struct sweep *sweep = turn->sweep;
    if (path->change <= 0)
        return true;
    int kinetic = 0;
    if (sweep->neighbours[0])
        kinetic = path_shared_gain(path, sweep->neighbours[0]) +
                  path_shared_gain(path, sweep->neighbours[1]);
    return (double)path->change * path->unit - sweep->conditions.coupling * kinetic <
           draw_threshold(turn);
}

/* The rise in the legs' cost has been accepted. Any further rise that measuring shows must be too,
 * or the route stays as it was and this returns false. */
static bool store(struct turn *turn, int64_t change)
{
    const struct path *path = &turn->descent->path;
    struct draft *draft = turn->draft;
    draft_begin(draft, turn->replica);
    struct route *route = draft_edit(draft, path->slot, 0);
    path_write(path, route);
    turn->descent->work += route->length;
    bool agrees =
        !draft_measure(draft) ||
        draft_change(draft) <= fmax(0, (double)change * path->unit) + draw_threshold(turn);
    if (agrees)
        draft_commit(draft);
    else
        draft_discard(draft);
    return agrees;
}

/* Ends the descent that has begun, and keeps or undoes all since the last one. */
static void settle(struct turn *turn)
{
    struct path *path = &turn->descent->path;
    int most_points =
        turn->careful ? random_below(&turn->replica->random, CAREFUL_POINTS) : INT_MAX;
    descent_finish(turn->descent, turn->sweep->run, most_points);
    bool accepted = is_accepted(turn);
    if (turn->careful)
        accepted = accepted && path->change != 0 && store(turn, path->change);
    turn->tally->tried++;
    turn->tally->accepted += accepted && path->change != 0;
    if (accepted) {
        turn->pending += path->change;
        path_keep(path);
    } else {
        path_undo(path);
    }
}

static void search(struct turn *turn, int steps)
{
    struct descent *descent = turn->descent;
    struct random *random = &turn->replica->random;
    int points = descent->path.last + 1;
    int stretch = points < KICKED_STRETCH ? points : KICKED_STRETCH;
    int first = random_below(random, points);
    descent->work = 0;
    for (int kicks = 0; descent->work < (int64_t)steps * WORK_PER_STEP &&
                        !(kicks % 8 == 0 && run_must_end(turn->sweep->run));
         kicks++) {
        int point = (first + random_below(random, stretch)) % points;
        descent_begin_at(descent, point);
        if (descent->waiting_count > 0 || kick(turn, point))
            settle(turn);
    }
}

/* False if it was in vain, as the route's rules refused the outcome. */
static bool take_turn(struct turn turn, int slot, int steps)
{
    struct path *path = &turn.descent->path;
    path_lift(path, turn.replica, slot);
    bool stored = true;
    if (path->last >= FEWEST_POINTS) {
        candidates_reset(&turn.descent->candidates, path);
        search(&turn, steps);
        stored = turn.careful || store(&turn, turn.pending);
    }
    path_release(path);
    return stored;
}

void kopt_sweep(struct descent *descent, struct draft *draft, struct replica *replica,
                const struct sweep *sweep, int steps, struct tally *tally)
{
    struct turn turn = {
        .descent = descent, .draft = draft, .replica = replica, .sweep = sweep, .tally = tally};
    double longest = fmin(LONGEST_TURN, fmax(steps, (double)sweep->run->max_steps / FEWEST_TURNS));
    while (steps > 0) {
        int slot = draw_long_route(replica);
        if (slot == NONE) {
            steps--;
            continue;
        }
        int length = (int)fmin(TURN_STEPS_PER_STOP * replica->routes[slot].length, longest);
        /* A turn may be longer than many sweeps; only some of them then take one. */
        if (random_below(&replica->random, length) < steps && !take_turn(turn, slot, length)) {
            turn.careful = true;
            take_turn(turn, slot, length);
        }
        steps -= length;
    }
}
