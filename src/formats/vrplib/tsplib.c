#include "formats/vrplib/tsplib.h"

#include <math.h>

const char *const weight_type_names[WEIGHT_TYPE_COUNT] = {
    "EUC_2D", "EXACT_2D", "EXPLICIT", "CEIL_2D", "MAN_2D", "ATT", "GEO"};

double tsplib_degrees(double value)
{
    return trunc(value) + 5 * (value - trunc(value)) / 3;
}
