/* Reading times in their three forms. One request keeps to one form. */
#ifndef QVRP_FORMATS_TEXT_TIMES_H
#define QVRP_FORMATS_TEXT_TIMES_H

#include "formats/text/text.h"
#include "model/problem.h"

/* What the times read so far have shown. Starts zeroed. */
struct time_reading {
    int count;
    enum time_form form;
    double earliest;
    int offset; /* of the earliest */
};

/* Reads a number, "HH:MM[:SS]" or RFC 3339, without quotes. Returns NULL, or what is wrong, as
 * number_read does. A date stays in Unix time until times_settle. */
const char *time_read(struct time_reading *reading, struct span text, double *time);

/* Gives the problem its form of time, and counts its dates from the midnight before the first. */
void times_settle(const struct time_reading *reading, struct problem *problem);

/* For settled dates. If `time` is below 0, counts them all from the midnight before it instead. */
void times_reach_back(struct problem *problem, double time);

#endif
