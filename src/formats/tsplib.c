#include "formats/tsplib.h"

#include <math.h>

/* Published costs depend on these very digits. */
#define TSPLIB_PI 3.141592
#define TSPLIB_RADIUS_KM 6378.388

const char *const weight_type_names[WEIGHT_TYPE_COUNT] = {
    "EUC_2D", "EXACT_2D", "EXPLICIT", "CEIL_2D", "MAN_2D", "ATT", "GEO"};

double tsplib_degrees(double value)
{
    return trunc(value) + 5 * (value - trunc(value)) / 3;
}

static double radians(double value)
{
    return TSPLIB_PI * tsplib_degrees(value) / 180;
}

/* x is the latitude. */
static double on_globe(struct location a, struct location b)
{
    double across = cos(radians(a.y) - radians(b.y));
    double cosine = ((1 + across) * cos(radians(a.x) - radians(b.x)) -
                     (1 - across) * cos(radians(a.x) + radians(b.x))) /
                    2;
    return floor(TSPLIB_RADIUS_KM * acos(fmax(-1, fmin(1, cosine))) + 1);
}

double tsplib_distance(enum weight_type type, struct location a, struct location b)
{
    double dx = a.x - b.x;
    double dy = a.y - b.y;
    if (type == WEIGHT_GEO)
        return on_globe(a, b);
    if (type == WEIGHT_MAN_2D)
        return floor(fabs(dx) + fabs(dy) + 0.5);
    return ceil(sqrt((dx * dx + dy * dy) / (type == WEIGHT_ATT ? 10 : 1)));
}
