/* What the small moves share. Each joins two near stops by cutting routes into pieces and putting
 * those together in another way. It judges the cut edges and the loads first, and only builds the
 * few proposals that pass. */
#ifndef QVRP_SOLVER_MOVES_SPLICE_H
#define QVRP_SOLVER_MOVES_SPLICE_H

#include "solver/moves/moves.h"

#define SPLICE_NEIGHBOURS 10

/* Some visits of a route, from `first` in steps of `step`. */
struct piece {
    const struct visit *first;
    int count;
    int step;
};

/* The stops at positions `first` to `last`; none if `last` is one less. */
static inline struct piece piece_of(const struct route *route, int first, int last)
{
    return (struct piece){&route->visits[first], last - first + 1, 1};
}

static inline struct piece piece_reversed(struct piece piece)
{
    return (struct piece){piece.first + (ptrdiff_t)(piece.count - 1) * piece.step, piece.count,
                          -piece.step};
}

static inline int64_t piece_load(const struct instance *instance, struct piece piece)
{
    int64_t load = 0;
    for (ptrdiff_t i = 0; i < piece.count; i++)
        load += instance->nodes[piece.first[i * piece.step].node].demand;
    return load;
}

/* Draws a stop and one of its nearest. False unless both are on routes. */
static inline bool splice_draw_pair(struct replica *replica, struct placement *a,
                                    struct placement *b)
{
    const struct instance *instance = replica->instance;
    int count = instance->neighbour_count;
    if (count == 0)
        return false;
    int stop = replica_next_stop(replica);
    int rank =
        random_below(&replica->random, count < SPLICE_NEIGHBOURS ? count : SPLICE_NEIGHBOURS);
    *a = replica->placements[replica_served_for(replica, stop)];
    *b =
        replica->placements[replica_served_for(replica, instance_neighbours(instance, stop)[rank])];
    return a->slot != NONE && b->slot != NONE;
}

static inline double splice_leg(const struct draft *draft, const struct visit *from,
                                const struct visit *to)
{
    return instance_distance(draft->instance, from->node, to->node);
}

/* What a change in distance costs on this route; near enough to screen a move. */
static inline double splice_cost(const struct draft *draft, const struct route *route,
                                 double distance)
{
    const struct balance *balance = &draft->replica->penalties.balance;
    double rate = draft->instance->fleets[route->fleet].cost_per_distance;
    if (balance->weight > 0)
        rate += draft->instance->pace * balance->weight / draft->instance->max_routes;
    return rate * distance;
}

/* The most that a change to this route can save, other than by the legs that it cuts. */
static inline double splice_most_saved(const struct draft *draft, const struct route *route)
{
    double most_saved = 0;
    for (int kind = 0; kind < EXCESS_KINDS; kind++)
        most_saved += draft->replica->penalties.of[kind] * route->excess[kind];
    return most_saved;
}

/* The penalty of the overload that the route would have with this much more on board. */
static inline double splice_load_penalty(const struct draft *draft, const struct route *route,
                                         int64_t more)
{
    return draft->replica->penalties.of[EXCESS_LOAD] *
           route_overload(draft->instance, route->fleet, route->cost, route->spare - more);
}

/* The least penalty for lateness if the visit at `from` of one route leads to that at `to` of
 * another, and the rest of that one follows. */
static inline double splice_time_penalty(const struct draft *draft, const struct route *head,
                                         int from, const struct route *tail, int to)
{
    const struct instance *instance = draft->instance;
    int a = head->visits[from].node;
    int b = tail->visits[to].node;
    double ready;
    double latest;
    if (!instance->detailed) {
        ready = gap_before(instance, head, from + 1)->ready;
        latest = gap_before(instance, tail, to)->latest;
    } else if (instance->has_reloads || from < instance->fleets[head->fleet].locked ||
               to <= instance->fleets[tail->fleet].locked) {
        return 0;
    } else {
        ready = note_into(&head->gap_table->notes, instance, head, from + 1)->leaving.time;
        latest = note_into(&tail->gap_table->notes, instance, tail, to)->latest;
    }
    double arrival = ready + instance_travel(instance, a, b, instance_distance(instance, a, b));
    if (instance->fleets[head->fleet].end != instance->fleets[tail->fleet].end)
        latest = to <= tail->length ? instance->terms[b].hours.latest : INFINITY;
    return draft->replica->penalties.of[EXCESS_RULES] * instance->time_rate *
           beyond(arrival, latest);
}

/* Whether the route has no shipment on board after this position. */
static inline bool splice_parts_no_shipment(const struct instance *instance,
                                            const struct route *route, int at)
{
    int aboard = 0;
    for (; instance->has_shipments && at >= 1; at--) {
        enum stop_role role = instance->terms[route->visits[at].node].stop->role;
        aboard += (role == ROLE_PICKUP) - (role == ROLE_DELIVERY);
    }
    return aboard == 0;
}

/* Whether a piece's windows rule out driving it backwards, going by its two ends. */
static inline bool piece_is_one_way(const struct instance *instance, struct piece piece)
{
    return instance->has_windows && piece.count > 1 &&
           instance->terms[piece.first[piece.count - 1].node].hours.earliest >
               instance->terms[piece.first->node].hours.latest;
}

/* Makes the draft's route in this slot of three pieces of the replica's routes. */
void splice_rebuild(struct draft *draft, int slot, struct piece front, struct piece middle,
                    struct piece back);

/* The same, but the route is yet to be measured. */
struct route *splice_join(struct draft *draft, int slot, struct piece front, struct piece middle,
                          struct piece back);

#endif
