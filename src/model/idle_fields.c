#include "model/idle_fields.h"

#include <stdlib.h>
#include <string.h>

#include "model/rules/rules.h"

struct survey {
    const struct problem *problem;
    const char **types; /* of the vehicles, sorted */
    struct group *groups;
    struct faults *warnings;
};

/* As it is when the request gives none. */
static bool is_default(const struct travel *travel)
{
    if (travel->type == TRAVEL_HAVERSINE)
        return travel->speed == DEFAULT_SPEED_KMH && travel->detour_factor == 1;
    return travel->type == TRAVEL_EUCLIDEAN && travel->speed == 1 &&
           travel->rounding == ROUNDING_NONE;
}

static void look_at_travels(const struct survey *survey, const bool *used)
{
    const struct problem *problem = survey->problem;
    if (!used[0] && !is_default(&problem->travel))
        faults_add(survey->warnings, FAULT_NONE, "/travel",
                   "Every vehicle has a profile, so travel is not used.");
    for (int i = 0; i < problem->profile_count; i++)
        if (!used[i + 1])
            faults_add(survey->warnings, FAULT_NONE,
                       pointer_with_key("/profiles", problem->profiles[i].name).text,
                       "No vehicle has the profile \"%s\", so it is not used.",
                       problem->profiles[i].name);
}

static void look_at_vehicle(const struct survey *survey, int index)
{
    const struct vehicle *vehicle = &survey->problem->vehicles[index];
    if (vehicle_travel(survey->problem, vehicle)->costs && vehicle->cost_per_distance != 1)
        faults_add(survey->warnings, FAULT_NONE,
                   entry_pointer(entry_of("vehicles", index), "/cost_per_distance").text,
                   "The matrix of \"%s\" has costs, so its cost_per_distance is not used.",
                   vehicle->id.text);
}

static int by_text(const void *left, const void *right)
{
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

static void look_at_types(const struct survey *survey, struct entry entry, const char *field,
                          const struct typed_times *times)
{
    for (int i = 0; i < times->count; i++) {
        const char *type = times->list[i].type;
        if (!bsearch(&type, survey->types, (size_t)survey->problem->vehicle_count,
                     sizeof *survey->types, by_text))
            faults_add(survey->warnings, FAULT_NONE,
                       entry_pointer(entry, pointer_with_key(field, type).text).text,
                       "No vehicle has the type \"%s\", so this time in %s is not used.", type,
                       field + 1);
    }
}

static void look_at_stop(const struct survey *survey, int index, struct entry entry)
{
    const struct stop *stop = &survey->problem->stops[index];
    bool is_optional = survey->groups[survey->groups[index].leader].optional;
    look_at_types(survey, entry, "/service_by_type", &stop->service_by_type);
    look_at_types(survey, entry, "/setup_by_type", &stop->setup_by_type);
    if (stop->max_lateness > 0 && stop->window_count == 0)
        faults_add(survey->warnings, FAULT_NONE, entry_pointer(entry, "/max_lateness").text,
                   "%s \"%s\" has no time_windows to be late for, so its max_lateness is not used.",
                   stop_in_words(stop), stop->place.id.text);
    entry.part = NULL;
    if (stop->role != ROLE_DELIVERY && is_optional && stop->priority > 0)
        faults_add(survey->warnings, FAULT_NONE, entry_pointer(entry, "/priority").text,
                   "\"%s\" has a penalty, so it counts only in the cost, and its priority is not "
                   "used.",
                   stop->place.id.text);
    if (stop->group && stop->optional && !is_optional)
        faults_add(survey->warnings, FAULT_NONE, entry_pointer(entry, "/penalty").text,
                   "Another stop of the group \"%s\" has no penalty, so the group is not optional, "
                   "and this penalty is not used.",
                   stop->group);
}

bool idle_fields_find(const struct problem *problem, struct faults *warnings)
{
    struct survey survey = {
        .problem = problem,
        .types = calloc((size_t)problem->vehicle_count + 1, sizeof *survey.types),
        .groups = groups_new(problem),
        .warnings = warnings,
    };
    bool *used = problem_used_travels(problem);
    int *indices = problem_list_indices(problem);
    bool enough_memory = survey.types && survey.groups && used && indices;
    if (enough_memory) {
        look_at_travels(&survey, used);
        for (int i = 0; i < problem->vehicle_count; i++) {
            survey.types[i] = vehicle_type(&problem->vehicles[i]);
            look_at_vehicle(&survey, i);
        }
        qsort(survey.types, (size_t)problem->vehicle_count, sizeof *survey.types, by_text);
        for (int i = 0; i < problem->stop_count; i++)
            look_at_stop(&survey, i, entry_of_stop(&problem->stops[i], indices[i]));
    }
    free(survey.types);
    free(survey.groups);
    free(used);
    free(indices);
    return enough_memory;
}
