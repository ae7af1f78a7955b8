#include "solver/recombine/exchange.h"

#include <stdlib.h>
#include <string.h>

/* Routes that share stops form a cluster, found by union-find. The taker's slots come first. */
struct cluster {
    int parent;
    int next;    /* the members form a list from the root */
    bool uneven; /* one of the replicas leaves out one of its stops */
};

bool exchange_init(struct exchange *exchange, const struct instance *instance)
{
    exchange->clusters = calloc(2 * (size_t)instance->max_routes + 1, sizeof *exchange->clusters);
    exchange->vehicles = calloc((size_t)instance->fleet_count, sizeof *exchange->vehicles);
    return exchange->clusters && exchange->vehicles;
}

void exchange_free(struct exchange *exchange)
{
    free(exchange->clusters);
    free(exchange->vehicles);
}

static int root_of(struct cluster *clusters, int member)
{
    while (clusters[member].parent != member)
        member = clusters[member].parent = clusters[clusters[member].parent].parent;
    return member;
}

static void find_clusters(struct cluster *clusters, const struct replica *taker,
                          const struct replica *giver)
{
    int offset = taker->slot_count;
    int count = offset + giver->slot_count;
    for (int member = 0; member < count; member++)
        clusters[member] = (struct cluster){.parent = member, .next = NONE};
    for (int stop = 0; stop < taker->instance->stop_count; stop++) {
        int mine = taker->placements[stop].slot;
        int theirs = giver->placements[stop].slot;
        if (mine != NONE && theirs != NONE)
            clusters[root_of(clusters, offset + theirs)].parent = root_of(clusters, mine);
        else if (mine != theirs)
            clusters[mine != NONE ? mine : offset + theirs].uneven = true;
    }
    for (int member = 0; member < count; member++) {
        int root = root_of(clusters, member);
        if (root == member)
            continue;
        clusters[root].uneven |= clusters[member].uneven;
        clusters[member].next = clusters[root].next;
        clusters[root].next = member;
    }
}

static bool is_worth_taking(struct exchange *exchange, const struct replica *taker,
                            const struct replica *giver, int offset, int root)
{
    const struct instance *instance = taker->instance;
    struct route sums[2] = {0};
    memcpy(exchange->vehicles, taker->in_use, (size_t)instance->fleet_count * sizeof(int));
    for (int member = root; member != NONE; member = exchange->clusters[member].next) {
        bool theirs = member >= offset;
        const struct route *route =
            theirs ? &giver->routes[member - offset] : &taker->routes[member];
        exchange->vehicles[route->fleet] += theirs ? 1 : -1;
        sums[theirs].cost += route->cost;
        for (int kind = 0; kind < EXCESS_KINDS; kind++)
            sums[theirs].excess[kind] += route->excess[kind];
    }
    for (int fleet = 0; fleet < instance->fleet_count; fleet++)
        if (exchange->vehicles[fleet] > instance->fleets[fleet].count)
            return false;
    return route_energy_above(&sums[1], &sums[0], taker->penalties.of) < -1e-12 * sums[0].cost;
}

void exchange_routes(struct exchange *exchange, struct replica *taker, const struct replica *giver)
{
    static const struct route empty;
    struct cluster *clusters = exchange->clusters;
    int offset = taker->slot_count;
    find_clusters(clusters, taker, giver);
    for (int root = 0; root < offset; root++) {
        if (clusters[root].parent != root || clusters[root].next == NONE || clusters[root].uneven ||
            !is_worth_taking(exchange, taker, giver, offset, root))
            continue;
        for (int member = root; member != NONE; member = clusters[member].next)
            if (member < offset)
                replica_store(taker, member, &empty);
        for (int member = root; member != NONE; member = clusters[member].next)
            if (member >= offset)
                replica_store(taker, replica_empty_slot(taker, 0), &giver->routes[member - offset]);
    }
    replica_settle(taker);
}
