/* The kinds of EDGE_WEIGHT_TYPE, as TSPLIB (Reinelt, 1991) defines them. */
#ifndef QVRP_FORMATS_VRPLIB_TSPLIB_H
#define QVRP_FORMATS_VRPLIB_TSPLIB_H

#include "model/problem.h"

enum weight_type {
    WEIGHT_EUC_2D,
    WEIGHT_EXACT_2D,
    WEIGHT_EXPLICIT,
    WEIGHT_CEIL_2D, /* this and the rest are in the order of enum tsplib_formula */
    WEIGHT_MAN_2D,
    WEIGHT_ATT,
    WEIGHT_GEO,
    WEIGHT_TYPE_COUNT,
};

extern const char *const weight_type_names[WEIGHT_TYPE_COUNT];

/* GEO's degrees.minutes as degrees. */
double tsplib_degrees(double value);

#endif
