#include "solver/paper/operators.h"

#define MAX_DRAWS 32

/* Inlining turns each operator's lengths, and the way to find a distance, into constants. */
#define INLINE static inline __attribute__((always_inline))

struct ruler {
    const struct metric *metric;
    double (*measure)(const struct metric *metric, int from, int to);
};

INLINE double distance(struct ruler ruler, int from, int to)
{
    return ruler.measure(ruler.metric, from, to);
}

/* One random number serves a whole draw: two places of 24 bits, and two lengths of 8. */
static inline int place_from(uint64_t bits, int count)
{
    return (int)((bits & 0xFFFFFF) * (unsigned)count >> 24);
}

/* What it adds to put the `count` stops after `from` in the place of the `cut` stops after `to`. */
INLINE double replacing(struct ruler ruler, const struct link *to, int cut, const struct link *from,
                        int count)
{
    int after = to[cut + 1].node;
    double joined = distance(ruler, to->node, count > 0 ? from[1].node : after);
    if (count > 0)
        joined += distance(ruler, from[count].node, after);
    return joined - (cut > 0 ? to->leg + to[cut].leg : to->leg);
}

INLINE bool draw_trade(struct change *change, enum operator_kind kind, const struct tour *tour,
                       struct ruler ruler, struct random *random)
{
    const struct link *links = tour->links;
    const struct string_lengths *lengths = traded_strings[kind];
    for (int draws = 0; draws < MAX_DRAWS; draws++) {
        uint64_t bits = random_bits(random);
        struct string a = {.gap = place_from(bits, tour->gap_count)};
        struct string b = {.gap = place_from(bits >> 24, tour->gap_count)};
        const struct link *u = &links[a.gap];
        const struct link *v = &links[b.gap];
        a.count = string_length(lengths[0], (int)(bits >> 48 & 255), u->ahead);
        b.count = string_length(lengths[1], (int)(bits >> 56), v->ahead);
        int64_t moved = (u[a.count].carried - u->carried) - (v[b.count].carried - v->carried);
        /* Each is below 0 if the draw fails, so that one branch judges them all. */
        int64_t fits = (v->spare - moved) | (u->spare + moved);
        int apart = (u->route ^ v->route) - 1;
        int effect = kind == OPERATOR_TWO_OPT_STAR
                         ? (a.count + b.count - 1) | (u->behind + v->behind - 1)
                         : (a.count - 1) | (b.count - (lengths[1].longest > 0));
        if ((fits | apart | effect) >= 0) {
            change->a = a;
            change->b = b;
            change->potential =
                replacing(ruler, u, a.count, v, b.count) + replacing(ruler, v, b.count, u, a.count);
            return true;
        }
    }
    return false;
}

/* Two edges of one route that do not touch. */
INLINE bool draw_two_opt(struct change *change, const struct tour *tour, struct ruler ruler,
                         struct random *random)
{
    const struct link *links = tour->links;
    for (int draws = 0; draws < MAX_DRAWS; draws++) {
        uint64_t bits = random_bits(random);
        int i = place_from(bits, tour->gap_count);
        int j = i - links[i].behind + place_from(bits >> 24, links[i].behind + links[i].ahead + 1);
        int first = i < j ? i : j;
        change->a = (struct string){first, i + j - 2 * first};
        if (change->a.count < 2)
            continue;
        change->potential = distance(ruler, links[i].node, links[j].node) +
                            distance(ruler, links[i + 1].node, links[j + 1].node) - links[i].leg -
                            links[j].leg;
        return true;
    }
    return false;
}

/* A shuffle with a single cycle (Sattolo's), which leaves no stop where it was. */
INLINE void scramble(struct change *change, const struct link *link, struct ruler ruler,
                     uint64_t bits)
{
    int count = change->a.count;
    for (int i = 0; i < count; i++, bits >>= 8) {
        int other = (int)((bits & 255) * (uint64_t)i >> 8);
        change->order[i] = link[i + 1].node;
        change->order[i] = change->order[other];
        change->order[other] = link[i + 1].node;
    }
    int previous = link->node;
    double potential = 0;
    for (int i = 0; i < count; previous = change->order[i++])
        potential += distance(ruler, previous, change->order[i]) - link[i].leg;
    change->potential =
        potential + distance(ruler, previous, link[count + 1].node) - link[count].leg;
}

INLINE bool draw_scramble(struct change *change, const struct tour *tour, struct ruler ruler,
                          struct random *random)
{
    for (int draws = 0; draws < MAX_DRAWS; draws++) {
        uint64_t bits = random_bits(random);
        int gap = place_from(bits, tour->gap_count);
        int count = string_length((struct string_lengths){2, LONGEST_SCRAMBLED}, (int)(bits >> 56),
                                  tour->links[gap].ahead);
        if (count < 2)
            continue;
        change->a = (struct string){gap, count};
        scramble(change, &tour->links[gap], ruler, random_bits(random));
        return true;
    }
    return false;
}

INLINE bool draw(struct change *change, enum operator_kind kind, const struct tour *tour,
                 struct ruler ruler, struct random *random)
{
    change->kind = kind;
    switch (kind) {
    case OPERATOR_INSERT:
        return draw_trade(change, OPERATOR_INSERT, tour, ruler, random);
    case OPERATOR_SWAP:
        return draw_trade(change, OPERATOR_SWAP, tour, ruler, random);
    case OPERATOR_CROSS:
        return draw_trade(change, OPERATOR_CROSS, tour, ruler, random);
    case OPERATOR_STRING_INSERT:
        return draw_trade(change, OPERATOR_STRING_INSERT, tour, ruler, random);
    case OPERATOR_TWO_OPT_STAR:
        return draw_trade(change, OPERATOR_TWO_OPT_STAR, tour, ruler, random);
    case OPERATOR_TWO_OPT:
        return draw_two_opt(change, tour, ruler, random);
    default:
        return draw_scramble(change, tour, ruler, random);
    }
}

static __attribute__((noinline)) bool
draw_untabulated(struct change *change, enum operator_kind kind, const struct tour *tour,
                 const struct metric *metric, struct random *random)
{
    return draw(change, kind, tour, (struct ruler){metric, metric_distance}, random);
}

bool change_draw(struct change *change, enum operator_kind kind, const struct tour *tour,
                 const struct instance *instance, struct random *random)
{
    const struct metric *metric = &instance->metric;
    if (!metric->table)
        return draw_untabulated(change, kind, tour, metric, random);
    struct random in_register = *random;
    bool found = draw(change, kind, tour, (struct ruler){metric, metric_lookup}, &in_register);
    *random = in_register;
    return found;
}

/* The two edges that would hold `string` in the place of `hole`. */
static void joints(const struct link *links, struct string hole, struct string string,
                   struct edge edges[2])
{
    int after = links[hole.gap + hole.count + 1].node;
    edges[0] =
        (struct edge){links[hole.gap].node, string.count > 0 ? links[string.gap + 1].node : after};
    edges[1] =
        (struct edge){string.count > 0 ? links[string.gap + string.count].node : after, after};
}

void change_list_edges(const struct change *change, const struct tour *tour, struct edges *removed,
                       struct edges *added)
{
    const struct link *link = &tour->links[change->a.gap];
    int count = change->a.count;
    if (change->kind == OPERATOR_TWO_OPT) {
        removed->count = added->count = 2;
        joints(tour->links, change->a, change->a, removed->list);
        added->list[0] = (struct edge){link->node, link[count].node};
        added->list[1] = (struct edge){link[1].node, link[count + 1].node};
    } else if (change->kind == OPERATOR_SCRAMBLE) {
        removed->count = added->count = count + 1;
        for (int i = 0; i <= count; i++) {
            removed->list[i] = (struct edge){link[i].node, link[i + 1].node};
            added->list[i] = (struct edge){i > 0 ? change->order[i - 1] : link->node,
                                           i < count ? change->order[i] : link[count + 1].node};
        }
    } else {
        removed->count = added->count = 4;
        joints(tour->links, change->a, change->a, removed->list);
        joints(tour->links, change->b, change->b, removed->list + 2);
        joints(tour->links, change->a, change->b, added->list);
        joints(tour->links, change->b, change->a, added->list + 2);
    }
}

static int *copy_nodes(int *nodes, const struct link *links, int after, int last)
{
    for (int at = after + 1; at <= last; at++)
        *nodes++ = links[at].node;
    return nodes;
}

void change_apply(const struct change *change, struct tour *tour, const struct instance *instance,
                  int *scratch)
{
    struct link *links = tour->links;
    struct string a = change->a;
    struct string b = a;
    if (change->kind == OPERATOR_TWO_OPT) {
        for (int i = 0; i < a.count; i++)
            scratch[i] = links[a.gap + a.count - i].node;
    } else if (change->kind == OPERATOR_SCRAMBLE) {
        for (int i = 0; i < a.count; i++)
            scratch[i] = change->order[i];
    } else {
        *(change->b.gap < a.gap ? &a : &b) = change->b;
        int *end = copy_nodes(scratch, links, b.gap, b.gap + b.count);
        end = copy_nodes(end, links, a.gap + a.count, b.gap);
        copy_nodes(end, links, a.gap, a.gap + a.count);
    }
    for (int at = a.gap + 1; at <= b.gap + b.count; at++)
        links[at].node = (uint16_t)*scratch++;
    tour_index(tour, instance, a.gap - links[a.gap].behind, b.gap + links[b.gap].ahead + 1);
    tour->cost += change->potential;
}
