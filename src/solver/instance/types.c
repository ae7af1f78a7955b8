/* Numbers for the vehicle types that stops name, so that the search compares no text. */
#include <stdlib.h>
#include <string.h>

#include "solver/instance/instance.h"

static int by_name(const void *left, const void *right)
{
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

/* Equal names get one number, as the search among them goes the same way. NONE if it is absent. */
static int number_of(const char *name, const char **names, int count)
{
    const char **found = bsearch(&name, names, (size_t)count, sizeof *names, by_name);
    return found ? (int)(found - names) : NONE;
}

static void number_types(struct instance *instance, const char **names, bool *is_named)
{
    const struct problem *problem = instance->problem;
    int count = problem->vehicle_count;
    for (int i = 0; i < count; i++)
        names[i] = vehicle_type(&problem->vehicles[i]);
    qsort(names, (size_t)count, sizeof *names, by_name);
    int *number = instance->type_lists;
    for (int node = 0; node < instance->stop_count; node++) {
        const struct stop *stop = instance->terms[node].stop;
        const struct typed_times lists[] = {stop->service_by_type, stop->setup_by_type};
        instance->details[node].types = number;
        for (int list = 0; list < 2; list++)
            for (int i = 0; i < lists[list].count; i++, number++)
                if ((*number = number_of(lists[list].list[i].type, names, count)) != NONE)
                    is_named[*number] = true;
    }
    for (int i = 0; i < count; i++) {
        int type = number_of(vehicle_type(&problem->vehicles[i]), names, count);
        instance->type_of[i] = is_named[type] ? type : NONE;
    }
}

bool instance_read_types(struct instance *instance)
{
    size_t count = 0;
    for (int node = 0; node < instance->stop_count; node++) {
        const struct stop *stop = instance->terms[node].stop;
        count += (size_t)stop->service_by_type.count + (size_t)stop->setup_by_type.count;
    }
    if (count == 0)
        return true;
    size_t vehicles = (size_t)instance->problem->vehicle_count;
    const char **names = calloc(vehicles, sizeof *names);
    bool *is_named = calloc(vehicles, sizeof *is_named);
    instance->type_lists = calloc(count, sizeof *instance->type_lists);
    instance->type_of = calloc(vehicles, sizeof *instance->type_of);
    bool done = names && is_named && instance->type_lists && instance->type_of;
    if (done)
        number_types(instance, names, is_named);
    free(names);
    free(is_named);
    return done;
}
