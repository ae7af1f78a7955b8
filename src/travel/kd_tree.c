#include "travel/kd_tree.h"

#include "base/random.h"

static int widest_axis(const struct kd_item *items, int count)
{
    struct point low = items[0].point;
    struct point high = low;
    for (int i = 1; i < count; i++)
        for (int axis = 0; axis < 3; axis++) {
            double value = items[i].point.axis[axis];
            low.axis[axis] = value < low.axis[axis] ? value : low.axis[axis];
            high.axis[axis] = value > high.axis[axis] ? value : high.axis[axis];
        }
    int widest = 0;
    for (int axis = 1; axis < 3; axis++)
        if (high.axis[axis] - low.axis[axis] > high.axis[widest] - low.axis[widest])
            widest = axis;
    return widest;
}

/* Hoare's selection. Equal values stop both scans, so piles of points at one address split well. */
static void select_middle(struct kd_item *items, int count, int axis)
{
    struct random random = random_from_seed((uint64_t)count, 0);
    int middle = count / 2;
    int first = 0;
    int last = count - 1;
    while (first < last) {
        double pivot = items[first + random_below(&random, last - first + 1)].point.axis[axis];
        int left = first;
        int right = last;
        while (left <= right) {
            while (items[left].point.axis[axis] < pivot)
                left++;
            while (items[right].point.axis[axis] > pivot)
                right--;
            if (left <= right) {
                struct kd_item item = items[left];
                items[left++] = items[right];
                items[right--] = item;
            }
        }
        if (right < middle)
            first = left;
        if (left > middle)
            last = right;
    }
}

// NOLINTNEXTLINE(misc-no-recursion): the depth is the logarithm of the count
void kd_tree_arrange(struct kd_item *items, int count)
{
    if (count <= KD_LEAF_SIZE)
        return;
    int axis = widest_axis(items, count);
    int middle = count / 2;
    select_middle(items, count, axis);
    items[middle].axis = axis;
    kd_tree_arrange(items, middle);
    kd_tree_arrange(items + middle + 1, count - middle - 1);
}
