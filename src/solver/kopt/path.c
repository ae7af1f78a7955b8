#include "solver/kopt/path.h"

#include <stdlib.h>
#include <string.h>

bool path_init(struct path *path, const struct instance *instance)
{
    size_t size = (size_t)instance->stop_count + 3;
    *path = (struct path){
        .instance = instance,
        .unit = instance->spacing / PATH_UNITS_PER_SPACING,
        .nodes = calloc(6 * size, sizeof *path->nodes),
        .order = calloc(3 * size, sizeof *path->order),
    };
    if (!path->nodes || !path->order)
        return false;
    path->firsts = path->nodes + size;
    path->node_of = path->firsts + size;
    path->point_of = path->node_of + size;
    path->position = path->point_of + size;
    path->kept_position = path->position + size;
    path->spare = path->order + size;
    path->kept = path->spare + size;
    for (int stop = 0; stop < instance->stop_count; stop++)
        path->point_of[stop] = NONE;
    return true;
}

void path_free(struct path *path)
{
    free(path->nodes);
    free(path->order);
}

static void forget_changes(struct path *path)
{
    path->changed_from = path->last;
    path->changed_to = 0;
    path->change = 0;
}

/* Rounding also makes a leg 0 between places that differ. */
static bool stays_at_door(const struct metric *metric, const struct visit *visit)
{
    if (visit->leg > 0)
        return false;
    if (!metric->points)
        return metric_distance(metric, visit->node, visit[-1].node) == 0;
    const double *here = metric->points[visit->node].axis;
    const double *before = metric->points[visit[-1].node].axis;
    return here[0] == before[0] && here[1] == before[1] && here[2] == before[2];
}

bool path_is_directed(const struct instance *instance, int fleet)
{
    return !instance->metric.symmetric ||
           (instance->metric.pace == 0 && (instance->fleets[fleet].vehicle->cost_per_duration > 0 ||
                                           instance->longest_route_cost > 0));
}

/* The cost of the longest route counts as if all were equally long. */
static void read_rates(struct path *path, const struct fleet *fleet)
{
    const struct instance *instance = path->instance;
    double pace = instance->metric.pace;
    double per_duration =
        fleet->vehicle->cost_per_duration + instance->longest_route_cost / instance->max_routes;
    path->per_distance = (fleet->cost_per_distance + pace * per_duration) / path->unit;
    path->per_duration = pace > 0 ? 0 : per_duration / path->unit;
}

void path_lift(struct path *path, const struct replica *replica, int slot)
{
    const struct route *route = &replica->routes[slot];
    const struct fleet *fleet = &path->instance->fleets[route->fleet];
    read_rates(path, fleet);
    path->directed = path_is_directed(path->instance, route->fleet);
    path->slot = slot;
    int point = -1;
    for (int at = fleet->locked; at <= route->length + 1; at++) {
        int node = path->nodes[at] = route->visits[at].node;
        if (point < 1 || at > route->length ||
            !stays_at_door(&path->instance->metric, &route->visits[at])) {
            path->firsts[++point] = at;
            path->node_of[point] = node;
            path->order[point] = path->kept[point] =
                (struct arc){point, point > 0 ? path_cost(path, point - 1, point) : 0};
            path->position[point] = path->kept_position[point] = point;
        }
        if (node < path->instance->stop_count)
            path->point_of[node] = point;
    }
    path->last = point;
    path->firsts[point + 1] = route->length + 2;
    forget_changes(path);
}

void path_release(struct path *path)
{
    for (int at = path->firsts[0]; at < path->firsts[path->last]; at++)
        if (path->nodes[at] < path->instance->stop_count)
            path->point_of[path->nodes[at]] = NONE;
}

void path_write(const struct path *path, struct route *route)
{
    struct visit *visit = &route->visits[path->firsts[1]];
    for (int position = 1; position < path->last; position++) {
        int point = path->order[position].point;
        for (int at = path->firsts[point]; at < path->firsts[point + 1]; at++)
            *visit++ = route_visit(path->instance, path->nodes[at]);
    }
}

/* Numbers the move's ends along the path, and follows its new legs from the first. `entries` gets
 * the end by which each piece is entered, and `exits` the other. Returns how many there are before
 * the last piece. */
static int trace(const struct kopt_move *move, int *entries, int *exits)
{
    const int *ends = move->ends;
    int numbers[2 * KOPT_MAX];
    int numbered[2 * KOPT_MAX];
    int count = 2 * move->k;
    numbered[0] = 0;
    for (int i = 0; i < count; i += 2) {
        int before = 0;
        for (int j = 0; j < count; j += 2)
            before += ends[j] + ends[j + 1] < ends[i] + ends[i + 1];
        int backwards = ends[i] > ends[i + 1];
        numbered[numbers[i] = 2 * before + backwards] = i;
        numbered[numbers[i + 1] = 2 * before + 1 - backwards] = i + 1;
    }
    int pieces = 0;
    for (int end = move->mates[numbered[0]]; numbers[end] != count - 1; pieces++) {
        entries[pieces] = end;
        exits[pieces] = numbered[numbers[end] + (numbers[end] % 2 ? 1 : -1)];
        end = move->mates[exits[pieces]];
    }
    return pieces;
}

bool kopt_move_is_valid(const struct kopt_move *move)
{
    int entries[KOPT_MAX];
    int exits[KOPT_MAX];
    return trace(move, entries, exits) == move->k - 1;
}

static void join(struct path *path, int from, struct arc *to)
{
    to->cost = path_cost(path, from, to->point);
    path->change += to->cost;
}

int path_apply(struct path *path, const struct kopt_move *move)
{
    int entries[KOPT_MAX];
    int exits[KOPT_MAX];
    int pieces = trace(move, entries, exits);
    struct arc *order = path->order;
    int first = path->last;
    for (int i = 0; i < 2 * move->k; i += 2) {
        int after = move->ends[i + (move->ends[i] < move->ends[i + 1])];
        path->change -= order[after].cost;
        first = after < first ? after : first;
    }
    int end = first;
    path->spare[first - 1] = order[first - 1];
    for (int piece = 0; piece < pieces; piece++) {
        int from = move->ends[entries[piece]];
        int to = move->ends[exits[piece]];
        struct arc *copy = &path->spare[end];
        if (from <= to)
            memcpy(copy, &order[from], (size_t)(to - from + 1) * sizeof *copy);
        else
            for (int at = from; at >= to; at--)
                copy[from - at] = (struct arc){order[at].point, order[at + 1].cost};
        join(path, copy[-1].point, copy);
        end += abs(to - from) + 1;
    }
    for (int at = first; at < end; at++) {
        order[at] = path->spare[at];
        path->position[order[at].point] = at;
    }
    join(path, order[end - 1].point, &order[end]);
    path->changed_from = first < path->changed_from ? first : path->changed_from;
    path->changed_to = end > path->changed_to ? end : path->changed_to;
    return end - first;
}

static void copy_changed(struct path *path, const struct arc *from, struct arc *to, int *position)
{
    for (int at = path->changed_from, last = path->changed_to; at <= last; at++) {
        to[at] = from[at];
        position[from[at].point] = at;
    }
    forget_changes(path);
}

void path_keep(struct path *path)
{
    copy_changed(path, path->order, path->kept, path->kept_position);
}

void path_undo(struct path *path)
{
    copy_changed(path, path->kept, path->order, path->position);
}

static bool leads_to(const struct path *path, const struct spins *spins, int from, int to)
{
    int leaving = path->nodes[path->firsts[from + 1] - 1];
    int entering = path->node_of[to];
    if (leaving < path->instance->stop_count)
        return spins->links[leaving].after == entering;
    return entering < path->instance->stop_count && spins->links[entering].before == leaving;
}

static int is_shared(const struct path *path, const struct spins *spins, const struct arc *arc)
{
    return leads_to(path, spins, arc[-1].point, arc->point) ||
           (path->instance->metric.symmetric && leads_to(path, spins, arc->point, arc[-1].point));
}

int path_shared_gain(const struct path *path, const struct spins *spins)
{
    int gain = 0;
    for (int at = path->changed_from; at <= path->changed_to; at++)
        gain += is_shared(path, spins, &path->order[at]) - is_shared(path, spins, &path->kept[at]);
    return gain;
}
