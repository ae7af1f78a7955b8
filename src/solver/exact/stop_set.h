/* Sets of the stops of a tiny problem, a bit for each. */
#ifndef QVRP_SOLVER_EXACT_STOP_SET_H
#define QVRP_SOLVER_EXACT_STOP_SET_H

typedef unsigned stop_set;

static inline stop_set set_of(int stop)
{
    return 1U << stop;
}

static inline stop_set set_of_all(int stop_count)
{
    return (1U << stop_count) - 1;
}

static inline int set_first(stop_set set)
{
    return __builtin_ctz(set);
}

static inline stop_set set_without_first(stop_set set)
{
    return set & (set - 1);
}

static inline int set_size(stop_set set)
{
    return __builtin_popcount(set);
}

#endif
