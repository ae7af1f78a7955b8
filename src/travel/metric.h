/* Quick distances between numbered nodes. It agrees with model/leg.h, which defines them. */
#ifndef QVRP_TRAVEL_METRIC_H
#define QVRP_TRAVEL_METRIC_H

#include <math.h>
#include <stddef.h>

#include "model/problem.h"

/* A table of all pairs is only worth its memory and its set-up up to this many nodes. */
#define METRIC_TABLE_MAX 1200

/* On the plane z is 0. On the globe these are points of the unit sphere, so that a straight line
 * ranks neighbours rightly across the date line and the poles. */
struct point {
    double axis[3];
};

struct metric {
    const struct travel *travel;
    int size;
    int nowhere; /* a node at no distance from any other, or -1 */
    bool planar; /* metric_on_plane gives every distance */
    bool symmetric;
    bool missing_roads;
    struct point *points;       /* without a matrix */
    int *rows;                  /* with one */
    struct location *locations; /* for TSPLIB's formulas */
    double pace;   /* time for a unit of distance; 0 if times have a matrix of their own */
    double *table; /* size × size, or NULL */
};

struct point point_of(const struct travel *travel, const struct location *location);

/* Node i is places[i]; the last may be NULL, for nowhere. `travel` must outlive the metric. False
 * without memory; metric_free is safe either way. */
bool metric_init(struct metric *metric, const struct travel *travel,
                 const struct place *const *places, int size);
void metric_free(struct metric *metric);

/* Builds the table, unless there are too many nodes. False without memory. */
bool metric_tabulate(struct metric *metric);

double metric_compute(const struct metric *metric, int from, int to);

/* The casts are floor() for what is not negative, without the call that plain x86-64 needs. */
static inline double metric_on_plane(const struct metric *metric, int from, int to)
{
    double dx = metric->points[from].axis[0] - metric->points[to].axis[0];
    double dy = metric->points[from].axis[1] - metric->points[to].axis[1];
    double distance = sqrt(dx * dx + dy * dy);
    if (metric->travel->rounding == ROUNDING_NEAREST) {
        double raised = distance + 0.5;
        return (double)(int64_t)raised;
    }
    if (metric->travel->rounding == ROUNDING_TRUNCATE1)
        return (double)(int64_t)(distance * 10) / 10;
    return distance;
}

/* Only if there is a table. */
static inline double metric_lookup(const struct metric *metric, int from, int to)
{
    return metric->table[(unsigned)from * (unsigned)metric->size + (unsigned)to];
}

/* INFINITY where there is no road. */
static inline double metric_distance(const struct metric *metric, int from, int to)
{
    if (metric->table)
        return metric_lookup(metric, from, to);
    if (metric->planar)
        return metric_on_plane(metric, from, to);
    return metric_compute(metric, from, to);
}

/* Of one of the travel's matrices. */
static inline double metric_cell(const struct metric *metric, const double *matrix, int from,
                                 int to)
{
    if (from == metric->nowhere || to == metric->nowhere || metric->rows[from] == metric->rows[to])
        return 0;
    return matrix[(size_t)metric->rows[from] * (size_t)metric->travel->size +
                  (size_t)metric->rows[to]];
}

/* The time for a leg whose distance is known and finite. */
static inline double metric_duration(const struct metric *metric, int from, int to, double distance)
{
    if (metric->pace > 0)
        return distance * metric->pace;
    return metric_cell(metric, metric->travel->durations, from, to);
}

#endif
