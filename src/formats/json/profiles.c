/* `profiles`: objects like `travel`, under names of the user's. */
#include <stdlib.h>
#include <string.h>

#include "formats/json/emit.h"
#include "formats/json/travel.h"
#include "formats/readers.h"
#include "formats/travels.h"

int profile_named(const struct problem *problem, const char *name)
{
    for (int i = 0; i < problem->profile_count; i++)
        if (strcmp(problem->profiles[i].name, name) == 0)
            return i;
    return -1;
}

static bool add_profile(const struct value *member, void *target)
{
    struct problem *problem = target;
    if (problem->profile_count == PROFILES_MAX)
        return value_fault(member->parent, "a request may have at most %d profiles", PROFILES_MAX);
    if (profile_named(problem, member->key) >= 0)
        return value_fault(member, "duplicate key \"%.*s\"", SPAN_QUOTED(span_of(member->key)));
    char *name = strdup(member->key);
    if (!name)
        return faults_no_memory(member->faults);
    problem->profiles[problem->profile_count++] = (struct profile){name, travel_default(problem)};
    return true;
}

bool read_profile_names(const struct value *profiles, struct problem *problem)
{
    if (!profiles->text.begin)
        return true;
    problem->profiles = calloc(PROFILES_MAX, sizeof *problem->profiles);
    return problem->profiles ? value_read_members(profiles, add_profile, problem)
                             : faults_no_memory(profiles->faults);
}

static bool read_profile(const struct value *member, void *target)
{
    struct problem *problem = target;
    return read_travel(member, problem,
                       &problem->profiles[profile_named(problem, member->key)].travel);
}

bool read_profiles(const struct value *profiles, struct problem *problem)
{
    return !profiles->text.begin || value_read_members(profiles, read_profile, problem);
}

static bool is_default(const struct problem *problem, const struct travel *travel)
{
    struct travel usual = travel_default(problem);
    return travel->type == usual.type && travel->rounding == usual.rounding &&
           travel->speed == usual.speed && travel->detour_factor == usual.detour_factor;
}

void write_travels(struct buffer *out, const struct problem *problem)
{
    if (problem->profile_count > 0) {
        emit_open(out, "profiles", '{');
        for (int i = 0; i < problem->profile_count; i++) {
            emit_key(out, problem->profiles[i].name);
            write_travel(out, NULL, &problem->profiles[i].travel);
        }
        emit_close(out, '}');
    }
    if (travel_is_used(problem, NO_PROFILE) || !is_default(problem, &problem->travel))
        write_travel(out, "travel", &problem->travel);
}
