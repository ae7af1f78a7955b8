/* Ruin and recreate in a plain patch. The coupling is part of the distances here, so it steers each
 * insertion as well as deciding on the move. */
#include <string.h>

#include "solver/patch/ruin.h"
#include "solver/patch/scans.h"

#define MEAN_STOPS_CUT 14

struct move {
    struct patch *patch;
    struct ruin ruin;
    float energy;    /* its change so far */
    unsigned routes; /* a bit for each that it has touched */
};

static inline void join(struct move *move, int from, int to)
{
    struct patch_state *trial = &move->patch->trial;
    trial->next[from] = (uint8_t)to;
    trial->leg[from] = move->patch->rough.from[from][to];
    move->energy += move->patch->legs[from][to];
}

static inline void add_load(struct move *move, int route, int64_t load)
{
    struct patch *patch = move->patch;
    struct patch_state *trial = &patch->trial;
    float before = overload_growth(trial->overload[route]);
    trial->spare[route] -= load;
    trial->overload[route] = (float)-trial->spare[route] * patch->per_amount;
    move->energy += patch->load_penalty[route] * (overload_growth(trial->overload[route]) - before);
    move->routes |= 1U << route;
}

/* Returns their load. */
static inline int64_t remove_stops(struct move *move, const uint8_t *stops, int count)
{
    struct patch_state *trial = &move->patch->trial;
    int64_t load = 0;
    move->energy -= move->patch->legs[stops[-1]][stops[0]];
    join(move, stops[-1], stops[count]);
    for (int i = 0; i < count; i++) {
        move->energy -= move->patch->legs[stops[i]][stops[i + 1]];
        trial->leg[stops[i]] = PATCH_NO_LEG;
        load += move->patch->demand[stops[i]];
        ruin_note(&move->ruin, stops[i]);
    }
    return load;
}

/* One string from each of the routes nearest to a random stop. */
static inline void ruin(struct move *move)
{
    const struct patch *patch = move->patch;
    int strings = ruin_begin(&move->ruin, patch, PLAIN_ORDER_CHOICES);
    int centre = random_below(&move->ruin.random, patch->stop_count);
    for (int stop = centre; stop != NONE;
         stop = patch->scans->nearest(patch, patch->rough.into[centre], move->routes)) {
        struct string string = ruin_string_at(&move->ruin, patch, stop);
        int64_t load = remove_stops(move, string.first, string.head);
        if (string.spared)
            load += remove_stops(move, string.first + string.head + string.spared, string.tail);
        add_load(move, patch->now.route[stop], -load);
        if (--strings == 0)
            break;
    }
}

/* The cheapest place but one. */
static int blink(struct patch *patch, int stop, int cheapest)
{
    int16_t leg = patch->trial.leg[cheapest];
    patch->trial.leg[cheapest] = ROUGH_MIN_EMPTY;
    int second = patch->scans->cheapest(patch, stop);
    patch->trial.leg[cheapest] = leg;
    return second;
}

/* False as soon as the energy passes the threshold. */
static inline bool recreate(struct move *move, float threshold)
{
    struct patch *patch = move->patch;
    struct patch_state *trial = &patch->trial;
    while (move->ruin.removed) {
        int stop = ruin_take(&move->ruin);
        int before = patch->scans->cheapest(patch, stop);
        if (ruin_blinks(&move->ruin))
            before = blink(patch, stop, before);
        move->energy -= patch->legs[before][trial->next[before]];
        join(move, stop, trial->next[before]);
        join(move, before, stop);
        trial->route[stop] = trial->route[before];
        add_load(move, trial->route[stop], patch->demand[stop]);
        if (move->energy > threshold)
            return false;
    }
    return true;
}

static void accept(struct patch *patch, unsigned routes)
{
    patch->now = patch->trial;
    patch->accepted++;
    double distance = 0;
    for (int i = 0; i < patch->subroute_count; i++) {
        if (!(routes >> patch->subroutes[i].route & 1))
            continue;
        distance -= patch->subroutes[i].distance;
        patch_trace(patch, i);
        distance += patch->subroutes[i].distance;
    }
    patch->score.cost += distance * patch_fleet(patch, 0)->cost_per_distance;
    patch->breaking[EXCESS_LOAD] = patch->breaking_elsewhere[EXCESS_LOAD];
    for (int route = 0; route < patch->route_count; route++)
        patch->breaking[EXCESS_LOAD] += patch->now.spare[route] < 0;
    patch_note_record(patch);
}

void patch_anneal_plain(struct patch *patch, int steps)
{
    struct move move = {.patch = patch, .ruin = ruin_for(patch, MEAN_STOPS_CUT, false)};
    for (int step = 0; step < steps; step++) {
        float threshold = -patch->temperature * logf((float)random_unit(&move.ruin.random));
        patch->trial = patch->now;
        move.energy = 0;
        move.routes = 0;
        ruin(&move);
        if (recreate(&move, threshold) &&
            memcmp(patch->trial.next, patch->now.next, sizeof patch->now.next) != 0)
            accept(patch, move.routes);
        patch->intolerable_steps[EXCESS_LOAD] += patch->breaking[EXCESS_LOAD] > patch->tolerated;
    }
    if (patch->breaking[EXCESS_RULES] > patch->tolerated)
        patch->intolerable_steps[EXCESS_RULES] += steps;
    patch->random = move.ruin.random;
}
