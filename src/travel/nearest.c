#include "travel/nearest.h"

/* The best so far, in order. */
struct shortlist {
    const struct point *point;
    int centre; /* the node at that point, or -1 */
    int wanted;
    int count;
    int *nodes;
    double distances[NEAREST_MAX];
};

static bool has_room_for(const struct shortlist *list, double distance)
{
    return list->count < list->wanted || distance < list->distances[list->count - 1];
}

static void offer(struct shortlist *list, int node, double distance)
{
    if (!has_room_for(list, distance) || node == list->centre)
        return;
    int at = list->count < list->wanted ? list->count++ : list->count - 1;
    for (; at > 0 && list->distances[at - 1] > distance; at--) {
        list->distances[at] = list->distances[at - 1];
        list->nodes[at] = list->nodes[at - 1];
    }
    list->distances[at] = distance;
    list->nodes[at] = node;
}

static double squared_distance(const struct point *a, const struct point *b)
{
    double dx = a->axis[0] - b->axis[0];
    double dy = a->axis[1] - b->axis[1];
    double dz = a->axis[2] - b->axis[2];
    return dx * dx + dy * dy + dz * dz;
}

// NOLINTNEXTLINE(misc-no-recursion): the depth is the logarithm of the count
static void search(const struct kd_item *tree, int first, int end, struct shortlist *list)
{
    const struct point *centre = list->point;
    if (end - first <= KD_LEAF_SIZE) {
        for (int node = first; node < end; node++)
            offer(list, node, squared_distance(centre, &tree[node].point));
        return;
    }
    int middle = first + (end - first) / 2;
    int axis = tree[middle].axis;
    double beyond = centre->axis[axis] - tree[middle].point.axis[axis];
    /* On a tie, go to the centre's own side: points at one address then get different lists. */
    bool left = beyond < 0 || (beyond == 0 && list->centre < middle);
    search(tree, left ? first : middle + 1, left ? middle : end, list);
    if (!has_room_for(list, beyond * beyond))
        return;
    offer(list, middle, squared_distance(centre, &tree[middle].point));
    search(tree, left ? middle + 1 : first, left ? end : middle, list);
}

void nearest_in_tree(const struct kd_item *tree, int count, int node, int wanted, int *nearest)
{
    struct shortlist list = {.point = &tree[node].point, .centre = node, .wanted = wanted};
    list.nodes = nearest;
    if (wanted > 0)
        search(tree, 0, count, &list);
}

int nearest_to_point(const struct kd_item *tree, int count, const struct point *point)
{
    int nearest = 0;
    struct shortlist list; /* clearing its distances would take longer than the search */
    list.point = point;
    list.centre = -1;
    list.wanted = 1;
    list.count = 0;
    list.nodes = &nearest;
    search(tree, 0, count, &list);
    return nearest;
}

void nearest_in_matrix(const struct metric *metric, const int *nodes, int count, int node,
                       int wanted, int *nearest)
{
    struct shortlist list = {.centre = node, .wanted = wanted};
    list.nodes = nearest;
    for (int step = 1; wanted > 0 && step < count; step++) {
        int other = node + step < count ? node + step : node + step - count;
        offer(&list, other, metric_distance(metric, nodes[node], nodes[other]));
    }
}
