#include "solver/kopt/kopt.h"

/* In stops: a route's share of the steps begins at the one, and is full from the other. */
#define SHORT_ROUTE 40
#define LONG_ROUTE TUNE(KL, 200)
/* That share among many routes, which gain more by trading stops, and for the only route. */
#define SHARE_AMONG_MANY TUNE(KM, 0.05)
#define SHARE_IF_ALONE TUNE(KS, 0.98)
/* A turn on a route must be long enough to pay for lifting and measuring it. */
#define TURN_STEPS_PER_STOP TUNE(KP, 4)
#define LONGEST_TURN 20000
#define WORK_PER_STEP TUNE(KW, 23)
#define STOPS_MEASURED_PER_WORK 1
/* The kicks of a turn begin within this many points, whose candidates they then share. */
#define KICKED_STRETCH 4000
#define KICK_WALK (int)TUNE(KK, 10)
#define FEWEST_POINTS 8
#define TEMPERATURE_SHARE TUNE(KT, 0.1)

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
    if (instance->has_windows || instance->stop_count <= SHORT_ROUTE ||
        instance->neighbour_count == 0)
        return false;
    int slot = draw_long_route(replica);
    if (slot == NONE)
        return false;
    double length = replica->routes[slot].length;
    double part = length / instance->stop_count;
    double share = SHARE_AMONG_MANY + (SHARE_IF_ALONE - SHARE_AMONG_MANY) * pow(part, TUNE(KE, 2));
    /* Only other moves can serve a stop or shed a load. */
    if (replica->left_out_count > 0 || replica->breaking[EXCESS_LOAD] > 0)
        share = fmin(share, 0.5);
    return random_unit(&replica->random) <
           share * fmin(1, (length - SHORT_ROUTE) / (LONG_ROUTE - SHORT_ROUTE));
}

static double draw_threshold(const struct turn *turn)
{
    return -TEMPERATURE_SHARE * turn->sweep->conditions.temperature *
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
    for (int tries = 0; count < 4 && tries < 12; tries++, point = walk_from(turn, point)) {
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
    struct exchange_move bridge = {.k = 4, .mates = {5, 4, 7, 6, 1, 0, 3, 2}};
    for (int end = 0; end < 8; end++)
        bridge.ends[end] = cuts[end / 2] + end % 2;
    descent_move(turn->descent, &bridge);
    return true;
}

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
    turn->descent->work += route->length / STOPS_MEASURED_PER_WORK;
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
    descent_finish(turn->descent, turn->sweep->run);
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
    struct turn turn = {descent, draft, replica, sweep, tally, false, 0};
    while (steps > 0) {
        int slot = draw_long_route(replica);
        if (slot == NONE) {
            steps--;
            continue;
        }
        int length = (int)fmin(TURN_STEPS_PER_STOP * replica->routes[slot].length, LONGEST_TURN);
        /* A turn may be longer than many sweeps; only some of them then take one. */
        if (random_below(&replica->random, length) < steps && !take_turn(turn, slot, length)) {
            turn.careful = true;
            take_turn(turn, slot, length);
        }
        steps -= length;
    }
}
