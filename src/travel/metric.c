#include "travel/metric.h"

#include <stdlib.h>

#include "model/leg.h"

/* Rows and columns of a matrix are compared in squares that stay in the cache. */
#define TILE 32

struct point point_of(const struct travel *travel, const struct location *location)
{
    bool on_globe = travel->type == TRAVEL_HAVERSINE ||
                    (travel->type == TRAVEL_TSPLIB && travel->formula == TSPLIB_GEO);
    if (!on_globe)
        return (struct point){{location->x, location->y, 0}};
    double lon = location->x * (M_PI / 180);
    double lat = location->y * (M_PI / 180);
    return (struct point){{cos(lat) * cos(lon), cos(lat) * sin(lon), sin(lat)}};
}

static double on_sphere(const struct metric *metric, int from, int to)
{
    double squared = 0;
    for (int axis = 0; axis < 3; axis++) {
        double step = metric->points[from].axis[axis] - metric->points[to].axis[axis];
        squared += step * step;
    }
    double half_chord = sqrt(squared) / 2;
    double s = squared / 4;
    /* Up to 127 km, these terms of asin's series are exact to the last bit. */
    double half_angle = half_chord < 0.01
                            ? half_chord * (1 + s * (1.0 / 6 + s * (3.0 / 40 + s * (15.0 / 336))))
                            : asin(fmin(half_chord, 1));
    return 2 * EARTH_RADIUS_METRES * metric->travel->detour_factor * half_angle;
}

static double in_matrix(const struct metric *metric, int from, int to)
{
    const struct travel *travel = metric->travel;
    if (metric->rows[from] == metric->rows[to])
        return 0;
    size_t cell = (size_t)metric->rows[from] * (size_t)travel->size + (size_t)metric->rows[to];
    if (metric->missing_roads && travel->costs && isinf(travel->costs[cell]))
        return INFINITY;
    if (!travel->distances)
        return travel->durations[cell];
    if (metric->missing_roads && travel->durations && isinf(travel->durations[cell]))
        return INFINITY;
    return travel->distances[cell];
}

double metric_compute(const struct metric *metric, int from, int to)
{
    if (from == metric->nowhere || to == metric->nowhere)
        return 0;
    if (metric->travel->type == TRAVEL_MATRIX)
        return in_matrix(metric, from, to);
    if (metric->travel->type == TRAVEL_HAVERSINE)
        return on_sphere(metric, from, to);
    if (metric->travel->type == TRAVEL_TSPLIB)
        return tsplib_distance(metric->travel->formula, metric->locations[from],
                               metric->locations[to]);
    return metric_on_plane(metric, from, to);
}

static bool has_missing_road(const double *matrix, size_t size)
{
    for (size_t row = 0; matrix && row < size; row++)
        for (size_t column = 0; column < size; column++)
            if (isinf(matrix[row * size + column]) && row != column)
                return true;
    return false;
}

static bool is_symmetric(const double *matrix, size_t size)
{
    for (size_t left = 0; matrix && left < size; left += TILE)
        for (size_t row = left + 1; row < size; row++)
            for (size_t column = left; column < left + TILE && column < row; column++)
                if (matrix[row * size + column] != matrix[column * size + row])
                    return false;
    return true;
}

static bool init_matrix(struct metric *metric, const struct place *const *places)
{
    const struct travel *travel = metric->travel;
    size_t size = (size_t)travel->size;
    metric->rows = malloc((size_t)metric->size * sizeof *metric->rows);
    if (!metric->rows)
        return false;
    for (int node = 0; node < metric->size; node++)
        metric->rows[node] = places[node] ? places[node]->row : 0;
    metric->missing_roads = has_missing_road(travel->distances, size) ||
                            has_missing_road(travel->durations, size) ||
                            has_missing_road(travel->costs, size);
    /* Durations only bear on distances by closing roads. */
    bool durations_count = !travel->distances || metric->missing_roads;
    metric->symmetric = is_symmetric(travel->distances, size) &&
                        is_symmetric(travel->costs, size) &&
                        (!durations_count || is_symmetric(travel->durations, size));
    return true;
}

static double pace_of(const struct travel *travel)
{
    if (travel->type == TRAVEL_MATRIX)
        return travel->distances && travel->durations ? 0 : 1;
    return (travel->type == TRAVEL_HAVERSINE ? 3.6 : 1) / travel->speed;
}

bool metric_init(struct metric *metric, const struct travel *travel,
                 const struct place *const *places, int size)
{
    *metric = (struct metric){
        .travel = travel,
        .size = size,
        .nowhere = places[size - 1] ? -1 : size - 1,
        .planar = travel->type == TRAVEL_EUCLIDEAN && places[size - 1],
        .symmetric = true,
        .pace = pace_of(travel),
    };
    if (travel->type == TRAVEL_MATRIX)
        return init_matrix(metric, places);
    metric->points = calloc((size_t)size, sizeof *metric->points);
    bool by_formula = travel->type == TRAVEL_TSPLIB;
    metric->locations = by_formula ? malloc((size_t)size * sizeof *metric->locations) : NULL;
    if (!metric->points || (by_formula && !metric->locations))
        return false;
    for (int node = 0; node < size && places[node]; node++) {
        metric->points[node] = point_of(travel, &places[node]->location);
        if (by_formula)
            metric->locations[node] = places[node]->location;
    }
    return true;
}

bool metric_tabulate(struct metric *metric)
{
    if (metric->size > METRIC_TABLE_MAX)
        return true;
    double *cell = malloc((size_t)metric->size * (size_t)metric->size * sizeof *cell);
    if (!cell)
        return false;
    metric->table = cell;
    for (int from = 0; from < metric->size; from++)
        for (int to = 0; to < metric->size; to++)
            *cell++ = metric_compute(metric, from, to);
    return true;
}

void metric_free(struct metric *metric)
{
    free(metric->points);
    free(metric->locations);
    free(metric->rows);
    free(metric->table);
}
