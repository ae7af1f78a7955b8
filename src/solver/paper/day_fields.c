#include "solver/paper/day_fields.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

struct field_use {
    const char *path; /* within its entry; NULL ends a list */
    bool used;
};

struct refusal {
    const char *algorithm;
    struct faults *faults;
    bool refused;
};

/* `list` is NULL for the request's own fields. `named` has a bit for each field of the list that
 * was refused already, so that one field on every stop does not crowd out the others. */
static void refuse(struct refusal *refusal, const char *list, int index,
                   const struct field_use *fields, unsigned *named)
{
    for (unsigned i = 0; fields[i].path; i++) {
        if (!fields[i].used || *named >> i & 1)
            continue;
        char pointer[64];
        if (list)
            snprintf(pointer, sizeof pointer, "/%s/%d/%s", list, index, fields[i].path);
        else
            snprintf(pointer, sizeof pointer, "/%s", fields[i].path);
        faults_add(refusal->faults, FAULT_INVALID, pointer,
                   "%s solves only the paper's problem, which has no %s%s; use pimc",
                   refusal->algorithm, strcmp(fields[i].path, "start") == 0 ? "open " : "",
                   strrchr(pointer, '/') + 1);
        *named |= 1U << i;
        refusal->refused = true;
    }
}

static void refuse_request(struct refusal *refusal, const struct problem *problem)
{
    bool has_shipments = false;
    for (int i = 0; i < problem->stop_count; i++)
        has_shipments |= problem->stops[i].role != ROLE_STOP;
    const struct field_use fields[] = {
        {"shipments", has_shipments},
        {"profiles", problem->profile_count > 0},
        {"travel/costs", problem->travel.costs != NULL},
        {"relations", problem->relation_count > 0},
        {"objective/longest_route", problem->objective.longest_route != 0},
        {"objective/change", problem->objective.has_change},
        {"objective/insert_only", problem->objective.insert_only},
        {"now", problem->has_now},
        {0},
    };
    refuse(refusal, NULL, 0, fields, &(unsigned){0});
}

static void refuse_vehicles(struct refusal *refusal, const struct problem *problem)
{
    unsigned named = 0;
    for (int i = 0; i < problem->vehicle_count; i++) {
        const struct vehicle *vehicle = &problem->vehicles[i];
        const struct field_use fields[] = {
            {"start", vehicle->start == START_OPEN},
            {"type", vehicle->type != NULL},
            {"profile", vehicle->profile != NO_PROFILE},
            {"speed_factor", vehicle->speed_factor != 1},
            {"max_travel_time", isfinite(vehicle->max_travel_time)},
            {"cost_per_travel_time", vehicle->cost_per_travel_time != 0},
            {"cost_per_service_time", vehicle->cost_per_service_time != 0},
            {"overtime", vehicle->overtime.after != 0 || vehicle->overtime.cost != 0},
            {"breaks", vehicle->break_count > 0},
            {"rest", isfinite(vehicle->rest.after_travel)},
            {"reloads", vehicle->reloads.allowed},
            {0},
        };
        refuse(refusal, "vehicles", i, fields, &named);
    }
}

/* Shipments are refused whole, and stand after the plain stops. */
static void refuse_stops(struct refusal *refusal, const struct problem *problem)
{
    unsigned named = 0;
    for (int i = 0; i < problem->stop_count && problem->stops[i].role == ROLE_STOP; i++) {
        const struct stop *stop = &problem->stops[i];
        const struct field_use fields[] = {
            {"setup", stop->setup != 0},
            {"service_by_type", stop->service_by_type.count > 0},
            {"setup_by_type", stop->setup_by_type.count > 0},
            {"penalty", stop->optional},
            {"release", stop->release != 0},
            {"max_lateness", stop->max_lateness != 0},
            {"cost_per_lateness", stop->cost_per_lateness != 0},
            {"group", stop->group != NULL},
            {0},
        };
        refuse(refusal, "stops", i, fields, &named);
    }
}

static void refuse_routes(struct refusal *refusal, const struct plan *plan)
{
    unsigned named = 0;
    for (int i = 0; plan && i < plan->route_count; i++) {
        const struct plan_route *route = &plan->routes[i];
        const struct field_use fields[] = {
            {"vehicle_index", route->vehicle_index != ANY_INDEX},
            {"departure", !isnan(route->departure)},
            {"left_at", !isnan(route->left_at)},
            {"breaks", route->pause_count > 0},
            {0},
        };
        refuse(refusal, "routes", i, fields, &named);
    }
}

bool has_no_day_fields(const struct problem *problem, const char *algorithm, struct faults *faults)
{
    struct refusal refusal = {.algorithm = algorithm, .faults = faults};
    refuse_request(&refusal, problem);
    refuse_vehicles(&refusal, problem);
    refuse_stops(&refusal, problem);
    refuse_routes(&refusal, problem->routes);
    return !refusal.refused;
}
