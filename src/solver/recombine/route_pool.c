#include "solver/recombine/route_pool.h"

#include <stdlib.h>
#include <string.h>

#define INDEX_SIZE ((size_t)2 * POOL_MAX_ROUTES)

bool route_pool_init(struct route_pool *pool)
{
    *pool = (struct route_pool){
        .routes = malloc(POOL_MAX_ROUTES * sizeof *pool->routes),
        .index = calloc(INDEX_SIZE, sizeof *pool->index),
        .stops = malloc((size_t)POOL_MAX_STOPS * sizeof *pool->stops),
    };
    return pool->routes && pool->index && pool->stops;
}

void route_pool_free(struct route_pool *pool)
{
    free(pool->routes);
    free(pool->index);
    free(pool->stops);
}

static uint64_t scrambled(int number)
{
    return random_bits(&(struct random){(uint64_t)number * 0x9E3779B97F4A7C15ULL});
}

static uint64_t key_of(const struct route *route)
{
    uint64_t key = scrambled(-1 - route->fleet);
    for (int at = 1; at <= route->length; at++)
        key += scrambled(route->visits[at].node);
    return key;
}

static int *entry_for(struct route_pool *pool, uint64_t key)
{
    size_t at = key % INDEX_SIZE;
    while (pool->index[at] && pool->routes[pool->index[at] - 1].key != key)
        at = (at + 1) % INDEX_SIZE;
    return &pool->index[at];
}

static void forget_poorer_half(struct route_pool *pool)
{
    double mean = 0;
    for (int i = 0; i < pool->count; i++)
        mean += pool->routes[i].plan_energy / pool->count;
    memset(pool->index, 0, INDEX_SIZE * sizeof *pool->index);
    int count = pool->count;
    pool->count = pool->stops_used = 0;
    for (int i = 0; i < count; i++) {
        struct pooled_route route = pool->routes[i];
        /* A few huge energies lift the mean, so some go by age too. */
        if (route.plan_energy >= mean || i < count / 16)
            continue;
        route.stops = memmove(&pool->stops[pool->stops_used], route.stops,
                              (size_t)route.length * sizeof *route.stops);
        pool->stops_used += route.length;
        pool->routes[pool->count++] = route;
        *entry_for(pool, route.key) = pool->count;
    }
}

static void take_in(struct route_pool *pool, const struct route *route, double plan_energy)
{
    while (pool->count == POOL_MAX_ROUTES || pool->stops_used + route->length > POOL_MAX_STOPS)
        forget_poorer_half(pool);
    uint64_t key = key_of(route);
    int *entry = entry_for(pool, key);
    if (!*entry) {
        pool->routes[pool->count++] =
            (struct pooled_route){key,          INFINITY,      plan_energy,
                                  route->fleet, route->length, &pool->stops[pool->stops_used]};
        pool->stops_used += route->length;
        *entry = pool->count;
    }
    struct pooled_route *pooled = &pool->routes[*entry - 1];
    if (plan_energy < pooled->plan_energy)
        pooled->plan_energy = plan_energy;
    if (route->cost >= pooled->cost || route->length != pooled->length)
        return;
    pooled->cost = route->cost;
    pooled->fleet = route->fleet;
    for (int i = 0; i < route->length; i++)
        pooled->stops[i] = route->visits[i + 1].node;
}

void route_pool_harvest(struct route_pool *pool, const struct replica *replica)
{
    double energy = replica_energy(replica);
    for (int slot = 0; slot < replica->slot_count; slot++) {
        const struct route *route = &replica->routes[slot];
        if (route->length > 0 && route->length <= POOL_MAX_LENGTH && route_is_feasible(route))
            take_in(pool, route, energy);
    }
}
