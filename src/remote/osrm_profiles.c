/* Each travel that vehicles use is fetched from its own server, one after the other. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/text/text.h"
#include "formats/travels.h"
#include "remote/osrm_call.h"

bool osrm_is_awaited(const struct problem *problem, int profile)
{
    return travel_of(problem, profile)->type == TRAVEL_OSRM && travel_is_used(problem, profile);
}

static int count_awaited(const struct problem *problem)
{
    int count = 0;
    for (int p = NO_PROFILE; p < problem->profile_count; p++)
        count += osrm_is_awaited(problem, p);
    return count;
}

bool osrm_is_needed(const struct problem *problem)
{
    return count_awaited(problem) > 0;
}

bool osrm_has_geometry(const struct problem *problem)
{
    for (int i = 0; i < problem->vehicle_count; i++)
        if (vehicle_travel(problem, &problem->vehicles[i])->geometry)
            return true;
    return false;
}

static void spell_pointer(const struct problem *problem, int profile, struct buffer *pointer)
{
    buffer_print(pointer, profile == NO_PROFILE ? "/travel" : "/profiles/");
    for (const char *at = profile == NO_PROFILE ? "" : problem->profiles[profile].name; *at; at++)
        if (*at == '~' || *at == '/')
            buffer_append(pointer, *at == '~' ? "~0" : "~1", 2);
        else
            buffer_append(pointer, at, 1);
    buffer_print(pointer, "/profile");
}

/* NULL with a fault. */
static const char *find_server(const struct osrm *osrm, const struct problem *problem, int profile)
{
    const struct osrm_config *config = osrm->config;
    const char *name = travel_of(problem, profile)->profile;
    if (!name && config->count == 1)
        return config->servers[0];
    for (int i = 0; name && i < config->count; i++)
        if (strlen(name) == (size_t)osrm_profile_length(config->servers[i]) &&
            memcmp(name, config->servers[i], strlen(name)) == 0)
            return config->servers[i];
    struct buffer known = {0};
    struct buffer pointer = {0};
    for (int i = 0; i < config->count; i++)
        buffer_print(&known, "%s%.*s", i ? ", " : "", osrm_profile_length(config->servers[i]),
                     config->servers[i]);
    spell_pointer(problem, profile, &pointer);
    if (known.failed || pointer.failed)
        faults_no_memory(osrm->faults);
    else
        faults_add(osrm->faults, FAULT_INVALID, pointer.data,
                   "profile must be one that --osrm names: %s",
                   known.data ? known.data : "there are none");
    buffer_free(&known);
    buffer_free(&pointer);
    return NULL;
}

bool osrm_has_servers(const struct osrm *osrm, const struct problem *problem)
{
    bool ok = true;
    for (int p = NO_PROFILE; p < problem->profile_count; p++)
        ok &= !osrm_is_awaited(problem, p) || find_server(osrm, problem, p);
    return ok;
}

/* Beside a matrix of the request's, places name their rows, and may share one. */
static bool rows_are_places(const struct problem *problem, size_t size, struct faults *faults)
{
    const struct place **owners = calloc(size + 1, sizeof(const struct place *));
    if (!owners)
        return faults_no_memory(faults);
    bool ok = true;
    for (int i = 0; ok && i < problem->depot_count + problem->stop_count; i++) {
        const struct place *place = osrm_place(problem, i);
        const struct place *owner = owners[place->row] ? owners[place->row] : place;
        owners[place->row] = owner;
        if (owner->location.x != place->location.x || owner->location.y != place->location.y)
            ok = faults_add(faults, FAULT_INVALID, "/profiles",
                            "\"%s\" and \"%s\" share an index, so with osrm travel they must "
                            "share a location",
                            owner->id.text, place->id.text);
    }
    free(owners);
    return ok;
}

bool osrm_suits(const struct problem *problem, struct faults *faults)
{
    int count = count_awaited(problem);
    if (count == 0)
        return true;
    for (int i = 0; i < problem->depot_count + problem->stop_count; i++)
        if (osrm_place(problem, i)->row < 0)
            return faults_add(faults, FAULT_INVALID, "/profiles", "\"%s\" has a negative index",
                              osrm_place(problem, i)->id.text);
    /* Together they take no more memory than the largest single one. */
    size_t size = osrm_matrix_size(problem);
    double most = floor(MAX_TABULATED / sqrt(count));
    if ((double)size > most)
        return faults_add(faults, FAULT_INVALID, "/profiles",
                          "with %d osrm profile%s in use, the matrices may have at most %.0f rows, "
                          "not %zu",
                          count, count == 1 ? "" : "s", most, size);
    return rows_are_places(problem, size, faults);
}

bool osrm_link(struct osrm_link *link, const struct osrm *osrm, const struct problem *problem,
               int profile)
{
    *link = (struct osrm_link){find_server(osrm, problem, profile), osrm->limits, osrm->faults, ""};
    if (link->server && profile != NO_PROFILE)
        snprintf(link->naming, sizeof link->naming, " for profile \"%.*s\"",
                 SPAN_QUOTED(span_of(problem->profiles[profile].name)));
    else if (link->server && problem->profile_count > 0)
        snprintf(link->naming, sizeof link->naming, " for travel's profile \"%.*s\"",
                 osrm_profile_length(link->server), link->server);
    return link->server != NULL;
}

bool osrm_fetch_matrices(const struct osrm *osrm, struct problem *problem)
{
    for (int p = NO_PROFILE; p < problem->profile_count; p++)
        if (osrm_is_awaited(problem, p) && !osrm_fetch_legs(osrm, problem, p, NULL, 0))
            return false;
    return true;
}
