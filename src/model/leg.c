#include "model/leg.h"

#include <assert.h>
#include <math.h>
#include <stddef.h>

#define RADIANS_PER_DEGREE (M_PI / 180)
#define KMH_PER_METRE_A_SECOND 3.6
/* Published costs depend on these very digits. */
#define TSPLIB_PI 3.141592
#define TSPLIB_RADIUS_KM 6378.388

static struct leg on_plane(const struct travel *travel, struct location from, struct location to)
{
    double dx = to.x - from.x;
    double dy = to.y - from.y;
    double distance = sqrt(dx * dx + dy * dy);
    if (travel->rounding == ROUNDING_NEAREST)
        distance = floor(distance + 0.5);
    else if (travel->rounding == ROUNDING_TRUNCATE1)
        distance = floor(distance * 10) / 10;
    return (struct leg){distance, distance / travel->speed};
}

static double haversine(double degrees)
{
    double half_chord = sin(degrees * RADIANS_PER_DEGREE / 2);
    return half_chord * half_chord;
}

static struct leg on_sphere(const struct travel *travel, struct location from, struct location to)
{
    double narrowing = cos(from.y * RADIANS_PER_DEGREE) * cos(to.y * RADIANS_PER_DEGREE);
    double h = haversine(to.y - from.y) + narrowing * haversine(to.x - from.x);
    /* Between antipodes, rounding can lift h past 1. */
    double distance = 2 * EARTH_RADIUS_METRES * asin(sqrt(fmin(h, 1))) * travel->detour_factor;
    return (struct leg){distance, distance / (travel->speed / KMH_PER_METRE_A_SECOND)};
}

static double tsplib_radians(double degrees)
{
    return TSPLIB_PI * degrees / 180;
}

double tsplib_distance(enum tsplib_formula formula, struct location from, struct location to)
{
    double dx = from.x - to.x;
    double dy = from.y - to.y;
    if (formula == TSPLIB_MAN_2D)
        return floor(fabs(dx) + fabs(dy) + 0.5);
    if (formula != TSPLIB_GEO)
        return ceil(sqrt((dx * dx + dy * dy) / (formula == TSPLIB_ATT ? 10 : 1)));
    double across = cos(tsplib_radians(from.x) - tsplib_radians(to.x));
    double cosine = ((1 + across) * cos(tsplib_radians(from.y) - tsplib_radians(to.y)) -
                     (1 - across) * cos(tsplib_radians(from.y) + tsplib_radians(to.y))) /
                    2;
    return floor(TSPLIB_RADIUS_KM * acos(fmax(-1, fmin(1, cosine))) + 1);
}

static struct leg in_matrix(const struct travel *travel, int from, int to)
{
    if (from == to)
        return (struct leg){0, 0};
    size_t cell = (size_t)from * (size_t)travel->size + (size_t)to;
    const double *distances = travel->distances ? travel->distances : travel->durations;
    const double *durations = travel->durations ? travel->durations : travel->distances;
    assert(distances && durations);
    if (isinf(distances[cell]) || isinf(durations[cell]) ||
        (travel->costs && isinf(travel->costs[cell])))
        return (struct leg){INFINITY, INFINITY};
    return (struct leg){distances[cell], durations[cell]};
}

struct leg leg_between(const struct travel *travel, const struct place *from,
                       const struct place *to)
{
    if (travel->type == TRAVEL_MATRIX)
        return in_matrix(travel, from->row, to->row);
    if (travel->type == TRAVEL_OSRM)
        return (struct leg){0, 0};
    if (travel->type == TRAVEL_HAVERSINE)
        return on_sphere(travel, from->location, to->location);
    if (travel->type == TRAVEL_TSPLIB) {
        double distance = tsplib_distance(travel->formula, from->location, to->location);
        return (struct leg){distance, distance};
    }
    return on_plane(travel, from->location, to->location);
}
