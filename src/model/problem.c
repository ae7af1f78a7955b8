#include "model/problem.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const struct vehicle vehicle_defaults = {
    .count = 1,
    .shift = {0, INFINITY},
    .max_duration = INFINITY,
    .max_distance = INFINITY,
    .max_stops = COUNT_UNLIMITED,
    .cost_per_distance = 1,
};

struct problem *problem_new(int depot_count, int vehicle_count, int stop_count)
{
    struct problem *problem = calloc(1, sizeof *problem);
    if (!problem)
        return NULL;
    /* One to spare, since calloc may answer an empty list with NULL. */
    problem->depots = calloc((size_t)depot_count + 1, sizeof *problem->depots);
    problem->vehicles = calloc((size_t)vehicle_count + 1, sizeof *problem->vehicles);
    problem->stops = calloc((size_t)stop_count + 1, sizeof *problem->stops);
    if (!problem->depots || !problem->vehicles || !problem->stops) {
        problem_free(problem);
        return NULL;
    }
    problem->dimensions = 1;
    problem->depot_count = depot_count;
    problem->vehicle_count = vehicle_count;
    problem->stop_count = stop_count;
    problem->travel = (struct travel){.type = TRAVEL_EUCLIDEAN, .speed = 1, .detour_factor = 1};
    for (int i = 0; i < depot_count; i++)
        problem->depots[i].row = i;
    for (int i = 0; i < vehicle_count; i++)
        problem->vehicles[i] = vehicle_defaults;
    for (int i = 0; i < stop_count; i++)
        problem->stops[i].place.row = depot_count + i;
    return problem;
}

void problem_drop_matrices(struct problem *problem)
{
    free(problem->travel.distances);
    free(problem->travel.durations);
    problem->travel.distances = problem->travel.durations = NULL;
}

void problem_free(struct problem *problem)
{
    if (!problem)
        return;
    for (int i = 0; i < problem->depot_count; i++)
        free(problem->depots[i].id.text);
    for (int i = 0; i < problem->vehicle_count; i++) {
        free(problem->vehicles[i].id.text);
        free(problem->vehicles[i].metadata);
        skills_free(&problem->vehicles[i].skills);
    }
    for (int i = 0; i < problem->stop_count; i++) {
        free(problem->stops[i].place.id.text);
        free(problem->stops[i].metadata);
        free(problem->stops[i].windows);
        skills_free(&problem->stops[i].skills);
    }
    for (int i = 0; i < problem->skill_count; i++)
        free(problem->skills[i]);
    free(problem->skills);
    free(problem->skills_by_name);
    free(problem->travel.profile);
    free(problem->notes);
    plan_free(problem->routes);
    free(problem->depots);
    free(problem->vehicles);
    free(problem->stops);
    problem_drop_matrices(problem);
    free(problem->name);
    free(problem->metadata);
    free(problem);
}

bool problem_note(struct problem *problem, const char *pointer, const char *format, ...)
{
    if (!problem->notes && !(problem->notes = calloc(1, sizeof *problem->notes)))
        return false;
    char detail[2 * sizeof problem->notes->list[0].detail];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(detail, sizeof detail, format, arguments);
    va_end(arguments);
    faults_add(problem->notes, FAULT_NONE, pointer, "%s", detail);
    return true;
}

/* Adds a name at this place in the sorted order. -1 without memory. */
static int name_skill(struct problem *problem, const char *name, int rank)
{
    size_t count = (size_t)problem->skill_count;
    char **names = realloc(problem->skills, (count + 1) * sizeof *names);
    if (!names)
        return -1;
    problem->skills = names;
    int *sorted = realloc(problem->skills_by_name, (count + 1) * sizeof *sorted);
    if (!sorted)
        return -1;
    problem->skills_by_name = sorted;
    if (!(names[count] = strdup(name)))
        return -1;
    memmove(&sorted[rank + 1], &sorted[rank], (count - (size_t)rank) * sizeof *sorted);
    return sorted[rank] = problem->skill_count++;
}

static int skill_number(struct problem *problem, const char *name)
{
    int first = 0;
    for (int end = problem->skill_count; first < end;) {
        int middle = first + (end - first) / 2;
        int order = strcmp(name, problem->skills[problem->skills_by_name[middle]]);
        if (order == 0)
            return problem->skills_by_name[middle];
        if (order < 0)
            end = middle;
        else
            first = middle + 1;
    }
    return name_skill(problem, name, first);
}

bool problem_add_skill(struct problem *problem, struct skills *skills, const char *name)
{
    int skill = skill_number(problem, name);
    return skill >= 0 && skills_add(skills, skill);
}

bool stop_add_window(struct stop *stop, struct window window)
{
    struct window *windows =
        realloc(stop->windows, ((size_t)stop->window_count + 1) * sizeof window);
    if (!windows)
        return false;
    stop->windows = windows;
    int first = 0;
    while (first < stop->window_count && windows[first].latest < window.earliest)
        first++;
    int end = first;
    for (; end < stop->window_count && windows[end].earliest <= window.latest; end++)
        window = (struct window){fmin(window.earliest, windows[end].earliest),
                                 fmax(window.latest, windows[end].latest)};
    memmove(&windows[first + 1], &windows[end], (size_t)(stop->window_count - end) * sizeof window);
    windows[first] = window;
    stop->window_count += 1 - (end - first);
    return true;
}
