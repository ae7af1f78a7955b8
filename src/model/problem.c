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
    .profile = NO_PROFILE,
    .speed_factor = 1,
    .max_travel_time = INFINITY,
    .rest = {.after_travel = INFINITY},
    .reloads = {.max = COUNT_UNLIMITED},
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

static void drop_matrices(struct travel *travel)
{
    free(travel->distances);
    free(travel->durations);
    free(travel->costs);
    travel->distances = travel->durations = travel->costs = NULL;
}

void problem_drop_matrices(struct problem *problem)
{
    drop_matrices(&problem->travel);
    for (int i = 0; i < problem->profile_count; i++)
        drop_matrices(&problem->profiles[i].travel);
}

static void free_typed_times(struct typed_times *times)
{
    for (int i = 0; i < times->count; i++)
        free(times->list[i].type);
    free(times->list);
}

static void free_stop(struct stop *stop)
{
    free(stop->place.id.text);
    free(stop->metadata);
    free(stop->shipment_metadata);
    free(stop->windows);
    free(stop->group);
    free_typed_times(&stop->service_by_type);
    free_typed_times(&stop->setup_by_type);
    skills_free(&stop->skills);
}

static void free_vehicle(struct vehicle *vehicle)
{
    free(vehicle->id.text);
    free(vehicle->metadata);
    free(vehicle->type);
    for (int i = 0; i < vehicle->break_count; i++) {
        free(vehicle->breaks[i].id.text);
        free(vehicle->breaks[i].windows);
    }
    free(vehicle->breaks);
    free(vehicle->reloads.depots);
    skills_free(&vehicle->skills);
}

void problem_free(struct problem *problem)
{
    if (!problem)
        return;
    problem_drop_matrices(problem);
    for (int i = 0; i < problem->depot_count; i++)
        free(problem->depots[i].id.text);
    for (int i = 0; i < problem->vehicle_count; i++)
        free_vehicle(&problem->vehicles[i]);
    for (int i = 0; i < problem->stop_count; i++)
        free_stop(&problem->stops[i]);
    for (int i = 0; i < problem->skill_count; i++)
        free(problem->skills[i]);
    for (int i = 0; i < problem->profile_count; i++) {
        free(problem->profiles[i].name);
        free(problem->profiles[i].travel.profile);
    }
    for (int i = 0; i < problem->relation_count; i++)
        free(problem->relations[i].stops);
    free(problem->skills);
    free(problem->skills_by_name);
    free(problem->profiles);
    free(problem->relations);
    free(problem->travel.profile);
    free(problem->notes);
    plan_free(problem->routes);
    plan_free(problem->resumed);
    free(problem->depots);
    free(problem->vehicles);
    free(problem->stops);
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

static bool add_window(struct window **list, int *count, struct window window)
{
    struct window *windows = realloc(*list, ((size_t)*count + 1) * sizeof window);
    if (!windows)
        return false;
    *list = windows;
    int first = 0;
    while (first < *count && windows[first].latest < window.earliest)
        first++;
    int end = first;
    for (; end < *count && windows[end].earliest <= window.latest; end++)
        window = (struct window){fmin(window.earliest, windows[end].earliest),
                                 fmax(window.latest, windows[end].latest)};
    memmove(&windows[first + 1], &windows[end], (size_t)(*count - end) * sizeof window);
    windows[first] = window;
    *count += 1 - (end - first);
    return true;
}

bool stop_add_window(struct stop *stop, struct window window)
{
    return add_window(&stop->windows, &stop->window_count, window);
}

bool break_add_window(struct vehicle_break *pause, struct window window)
{
    return add_window(&pause->windows, &pause->window_count, window);
}

bool stop_has_goods(const struct problem *problem, const struct stop *stop)
{
    bool has_goods = stop->release > 0;
    for (int d = 0; d < problem->dimensions; d++)
        has_goods |= stop->demand[d] > 0;
    return has_goods && stop->role == ROLE_STOP;
}

static int by_group_then_index(const void *left, const void *right, void *context)
{
    const struct stop *stops = context;
    int a = *(const int *)left;
    int b = *(const int *)right;
    int order = strcmp(stops[a].group, stops[b].group);
    return order != 0 ? order : a - b;
}

int *problem_group_leaders(const struct problem *problem)
{
    const struct stop *stops = problem->stops;
    int *leaders = calloc(2 * (size_t)problem->stop_count + 1, sizeof *leaders);
    if (!leaders)
        return NULL;
    int *members = leaders + problem->stop_count;
    int count = 0;
    for (int stop = 0; stop < problem->stop_count; stop++) {
        leaders[stop] = stop;
        if (stops[stop].group)
            members[count++] = stop;
    }
    qsort_r(members, (size_t)count, sizeof *members, by_group_then_index, problem->stops);
    for (int i = 1; i < count; i++)
        if (strcmp(stops[members[i]].group, stops[members[i - 1]].group) == 0)
            leaders[members[i]] = leaders[members[i - 1]];
    return leaders;
}

int *problem_list_indices(const struct problem *problem)
{
    int *indices = calloc((size_t)problem->stop_count + 1, sizeof *indices);
    int counts[ROLE_DELIVERY] = {0};
    for (int i = 0; indices && i < problem->stop_count; i++) {
        const struct stop *stop = &problem->stops[i];
        indices[i] = stop->role == ROLE_DELIVERY ? indices[stop->partner] : counts[stop->role]++;
    }
    return indices;
}

bool *problem_used_travels(const struct problem *problem)
{
    bool *used = calloc((size_t)problem->profile_count + 1, sizeof *used);
    for (int i = 0; used && i < problem->vehicle_count; i++) {
        int profile = problem->vehicles[i].profile;
        used[profile >= 0 && profile < problem->profile_count ? profile + 1 : 0] = true;
    }
    if (used && problem->vehicle_count == 0)
        used[0] = true;
    return used;
}
