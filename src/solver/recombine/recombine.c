#include "solver/recombine/recombine.h"

#include <stdlib.h>

#define MAX_REGION_ROUTES 20
/* The search of one region takes at most some 20 ms. */
#define MAX_SEARCH_WORK 2e7

bool recombiner_init(struct recombiner *recombiner, const struct instance *instance)
{
    struct partition *partition = &recombiner->partition;
    partition->columns = malloc(POOL_MAX_ROUTES * sizeof *partition->columns);
    partition->lists = malloc(PARTITION_SCRATCH * sizeof(const struct column *));
    partition->group_room = calloc((size_t)instance->fleet_count, sizeof(int));
    partition->crossings = malloc((size_t)POOL_MAX_STOPS * sizeof *partition->crossings);
    partition->weights = malloc(POOL_MAX_ROUTES * sizeof *partition->weights);
    recombiner->entries = malloc((size_t)POOL_MAX_STOPS);
    recombiner->row_of = calloc((size_t)instance->stop_count + 1, sizeof(int));
    return route_pool_init(&recombiner->pool) && partition->columns && partition->lists &&
           partition->group_room && partition->crossings && partition->weights &&
           recombiner->entries && recombiner->row_of;
}

void recombiner_free(struct recombiner *recombiner)
{
    route_pool_free(&recombiner->pool);
    free(recombiner->partition.columns);
    free(recombiner->partition.lists);
    free(recombiner->partition.group_room);
    free(recombiner->partition.crossings);
    free(recombiner->partition.weights);
    free(recombiner->entries);
    free(recombiner->row_of);
}

static void annex(struct recombiner *recombiner, const struct replica *replica, int stop)
{
    struct partition *partition = &recombiner->partition;
    int slot = replica->placements[stop].slot;
    if (slot == NONE || recombiner->row_of[stop] != NONE ||
        recombiner->slot_count == MAX_REGION_ROUTES)
        return;
    const struct route *route = &replica->routes[slot];
    if (route->length > POOL_MAX_LENGTH ||
        partition->row_count + route->length > PARTITION_MAX_ROWS)
        return;
    recombiner->slots[recombiner->slot_count++] = slot;
    partition->bound += route->cost;
    partition->group_room[route->fleet]++;
    for (int at = 1; at <= route->length; at++) {
        int row = partition->row_count++;
        recombiner->stops[row] = route->visits[at].node;
        recombiner->row_of[route->visits[at].node] = row;
        partition->prices[row] = route->cost / route->length;
    }
}

/* Grows a region from one stop's route, through the neighbours of the stops that it has. */
static void choose_region(struct recombiner *recombiner, struct replica *replica)
{
    const struct instance *instance = replica->instance;
    struct partition *partition = &recombiner->partition;
    recombiner->slot_count = partition->row_count = 0;
    partition->bound = 0;
    for (int stop = 0; stop < instance->stop_count; stop++)
        recombiner->row_of[stop] = NONE;
    for (int fleet = 0; fleet < instance->fleet_count; fleet++)
        partition->group_room[fleet] = instance->fleets[fleet].count - replica->in_use[fleet];
    annex(recombiner, replica, random_below(&replica->random, instance->stop_count));
    for (int reach = 4; reach <= 64; reach *= 4)
        for (int row = 0; row < partition->row_count; row++)
            for (int i = 0; i < reach && i < instance->neighbour_count; i++)
                annex(recombiner, replica,
                      instance_neighbours(instance, recombiner->stops[row])[i]);
}

/* The pool's routes that lie wholly within the region. */
static void gather_columns(struct recombiner *recombiner)
{
    struct partition *partition = &recombiner->partition;
    uint8_t *entries = recombiner->entries;
    partition->column_count = 0;
    for (int label = 0; label < recombiner->pool.count; label++) {
        const struct pooled_route *route = &recombiner->pool.routes[label];
        int length = 0;
        for (; length < route->length && recombiner->row_of[route->stops[length]] != NONE; length++)
            entries[length] = (uint8_t)recombiner->row_of[route->stops[length]];
        if (length < route->length)
            continue;
        partition->columns[partition->column_count++] = (struct column){.rows = entries,
                                                                        .length = length,
                                                                        .group = route->fleet,
                                                                        .label = label,
                                                                        .cost = route->cost};
        entries += length;
    }
    partition->work -= 10 * (int64_t)recombiner->pool.count + 10000;
}

static void install_chosen(struct recombiner *recombiner, struct replica *replica)
{
    struct visit visits[POOL_MAX_LENGTH + 2];
    struct route route = {.visits = visits, .gap_table = replica->gap_table};
    for (int i = 0; i < recombiner->slot_count; i++)
        replica_store(replica, recombiner->slots[i], &route);
    for (int i = 0; i < recombiner->partition.chosen_count; i++) {
        const struct pooled_route *chosen =
            &recombiner->pool.routes[recombiner->partition.chosen[i]];
        route_assign(replica->instance, &route, chosen->fleet, chosen->stops, chosen->length);
        replica_store(replica, replica_empty_slot(replica, 0), &route);
    }
    replica_settle(replica);
}

void recombine(struct recombiner *recombiner, struct replica *replica, const struct run *run,
               int64_t work)
{
    struct partition *partition = &recombiner->partition;
    partition->run = run;
    route_pool_harvest(&recombiner->pool, replica);
    while (work > 0 && !run_must_end(run)) {
        partition->work = 0;
        choose_region(recombiner, replica);
        gather_columns(recombiner);
        partition->column_target = recombiner->slot_count;
        bool is_whole_plan = recombiner->slot_count == replica_route_count(replica);
        if (recombiner->slot_count > 1)
            partition_relax(partition);
        work += partition->work;
        partition->work = (int64_t)MAX_SEARCH_WORK;
        if (recombiner->slot_count > 1 && !run_must_end(run) && partition_search(partition))
            install_chosen(recombiner, replica);
        work -= (int64_t)MAX_SEARCH_WORK - partition->work;
        if (is_whole_plan)
            break;
    }
}
