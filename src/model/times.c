#include "model/times.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

/* Legs of absurd length could take a route past what a date can say. */
#define SECONDS_MAX 1e11

struct time_words time_in_full(const struct problem *problem, double time)
{
    struct time_words words;
    int64_t milliseconds = llround(1000 * fmin(time, SECONDS_MAX));
    int64_t seconds = milliseconds / 1000;
    if (problem->time_form == TIME_CLOCK) {
        snprintf(words.text, sizeof words.text, "%02" PRId64 ":%02d:%02d", seconds / 3600,
                 (int)(seconds / 60 % 60), (int)(seconds % 60));
        return words;
    }
    struct tm local;
    time_t shifted = problem->time_origin + problem->time_offset + seconds;
    size_t used =
        strftime(words.text, sizeof words.text, "%Y-%m-%dT%H:%M:%S", gmtime_r(&shifted, &local));
    if (milliseconds % 1000 > 0)
        used += (size_t)snprintf(words.text + used, sizeof words.text - used, ".%03d",
                                 (int)(milliseconds % 1000));
    int minutes = abs(problem->time_offset) / 60;
    if (minutes == 0)
        snprintf(words.text + used, sizeof words.text - used, "Z");
    else
        snprintf(words.text + used, sizeof words.text - used, "%c%02d:%02d",
                 problem->time_offset < 0 ? '-' : '+', minutes / 60, minutes % 60);
    return words;
}

struct time_words time_in_words(const struct problem *problem, double time)
{
    if (problem->time_form != TIME_NUMBER)
        return time_in_full(problem, round(time));
    struct time_words words;
    snprintf(words.text, sizeof words.text, "%.12g", time);
    return words;
}
