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
    *a = replica->placements[stop];
    *b = replica->placements[instance_neighbours(instance, stop)[rank]];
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
    return draft->instance->fleets[route->fleet].cost_per_distance * distance;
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

/* Makes the draft's route in this slot of three pieces of the replica's routes. */
void splice_rebuild(struct draft *draft, int slot, struct piece front, struct piece middle,
                    struct piece back);

#endif
