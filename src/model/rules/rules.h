/* Every rule of a plan. Each has a file here, and rules.c applies them in order. */
#ifndef QVRP_MODEL_RULES_RULES_H
#define QVRP_MODEL_RULES_RULES_H

#include "model/rules/rule.h"

/* What keeps a vehicle from a stop, in the order in which they are tried. */
enum obstacle {
    OBSTACLE_SKILLS,
    OBSTACLE_CAPACITY,
    OBSTACLE_ROADS,    /* from here on, they need a trip's times and lengths */
    OBSTACLE_HAS_LEFT, /* every vehicle of the kind, so none starts from its depot */
    OBSTACLE_WINDOW,
    OBSTACLE_RIDE_TIME,
    OBSTACLE_SHIFT,
    OBSTACLE_DISTANCE,
    OBSTACLE_DURATION,
    OBSTACLE_TRAVEL_TIME,
    OBSTACLE_STOPS,
    OBSTACLE_TIMETABLE,        /* it shows only when the trip is driven in full, as with pauses */
    OBSTACLE_IN_USE_BY_DETOUR, /* from here on, no rule forbids the trip */
    OBSTACLE_IN_USE,
    OBSTACLE_IDLE_BY_DETOUR, /* a detour: it can go only through other stops, if at all */
    OBSTACLE_NONE,
};

void rules_validate_vehicle(struct validation *validation, struct entry entry,
                            const struct vehicle *vehicle);
void rules_validate_stop(struct validation *validation, struct entry entry,
                         const struct stop *stop);
/* What no one entry shows. */
void rules_validate_problem(struct validation *validation);

void rules_check_route(struct check *check, const struct solution_route *route);
/* After all of its routes. */
void rules_check_plan(struct check *check);

/* The first that blocks the trip, or OBSTACLE_NONE: of those that look only at the vehicle and the
 * stop, and of the others. */
enum obstacle rules_obstacle_at_depot(const struct trip *trip);
enum obstacle rules_obstacle_on_way(const struct trip *trip);

/* For an obstacle that one of those two gave, or OBSTACLE_IN_USE. False without memory. */
bool rules_explain(enum obstacle obstacle, const struct trip *trip, struct unassigned *entry);

/* The rules' own parts. A `blocks` must be false for a trip if it is for any that is longer, later
 * or by a lesser vehicle, since one best case stands for many vehicles. */
typedef void vehicle_validator(struct validation *validation, struct entry entry,
                               const struct vehicle *vehicle);
typedef void stop_validator(struct validation *validation, struct entry entry,
                            const struct stop *stop);
typedef void visit_checker(struct check *check, const struct solution_route *route,
                           const struct solution_visit *visit);
typedef void route_checker(struct check *check, const struct solution_route *route);
typedef bool trip_test(const struct trip *trip);
typedef bool trip_explainer(const struct trip *trip, struct unassigned *entry);
typedef void problem_validator(struct validation *validation);
typedef void plan_checker(struct check *check);

vehicle_validator breaks_validate, capacity_validate_vehicle, fleet_validate, max_distance_validate,
    max_duration_validate, max_stops_validate, max_travel_time_validate, reloads_validate,
    rest_validate, shift_validate;
stop_validator capacity_validate_stop, groups_validate, release_validate, ride_time_validate,
    windows_validate;
problem_validator capacity_validate_total, now_validate, relations_validate;
/* False if it refuses them. */
bool capacity_require_amounts(struct validation *validation, struct entry entry, const char *field,
                              const int64_t *amounts);

/* These are not asked about reloads, nor those of shipments about plain stops. */
visit_checker ride_time_check, shipments_check, skills_check, visit_once_check, windows_check;
route_checker breaks_check, capacity_check, fleet_check, insert_only_check, max_distance_check,
    max_duration_check, max_stops_check, max_travel_time_check, now_check, on_board_check,
    release_check, reloads_check, rest_check, roads_check, shift_check, timeline_check;
plan_checker groups_check, locked_check, relations_check;

/* The list for a check, with no member served. The caller frees it; NULL without memory. */
struct group *groups_new(const struct problem *problem);

/* As in the API, such as "in_order". */
const char *relation_name(enum relation_type type);

trip_test capacity_blocks, max_stops_blocks, max_travel_time_blocks, ride_time_blocks,
    max_distance_blocks, max_duration_blocks, roads_blocks, shift_blocks, skills_blocks,
    windows_blocks;
trip_explainer capacity_explain, max_stops_explain, max_travel_time_explain, ride_time_explain,
    fleet_explain, max_distance_explain, max_duration_explain, roads_explain, shift_explain,
    skills_explain, windows_explain;

#endif
