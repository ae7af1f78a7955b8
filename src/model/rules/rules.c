/* The order of the rules, which is that of the faults and of the violations in an answer. */
#include "model/rules/rules.h"

#include <stddef.h>

void rules_validate_vehicle(struct validation *validation, struct entry entry,
                            const struct vehicle *vehicle)
{
    fleet_validate(validation, entry, vehicle);
    capacity_validate_vehicle(validation, entry, vehicle);
    shift_validate(validation, entry, vehicle);
    max_duration_validate(validation, entry, vehicle);
    max_distance_validate(validation, entry, vehicle);
    max_stops_validate(validation, entry, vehicle);
    max_travel_time_validate(validation, entry, vehicle);
    breaks_validate(validation, entry, vehicle);
    rest_validate(validation, entry, vehicle);
    reloads_validate(validation, entry, vehicle);
}

void rules_validate_stop(struct validation *validation, struct entry entry, const struct stop *stop)
{
    windows_validate(validation, entry, stop);
    capacity_validate_stop(validation, entry, stop);
    release_validate(validation, entry, stop);
    ride_time_validate(validation, entry, stop);
    groups_validate(validation, entry, stop);
}

void rules_validate_problem(struct validation *validation)
{
    capacity_validate_total(validation);
    now_validate(validation);
    relations_validate(validation);
}

void rules_check_route(struct check *check, const struct solution_route *route)
{
    roads_check(check, route);
    for (int at = 0; at < route->length; at++) {
        if (visit_is_reload(route->visits[at].stop))
            continue;
        visit_once_check(check, route, &route->visits[at]);
        windows_check(check, route, &route->visits[at]);
        skills_check(check, route, &route->visits[at]);
        if (check->problem->stops[route->visits[at].stop].role == ROLE_STOP)
            continue;
        shipments_check(check, route, &route->visits[at]);
        ride_time_check(check, route, &route->visits[at]);
    }
    fleet_check(check, route);
    shift_check(check, route);
    max_duration_check(check, route);
    max_distance_check(check, route);
    max_stops_check(check, route);
    capacity_check(check, route);
    max_travel_time_check(check, route);
    reloads_check(check, route);
    release_check(check, route);
    breaks_check(check, route);
    rest_check(check, route);
    now_check(check, route);
    on_board_check(check, route);
    insert_only_check(check, route);
    timeline_check(check, route);
}

void rules_check_plan(struct check *check)
{
    check->route = -1;
    locked_check(check);
    groups_check(check);
    relations_check(check);
}

static const struct {
    trip_test *blocks;
    trip_explainer *explain;
} obstacles[] = {
    [OBSTACLE_SKILLS] = {skills_blocks, skills_explain},
    [OBSTACLE_CAPACITY] = {capacity_blocks, capacity_explain},
    [OBSTACLE_ROADS] = {roads_blocks, roads_explain},
    [OBSTACLE_WINDOW] = {windows_blocks, windows_explain},
    [OBSTACLE_RIDE_TIME] = {ride_time_blocks, ride_time_explain},
    [OBSTACLE_SHIFT] = {shift_blocks, shift_explain},
    [OBSTACLE_DISTANCE] = {max_distance_blocks, max_distance_explain},
    [OBSTACLE_DURATION] = {max_duration_blocks, max_duration_explain},
    [OBSTACLE_TRAVEL_TIME] = {max_travel_time_blocks, max_travel_time_explain},
    [OBSTACLE_STOPS] = {max_stops_blocks, max_stops_explain},
    [OBSTACLE_IN_USE] = {NULL, fleet_explain},
};

static enum obstacle first_obstacle(const struct trip *trip, enum obstacle first, enum obstacle end)
{
    for (enum obstacle obstacle = first; obstacle < end; obstacle++)
        if (obstacles[obstacle].blocks && obstacles[obstacle].blocks(trip))
            return obstacle;
    return OBSTACLE_NONE;
}

enum obstacle rules_obstacle_at_depot(const struct trip *trip)
{
    return first_obstacle(trip, 0, OBSTACLE_ROADS);
}

enum obstacle rules_obstacle_on_way(const struct trip *trip)
{
    return first_obstacle(trip, OBSTACLE_ROADS, OBSTACLE_IN_USE_BY_DETOUR);
}

bool rules_explain(enum obstacle obstacle, const struct trip *trip, struct unassigned *entry)
{
    return obstacles[obstacle].explain(trip, entry);
}
