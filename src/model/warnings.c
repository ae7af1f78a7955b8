/* Misplaced stops. The middle of the problem is a median and its radius a quantile, so that the
 * strays themselves move neither. */
#include "model/warnings.h"

#include <math.h>
#include <stdlib.h>

#include "model/idle_fields.h"
#include "model/rules/rule.h"

/* The radius holds this share of the places, and a stray lies this many radii out. */
#define RADIUS_QUANTILE 0.9
#define STRAY_RADII 10
/* Depots may be far off, and a stop that is not much farther is no surprise. */
#define STRAY_DEPOT_DISTANCES 3
/* Nor is one in the next town. */
#define STRAY_MIN_METRES 100e3

struct stray {
    const char *noun;
    struct entry entry;
    const struct place *place;
    double distance; /* from the middle; INFINITY at latitude 0, longitude 0 */
};

struct survey {
    const struct problem *problem;
    const struct place **places; /* those with a location */
    double *values;              /* scratch, one for each of them */
    int count;
    struct place middle;
    int *indices; /* of the stops, in their lists */
    struct faults *notes;
    struct stray *strays;
    int stray_count;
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

static void look_at(struct survey *survey, const char *noun, struct entry entry,
                    const struct place *place, double limit)
{
    if (at_null_island(survey->problem, place))
        survey->strays[survey->stray_count++] = (struct stray){noun, entry, place, INFINITY};
    else if (place->location.known && isfinite(limit) && from_middle(survey, place) > limit)
        survey->strays[survey->stray_count++] =
            (struct stray){noun, entry, place, from_middle(survey, place)};
}

static void warn_of(const struct problem *problem, const struct stray *stray,
                    struct faults *warnings)
{
    const char *noun = stray->noun;
    const struct place *place = stray->place;
    struct pointer location = entry_pointer(stray->entry, "/location");
    const char *pointer = location.text;
    if (isinf(stray->distance))
        faults_add(warnings, FAULT_NONE, pointer,
                   "The %s \"%s\" is at latitude 0, longitude 0, in the Atlantic Ocean. Was its "
                   "address not found?",
                   noun, place->id.text);
    else if (problem->geographic)
        faults_add(warnings, FAULT_NONE, pointer,
                   "The %s \"%s\" is %.0f km from the middle of the others. Check its lat and lon.",
                   noun, place->id.text, stray->distance / 1000);
    else
        faults_add(warnings, FAULT_NONE, pointer,
                   "The %s \"%s\" is very far (%g) from the middle of the others. Check its x and "
                   "y.",
                   noun, place->id.text, stray->distance);
}

static void find_strays(struct survey *survey)
{
    const struct problem *problem = survey->problem;
    for (int i = 0; i < problem->depot_count; i++)
        if (is_located(problem, &problem->depots[i]))
            survey->places[survey->count++] = &problem->depots[i];
    for (int i = 0; i < problem->stop_count; i++)
        if (is_located(problem, &problem->stops[i].place))
            survey->places[survey->count++] = &problem->stops[i].place;

    static const char *const nouns[] = {
        [ROLE_STOP] = "stop", [ROLE_PICKUP] = "pickup of", [ROLE_DELIVERY] = "delivery of"};
    double limit = stray_distance(survey);
    for (int i = 0; i < problem->depot_count; i++)
        look_at(survey, "depot", entry_of("depots", i), &problem->depots[i], limit);
    for (int i = 0; i < problem->stop_count; i++)
        look_at(survey, nouns[problem->stops[i].role],
                entry_of_stop(&problem->stops[i], survey->indices[i]), &problem->stops[i].place,
                limit);
}

static int furthest_first(const void *left, const void *right)
{
    const struct stray *a = left;
    const struct stray *b = right;
    return a->distance != b->distance ? ascending(&b->distance, &a->distance)
                                      : a->entry.index - b->entry.index;
}

static int least(int a, int b)
{
    return a < b ? a : b;
}

/* Where not all fit, the notes and the worst strays share the room, and the last counts the rest.
 */
static void list_warnings(struct survey *survey, struct faults *warnings)
{
    const struct faults *given = survey->notes;
    int notes = given->count;
    int strays = survey->stray_count;
    int total = notes + given->omitted + strays;
    if (total > FAULTS_MAX) {
        qsort(survey->strays, (size_t)strays, sizeof *survey->strays, furthest_first);
        notes = least(notes, FAULTS_MAX - 1 - least(strays, FAULTS_MAX / 2));
        strays = least(strays, FAULTS_MAX - 1 - notes);
    }
    for (int i = 0; i < notes; i++)
        faults_add(warnings, FAULT_NONE, given->list[i].pointer, "%s", given->list[i].detail);
    for (int i = 0; i < strays; i++)
        warn_of(survey->problem, &survey->strays[i], warnings);
    if (strays < survey->stray_count)
        faults_add(warnings, FAULT_NONE, NULL,
                   "There are %d more warnings, %d of them about places far from the others. The "
                   "worst of those are named above.",
                   total - notes - strays, survey->stray_count - strays);
    else if (total > FAULTS_MAX)
        faults_add(warnings, FAULT_NONE, NULL, "There are %d more warnings like these.",
                   total - notes - strays);
}

bool warnings_find(const struct problem *problem, struct faults *warnings)
{
    size_t room = (size_t)problem->depot_count + (size_t)problem->stop_count + 1;
    struct faults notes = problem->notes ? *problem->notes : (struct faults){0};
    struct survey survey = {
        .indices = problem_list_indices(problem),
        .notes = &notes,
        .problem = problem,
        .places = calloc(room, sizeof(const struct place *)),
        .values = calloc(room, sizeof *survey.values),
        .strays = calloc(room, sizeof *survey.strays),
    };
    bool enough_memory = survey.places && survey.values && survey.strays && survey.indices &&
                         idle_fields_find(problem, &notes);
    if (enough_memory) {
        find_strays(&survey);
        list_warnings(&survey, warnings);
    }
    free(survey.indices);
    free(survey.strays);
    free(survey.places);
    free(survey.values);
    return enough_memory;
}
