#include "solver/kopt/descent.h"

#include <stdlib.h>

/* So many points are shifted in the time that a link takes. */
#define SHIFTS_PER_LINK 32
#define POINTS_BETWEEN_CLOCKS 64

/* How many links are followed up after so many cuts. Deeper moves than 4-opt gain less than the
 * kicks that they would displace; but a directed path has only those of 3, 5 and 7 cuts. */
static const int breadths[2][KOPT_MAX] = {{0, 5, 3}, {0, 5, 3, 2, 2, 2}};

/* A way to go on with a chain: join its loose end to one position, and cut from there to another.
 */
struct link {
    int joined;
    int loose;
    int64_t gain;
};

bool descent_init(struct descent *descent, const struct instance *instance)
{
    size_t size = (size_t)instance->stop_count + 2;
    *descent = (struct descent){
        .waiting = calloc(size, sizeof *descent->waiting),
        .is_waiting = calloc(size, sizeof *descent->is_waiting),
    };
    return descent->waiting && descent->is_waiting && path_init(&descent->path, instance) &&
           candidates_init(&descent->candidates, instance);
}

void descent_free(struct descent *descent)
{
    path_free(&descent->path);
    candidates_free(&descent->candidates);
    free(descent->waiting);
    free(descent->is_waiting);
}

void descent_move(struct descent *descent, const struct kopt_move *move)
{
    for (int i = 0; i < 2 * move->k; i++) {
        int point = descent->path.order[move->ends[i]].point;
        if (!descent->is_waiting[point])
            descent->waiting[descent->waiting_count++] = point;
        descent->is_waiting[point] = true;
    }
    descent->work += move->k + path_apply(&descent->path, move) / SHIFTS_PER_LINK;
}

static int leg_between(const struct path *path, int position, int other)
{
    return path->order[position > other ? position : other].cost;
}

static bool is_cut(const struct kopt_move *chain, int k, int position, int other)
{
    bool found = false;
    for (int i = 0; i < 2 * k; i += 2)
        found |= chain->ends[i] + chain->ends[i + 1] == position + other;
    return found;
}

/* Makes the link the chain's last, after k cuts, and joins its loose end to the first. */
static void close_with(struct kopt_move *chain, int k, struct link link)
{
    int end = 2 * k;
    chain->k = k + 1;
    chain->ends[end] = link.joined;
    chain->ends[end + 1] = link.loose;
    chain->mates[end - 1] = end;
    chain->mates[end] = end - 1;
    chain->mates[end + 1] = 0;
    chain->mates[0] = end + 1;
}

/* The ways to go on after k cuts, the best first. In a directed path the loose end is always the
 * start of the leg that was cut, which turns no piece around. */
static int list_links(struct descent *descent, const struct kopt_move *chain, int k, int64_t gain,
                      struct link *links)
{
    const struct path *path = &descent->path;
    int loose = chain->ends[2 * k - 1];
    const struct candidate_list *list =
        candidates_of(&descent->candidates, path, path->order[loose].point);
    int count = 0;
    for (int i = 0; i < list->count && list->arcs[i].cost < gain; i++) {
        int joined = path->position[list->arcs[i].point];
        if (joined == loose + 1 || (joined == loose - 1 && !path->directed))
            continue;
        for (int next = joined - 1; next <= (path->directed ? joined : joined + 1); next += 2) {
            if (next < 0 || next > path->last || is_cut(chain, k, joined, next))
                continue;
            struct link link = {joined, next,
                                gain - list->arcs[i].cost + leg_between(path, joined, next)};
            int at = count++;
            for (; at > 0 && links[at - 1].gain < link.gain; at--)
                links[at] = links[at - 1];
            links[at] = link;
        }
    }
    descent->work += 1 + count;
    return count;
}

/* Whether the chain, which has k cuts and this gain, can be made a move that gains. */
// NOLINTNEXTLINE(misc-no-recursion): no deeper than KOPT_MAX
static bool extend(struct descent *descent, struct kopt_move *chain, int k, int64_t gain)
{
    const struct path *path = &descent->path;
    struct link links[2 * CANDIDATES_MAX];
    int count = list_links(descent, chain, k, gain, links);
    int first = path->order[chain->ends[0]].point;
    for (int i = 0; i < count; i++) {
        if (path_cost(path, path->order[links[i].loose].point, first) >= links[i].gain)
            continue;
        close_with(chain, k, links[i]);
        if (kopt_move_is_valid(chain))
            return true;
    }
    for (int i = 0; i < count && i < breadths[path->directed][k]; i++) {
        close_with(chain, k, links[i]);
        if (extend(descent, chain, k + 1, links[i].gain))
            return true;
    }
    return false;
}

static void improve(struct descent *descent, int point, bool only_new_legs)
{
    const struct path *path = &descent->path;
    int loose = path->position[point];
    for (int first = loose + 1; first >= (path->directed ? loose : loose - 1); first -= 2) {
        if (first < 0 || first > path->last ||
            (only_new_legs && path_had_leg(path, point, path->order[first].point)))
            continue;
        struct kopt_move chain;
        chain.ends[0] = first;
        chain.ends[1] = loose;
        if (extend(descent, &chain, 1, leg_between(path, first, loose))) {
            descent_move(descent, &chain);
            return;
        }
    }
}

void descent_begin_at(struct descent *descent, int point)
{
    improve(descent, point, false);
}

void descent_finish(struct descent *descent, const struct run *run, int most_points)
{
    bool must_end = false;
    for (int looked = 1; descent->waiting_count > 0; looked++) {
        int point = descent->waiting[--descent->waiting_count];
        descent->is_waiting[point] = false;
        must_end = must_end || looked > most_points ||
                   (looked % POINTS_BETWEEN_CLOCKS == 0 && run_must_end(run));
        if (!must_end)
            improve(descent, point, true);
    }
}
