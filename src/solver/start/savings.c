/* Every stop starts on a route of its own. In order of the distance that it saves, two routes are
 * joined end to end wherever the load and the limits allow. */
#include <stdlib.h>
#include <string.h>

#include "solver/start/construct.h"

#define RADIX_BITS 11
#define RADIX (1 << RADIX_BITS)

/* Above 1, it favours compact routes over those that circle the depot. */
#define LINK_WEIGHT 1.4

struct saving {
    uint32_t rank; /* lower for a larger saving */
    int a;
    int b;
};

/* A stop on a path that has no direction yet. */
struct link {
    int sides[2]; /* NONE towards the depot; the second is NONE at an end */
    int far_end;  /* these two only hold at an end */
    int64_t load;
    float distance; /* with the legs from and to the depot */
    float service;
};

/* Whether a is among b's, so that the pair is listed from there. */
static bool is_neighbour(const struct instance *instance, int a, int b)
{
    int farthest = instance_neighbours(instance, b)[instance->neighbour_count - 1];
    return instance_distance(instance, a, b) < instance_distance(instance, b, farthest);
}

static size_t list_savings(const struct instance *instance, struct saving *savings)
{
    size_t count = 0;
    for (int a = 0; a < instance->stop_count; a++) {
        const int *neighbours = instance_neighbours(instance, a);
        for (int i = 0; i < instance->neighbour_count; i++) {
            int b = neighbours[i];
            float saved = instance->nodes[a].depot_distance + instance->nodes[b].depot_distance -
                          (float)(LINK_WEIGHT * instance_distance(instance, a, b));
            if (saved < 0 || (b < a && is_neighbour(instance, a, b)))
                continue;
            /* Floats that are not negative sort as their bits do. */
            uint32_t bits;
            memcpy(&bits, &saved, sizeof bits);
            savings[count++] = (struct saving){~bits, a, b};
        }
    }
    return count;
}

static void sort_by_digit(const struct saving *from, struct saving *to, size_t count, int shift)
{
    size_t starts[RADIX + 1] = {0};
    for (size_t i = 0; i < count; i++)
        starts[(from[i].rank >> shift) % RADIX + 1]++;
    for (int digit = 1; digit < RADIX; digit++)
        starts[digit] += starts[digit - 1];
    for (size_t i = 0; i < count; i++)
        to[starts[(from[i].rank >> shift) % RADIX]++] = from[i];
}

static void merge(const struct instance *instance, struct link *links, struct saving saving)
{
    const struct vehicle *vehicle = instance->fleets[instance->main_fleet].vehicle;
    struct link *a = &links[saving.a];
    struct link *b = &links[saving.b];
    int64_t load = a->load + b->load;
    if (a->sides[1] != NONE || b->sides[1] != NONE || a->far_end == saving.b ||
        load > vehicle->capacity[0])
        return;
    double distance = a->distance + b->distance + instance_distance(instance, saving.a, saving.b) -
                      instance->nodes[saving.a].depot_distance -
                      instance->nodes[saving.b].depot_distance;
    float service = a->service + b->service;
    if (distance > vehicle->max_distance ||
        distance * instance->pace + service >
            fmin(vehicle->max_duration, vehicle->shift.latest - vehicle->shift.earliest))
        return;
    int end_a = a->far_end;
    int end_b = b->far_end;
    a->sides[a->sides[0] != NONE] = saving.b;
    b->sides[b->sides[0] != NONE] = saving.a;
    links[end_a].far_end = end_b;
    links[end_b].far_end = end_a;
    links[end_a].load = links[end_b].load = load;
    links[end_a].distance = links[end_b].distance = (float)distance;
    links[end_a].service = links[end_b].service = service;
}

static void write_route(const struct instance *instance, const struct link *links, int first,
                        struct spins *spins)
{
    int depot = instance->fleets[instance->main_fleet].start;
    spins->routes[spins->route_count++] = (struct spin_route){first, instance->main_fleet};
    for (int before = NONE, at = first; at != NONE;) {
        int after = links[at].sides[links[at].sides[0] == before];
        spins->links[at] =
            (struct links){before == NONE ? depot : before, after == NONE ? depot : after};
        before = at;
        at = after;
    }
}

/* The fullest routes go first, in case there are not vehicles for all. */
static void write_routes(const struct instance *instance, const struct link *links,
                         struct spins *spins)
{
    int64_t capacity = instance->fleets[instance->main_fleet].capacity;
    for (int tenths = 9; tenths >= 0; tenths--)
        for (int stop = 0; stop < instance->stop_count; stop++) {
            const struct link *link = &links[stop];
            if (link->sides[1] == NONE && link->far_end >= stop &&
                link->load / (capacity / 10 + 1) == tenths &&
                spins->route_count < instance->fleets[instance->main_fleet].count)
                write_route(instance, links, stop, spins);
        }
}

bool construct_by_savings(const struct instance *instance, const struct run *run,
                          struct spins *spins)
{
    size_t most = (size_t)instance->stop_count * (size_t)instance->neighbour_count;
    struct saving *savings = calloc(2 * most, sizeof *savings);
    struct link *links = calloc((size_t)instance->stop_count, sizeof *links);
    bool done = savings && links;
    if (!done || (instance->stop_count > 1000 && run_must_end(run)))
        goto cleanup;
    size_t count = list_savings(instance, savings);
    /* The lowest ten bits of a saving hardly matter. */
    sort_by_digit(savings, savings + count, count, 32 - 2 * RADIX_BITS);
    sort_by_digit(savings + count, savings, count, 32 - RADIX_BITS);
    for (int stop = 0; stop < instance->stop_count; stop++)
        links[stop] = (struct link){{NONE, NONE},
                                    stop,
                                    instance->nodes[stop].demand,
                                    2 * instance->nodes[stop].depot_distance,
                                    (float)instance->terms[stop].service};
    for (size_t i = 0; i < count; i++)
        merge(instance, links, savings[i]);
    write_routes(instance, links, spins);
cleanup:
    free(savings);
    free(links);
    return done;
}
