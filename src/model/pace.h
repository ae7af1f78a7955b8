/* A driver's way along legs and through pauses whose times are known. They drive whenever there is
 * road left, and otherwise wait; but they stop at the limit if a pause that counts is coming. */
#ifndef QVRP_MODEL_PACE_H
#define QVRP_MODEL_PACE_H

#include "model/visit.h"

struct pace {
    double rest;  /* the shortest pause that counts as one */
    double limit; /* of the driving between two */
    double time;
    double road;    /* what is left of the leg */
    double driven;  /* since the last such pause */
    double longest; /* the most that `driven` has grown to */
};

static inline void pace_drive(struct pace *pace, double span)
{
    pace->time += span;
    pace->road -= span;
    pace->driven += span;
    if (span > 0)
        pace->longest = fmax(pace->longest, pace->driven);
}

static inline void pace_stand(struct pace *pace, double until)
{
    if (!exceeds(pace->time + pace->rest, until))
        pace->driven = 0;
    pace->time = fmax(pace->time, until);
}

static inline void pace_pause(struct pace *pace, const struct pause *pause)
{
    double span = fmin(pace->road, fmax(0, pause->start - pace->time));
    if (!exceeds(pause->start + pace->rest, pause->end) &&
        exceeds(pace->driven + span, pace->limit))
        span = fmin(span, fmax(0, pace->limit - pace->driven));
    pace_drive(pace, span);
    pace_stand(pace, pause->start);
    double after = fmax(pace->time, pause->end);
    pace->time = pause->start;
    pace_stand(pace, pause->end);
    pace->time = after;
}

#endif
