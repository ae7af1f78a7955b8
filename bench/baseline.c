/* How many moves a second qacvrp evaluates, beside a plain implementation of the same loop that
 * copies the routes of each move, recosts them whole, and looks up each of their edges' spins.
 * Usage: bench-baseline FILE, on a plain CVRP whose every stop fits a vehicle. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "cli/files.h"
#include "formats/request.h"
#include "solver/anneal/coupling.h"
#include "solver/paper/experiment.h"

#define REPLICAS 40
#define TEMPERATURE 0.0225
#define STEPS 200000
#define ROUNDS 7
#define MAX_NODES 200
#define MAX_ROUTES 20

struct plain_route {
    int length;
    int stops[MAX_NODES];
};

struct plain_replica {
    int route_count;
    struct plain_route routes[MAX_ROUTES];
    bool spins[MAX_NODES][MAX_NODES];
};

struct plain {
    const struct instance *instance;
    struct random random;
    struct plain_replica ring[REPLICAS];
};

static int node_at(const struct plain *plain, const struct plain_route *route, int at)
{
    return at < 0 || at == route->length ? plain->instance->stop_count : route->stops[at];
}

static bool fits(const struct plain *plain, const struct plain_route *route)
{
    int64_t load = 0;
    for (int at = 0; at < route->length; at++)
        load += plain->instance->nodes[route->stops[at]].demand;
    return load <= plain->instance->fleets->capacity;
}

/* The route's share of H, times P. */
static double energy(const struct plain *plain, int z, const struct plain_route *route,
                     double coupling)
{
    double sum = 0;
    for (int at = 0; at <= route->length; at++) {
        int from = node_at(plain, route, at - 1);
        int to = node_at(plain, route, at);
        int shared = plain->ring[(z + 1) % REPLICAS].spins[from][to] +
                     plain->ring[(z + REPLICAS - 1) % REPLICAS].spins[from][to];
        sum += instance_distance(plain->instance, from, to) - 2 * REPLICAS * coupling * shared;
    }
    return sum;
}

static void set_spins(struct plain *plain, int z, const struct plain_route *route, bool spin)
{
    for (int at = 0; route->length > 0 && at <= route->length; at++) {
        int from = node_at(plain, route, at - 1);
        int to = node_at(plain, route, at);
        plain->ring[z].spins[from][to] = plain->ring[z].spins[to][from] = spin;
    }
}

/* `route` with its string `out` replaced by the string `in` of `other`. */
static void spliced(struct plain_route *to, const struct plain_route *route, struct string out,
                    const struct plain_route *other, struct string in)
{
    int rest = route->length - out.gap - out.count;
    memcpy(to->stops, route->stops, (size_t)out.gap * sizeof(int));
    memcpy(to->stops + out.gap, other->stops + in.gap, (size_t)in.count * sizeof(int));
    memcpy(to->stops + out.gap + in.count, route->stops + out.gap + out.count,
           (size_t)rest * sizeof(int));
    to->length = out.gap + in.count + rest;
}

static struct string draw_string(struct plain *plain, const struct plain_route *route,
                                 struct string_lengths lengths)
{
    int gap = random_below(&plain->random, route->length + 1);
    return (struct string){
        gap, string_length(lengths, random_below(&plain->random, 256), route->length - gap)};
}

/* Returns how many routes it changes, or 0 to be drawn again. */
static int propose(struct plain *plain, int z, int kind, struct plain_route *old[2],
                   struct plain_route new[2])
{
    for (int i = 0; i < 2; i++)
        old[i] = &plain->ring[z].routes[random_below(&plain->random, plain->ring[z].route_count)];
    if (kind == OPERATOR_TWO_OPT || kind == OPERATOR_SCRAMBLE) {
        int longest = kind == OPERATOR_SCRAMBLE ? LONGEST_SCRAMBLED : old[0]->length + 2;
        struct string string = draw_string(plain, old[0], (struct string_lengths){2, longest});
        spliced(new, old[0], string, old[0], string);
        for (int i = 0; i < string.count; i++)
            new->stops[string.gap + i] = old[0]->stops[string.gap + string.count - 1 - i];
        if (kind == OPERATOR_SCRAMBLE)
            random_shuffle(&plain->random, new->stops + string.gap, string.count);
        return string.count >= 2;
    }
    struct string a = draw_string(plain, old[0], traded_strings[kind][0]);
    struct string b = draw_string(plain, old[1], traded_strings[kind][1]);
    if (old[0] == old[1] || a.count + b.count == 0)
        return 0;
    spliced(&new[0], old[0], a, old[1], b);
    spliced(&new[1], old[1], b, old[0], a);
    return fits(plain, &new[0]) && fits(plain, &new[1]) ? 2 : 0;
}

static void plain_move(struct plain *plain, int z, double coupling)
{
    struct plain_route *old[2];
    struct plain_route new[2];
    int kind = 1 + random_below(&plain->random, OPERATOR_COUNT - 1);
    int changed = 0;
    for (int draws = 0; changed == 0 && draws < 32; draws++)
        changed = propose(plain, z, kind, old, new);
    double change = 0;
    for (int i = 0; i < changed; i++)
        change += energy(plain, z, &new[i], coupling) - energy(plain, z, old[i], coupling);
    if (change > 0 && exp(-change / (REPLICAS * TEMPERATURE)) <= random_unit(&plain->random))
        return;
    for (int i = 0; i < changed; i++)
        set_spins(plain, z, old[i], false);
    for (int i = 0; i < changed; i++) {
        set_spins(plain, z, &new[i], true);
        *old[i] = new[i];
    }
}

/* Starts from the tours that qacvrp would. False if they do not fit the arrays. */
static bool plain_anneal(const struct experiment *start)
{
    struct plain *plain = calloc(1, sizeof *plain);
    bool fit = plain && start->instance.stop_count < MAX_NODES;
    for (int z = 0; fit && z < REPLICAS; z++) {
        const struct tour *tour = &start->tours[z];
        struct plain_replica *replica = &plain->ring[z];
        plain->instance = &start->instance;
        replica->route_count = tour->links[tour->gap_count].route;
        fit = replica->route_count <= MAX_ROUTES;
        for (const struct link *link = tour->links; fit && link < tour->links + tour->gap_count;
             link++)
            if (link->behind > 0)
                replica->routes[link->route].stops[replica->routes[link->route].length++] =
                    link->node;
        for (int route = 0; fit && route < replica->route_count; route++)
            set_spins(plain, z, &replica->routes[route], true);
    }
    double coupling = coupling_from_gamma(3, REPLICAS, TEMPERATURE);
    for (int move = 0; fit && move < STEPS * REPLICAS; move++)
        plain_move(plain, move % REPLICAS, coupling);
    free(plain);
    return fit;
}

static bool compare(struct request *request, int seed, struct faults *faults)
{
    parameters_set(&request->parameters, PARAMETER_SEED, seed, faults);
    parameters_set(&request->parameters, PARAMETER_MAX_STEPS, STEPS, faults);
    request->parameters.algorithm = ALGORITHM_QACVRP;
    double began = clock_seconds();
    solution_free(solver_run(request->problem, &request->parameters, NULL, faults));
    double between = clock_seconds();
    if (faults->count > 0)
        return false;
    struct run run;
    struct experiment start;
    run_init(&run, request->problem, &request->parameters, NULL, faults);
    bool done = experiment_begin(&start, &run, REPLICAS) &&
                (plain_anneal(&start) ||
                 faults_add(faults, FAULT_INVALID, NULL, "too large for the baseline"));
    double millions = STEPS * REPLICAS / 1e6;
    if (done)
        printf("%4d %8.1f %8.1f\n", seed, millions / (between - began),
               millions / (clock_seconds() - between));
    experiment_end(&start);
    solution_free(run.best);
    return done;
}

int main(int argc, char **argv)
{
    struct buffer body = {0};
    struct faults faults = {0};
    struct request request;
    if (argc != 2)
        return report(CODE_USAGE, "usage: bench-baseline FILE");
    if (file_read(argv[1], &body) != CODE_OK)
        return CODE_FILE;
    if (request_read(body.data, body.size, NULL, &request, &faults)) {
        puts("million moves a second\nseed   qacvrp    plain");
        for (int seed = 1; seed <= ROUNDS && compare(&request, seed, &faults);)
            seed++;
        request_free(&request);
    }
    buffer_free(&body);
    for (int i = 0; i < faults.count; i++)
        report_fault(argv[1], "", &faults.list[i]);
    return faults.count > 0;
}
