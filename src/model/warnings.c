/* Misplaced stops. The middle of the problem is a median and its radius a quantile, so that the
 * strays themselves move neither. */
#include "model/warnings.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "model/leg.h"

/* The radius holds this share of the places, and a stray lies this many radii out. */
#define RADIUS_QUANTILE 0.9
#define STRAY_RADII 10
/* Depots may be far off, and a stop that is not much farther is no surprise. */
#define STRAY_DEPOT_DISTANCES 3
/* Nor is one in the next town. */
#define STRAY_MIN_METRES 100e3

struct survey {
    const struct problem *problem;
    const struct place **places; /* those with a location */
    double *values;              /* scratch, one for each of them */
    int count;
    struct place middle;
};

static bool at_null_island(const struct problem *problem, const struct place *place)
{
    return problem->geographic && place->location.known && place->location.x == 0 &&
           place->location.y == 0;
}

static bool is_located(const struct problem *problem, const struct place *place)
{
    return place->location.known && !at_null_island(problem, place);
}

static int ascending(const void *left, const void *right)
{
    double a = *(const double *)left;
    double b = *(const double *)right;
    return (a > b) - (a < b);
}

static double quantile(struct survey *survey, double share)
{
    qsort(survey->values, (size_t)survey->count, sizeof *survey->values, ascending);
    return survey->values[(int)(share * (survey->count - 1))];
}

/* Places astride the 180th meridian need no care: the median is the longitude of one of them. */
static void find_middle(struct survey *survey)
{
    for (int i = 0; i < survey->count; i++)
        survey->values[i] = survey->places[i]->location.x;
    survey->middle.location.x = quantile(survey, 0.5);
    for (int i = 0; i < survey->count; i++)
        survey->values[i] = survey->places[i]->location.y;
    survey->middle.location.y = quantile(survey, 0.5);
}

static double from_middle(const struct survey *survey, const struct place *place)
{
    struct travel straight = {
        .type = survey->problem->geographic ? TRAVEL_HAVERSINE : TRAVEL_EUCLIDEAN,
        .speed = 1,
        .detour_factor = 1,
    };
    return leg_between(&straight, &survey->middle, place).distance;
}

/* How far from the middle a stop may be; INFINITY if there is nothing to go by. */
static double stray_distance(struct survey *survey)
{
    const struct problem *problem = survey->problem;
    if (survey->count < 3)
        return INFINITY;
    find_middle(survey);
    for (int i = 0; i < survey->count; i++)
        survey->values[i] = from_middle(survey, survey->places[i]);
    double limit = STRAY_RADII * quantile(survey, RADIUS_QUANTILE);
    for (int i = 0; i < problem->depot_count; i++)
        if (is_located(problem, &problem->depots[i]))
            limit = fmax(limit, STRAY_DEPOT_DISTANCES * from_middle(survey, &problem->depots[i]));
    if (problem->geographic)
        return fmax(limit, STRAY_MIN_METRES);
    return limit > 0 ? limit : INFINITY;
}

static void look_at(const struct survey *survey, const char *noun, int index,
                    const struct place *place, double limit, struct faults *warnings)
{
    bool zero = at_null_island(survey->problem, place);
    if (!zero && (!place->location.known || isinf(limit) || from_middle(survey, place) <= limit))
        return;
    char pointer[64];
    snprintf(pointer, sizeof pointer, "/%ss/%d/location", noun, index);
    if (zero)
        faults_add(warnings, FAULT_NONE, pointer,
                   "The %s \"%s\" is at latitude 0, longitude 0, in the Atlantic Ocean. Was its "
                   "address not found?",
                   noun, place->id.text);
    else if (survey->problem->geographic)
        faults_add(warnings, FAULT_NONE, pointer,
                   "The %s \"%s\" is %.0f km from the middle of the others. Check its lat and lon.",
                   noun, place->id.text, from_middle(survey, place) / 1000);
    else
        faults_add(warnings, FAULT_NONE, pointer,
                   "The %s \"%s\" is very far (%g) from the middle of the others. Check its x and "
                   "y.",
                   noun, place->id.text, from_middle(survey, place));
}

static void run_survey(struct survey *survey, struct faults *warnings)
{
    const struct problem *problem = survey->problem;
    for (int i = 0; i < problem->depot_count; i++)
        if (is_located(problem, &problem->depots[i]))
            survey->places[survey->count++] = &problem->depots[i];
    for (int i = 0; i < problem->stop_count; i++)
        if (is_located(problem, &problem->stops[i].place))
            survey->places[survey->count++] = &problem->stops[i].place;

    double limit = stray_distance(survey);
    for (int i = 0; i < problem->depot_count; i++)
        look_at(survey, "depot", i, &problem->depots[i], limit, warnings);
    for (int i = 0; i < problem->stop_count; i++)
        look_at(survey, "stop", i, &problem->stops[i].place, limit, warnings);
}

bool warnings_find(const struct problem *problem, struct faults *warnings)
{
    for (int i = 0; problem->notes && i < problem->notes->count && warnings->count < FAULTS_MAX;
         i++)
        warnings->list[warnings->count++] = problem->notes->list[i];
    size_t room = (size_t)problem->depot_count + (size_t)problem->stop_count + 1;
    struct survey survey = {
        .problem = problem,
        .places = calloc(room, sizeof(const struct place *)),
        .values = calloc(room, sizeof *survey.values),
    };
    bool enough_memory = survey.places && survey.values;
    if (enough_memory)
        run_survey(&survey, warnings);
    free(survey.places);
    free(survey.values);
    return enough_memory;
}
