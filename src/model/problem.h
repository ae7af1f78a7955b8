/* A routing problem as plain data, in the user's units. Readers fill it in, problem_validate
 * judges it, and from then on it is read-only and may be shared between threads. */
#ifndef QVRP_MODEL_PROBLEM_H
#define QVRP_MODEL_PROBLEM_H

#include <stdbool.h>
#include <stdint.h>

#include "base/faults.h"
#include "model/plan.h"
#include "model/skills.h"

/* Loads are whole millionths, so that 0.1 three times fits in 0.3. */
#define AMOUNT_SCALE 1000000
/* The most for a capacity, a demand, and the sum of all demands. */
#define AMOUNT_MAX 1e12
/* The most for a coordinate, a distance, a time or a cost. */
#define MEASURE_MAX 1e13
#define MAX_DIMENSIONS 8
#define COUNT_UNLIMITED INT32_MAX
#define MAX_PRIORITY 100
#define DEFAULT_SPEED_KMH 40
/* The most places for which a matrix is fetched. */
#define MAX_TABULATED 5000
/* In place of a depot: the route ends at its last stop, or begins at its first. */
#define END_OPEN (-1)
#define START_OPEN (-1)
/* For one vehicle; a set of them fits in 32 bits. */
#define MAX_BREAKS 32
/* In place of a profile: the problem's own travel. */
#define NO_PROFILE (-1)

/* How far rounding may take a time or a distance past its limit. The checker allows this much, and
 * the solver a tenth of it. */
static inline double limit_slack(double limit)
{
    return 1e-6 + 1e-12 * limit;
}

/* How the request writes its times. Inside, all are numbers from 0: seconds from a midnight, for
 * the last two. */
enum time_form {
    TIME_NUMBER,
    TIME_CLOCK,
    TIME_RFC3339,
};

struct window {
    double earliest;
    double latest;
};

/* An integer id is kept as its digits. The integer 1 and the string "1" count as the same id. */
struct id {
    char *text;
    bool is_integer;
};

struct location {
    bool known; /* may be false only with a matrix */
    double x;   /* the longitude, in a geographic problem */
    double y;   /* the latitude */
};

/* What depots and stops have in common. */
struct place {
    struct id id;
    struct location location;
    int row; /* in the matrices; unused without them */
};

/* A shipment is two stops with one id, the pickup listed first. Both have its skills. The pickup
 * has its amount as `pickup`, and its priority and penalty; the delivery has its amount as
 * `demand`. */
enum stop_role {
    ROLE_STOP,
    ROLE_PICKUP,
    ROLE_DELIVERY,
};

struct typed_time {
    char *type;
    double time;
};

/* Times that depend on the vehicle's type. */
struct typed_times {
    int count;
    struct typed_time *list;
};

struct stop {
    struct place place;
    enum stop_role role;
    int partner; /* a shipment's other end */
    int64_t demand[MAX_DIMENSIONS];
    int64_t pickup[MAX_DIMENSIONS];
    double service;
    int priority;
    int window_count;       /* 0 for any time */
    struct window *windows; /* for the start of service; in rising order, and apart */
    struct skills skills;
    char *metadata; /* JSON text that only formats/ looks into, or NULL */
    double setup;
    struct typed_times service_by_type;
    struct typed_times setup_by_type;
    double release;
    double max_lateness;
    double cost_per_lateness;
    char *group; /* or NULL */
    double penalty;
    bool optional; /* it has a penalty, which may be 0 */
    /* On a pickup, for its shipment. */
    bool limits_ride;
    double max_ride_time;
    char *shipment_metadata;
};

struct vehicle_break {
    struct id id;
    double duration;
    int window_count;       /* 0 for any time; such a break is always taken */
    struct window *windows; /* for its start; in rising order, and apart */
    bool always;
    bool limits_load;
    int64_t max_load[MAX_DIMENSIONS];
};

struct rest {
    double after_travel; /* INFINITY if there is no such rule */
    double duration;
};

struct overtime {
    double after;
    double cost;
};

struct reloads {
    bool allowed;
    int depot_count; /* 0 for the vehicle's start */
    int *depots;
    double service;
    int max; /* or COUNT_UNLIMITED */
};

/* One kind of vehicle. */
struct vehicle {
    struct id id;
    int count;
    int64_t capacity[MAX_DIMENSIONS];
    int start;           /* index into problem->depots, or START_OPEN */
    int end;             /* the same, or END_OPEN */
    struct window shift; /* 0 to INFINITY if there is none */
    double max_duration; /* INFINITY if there is none, as for the next */
    double max_distance;
    int max_stops; /* or COUNT_UNLIMITED */
    double fixed_cost;
    double cost_per_distance;
    double cost_per_duration;
    struct skills skills;
    char *metadata;
    char *type;  /* NULL for its id */
    int profile; /* index into problem->profiles, or NO_PROFILE */
    double speed_factor;
    double max_travel_time; /* INFINITY if there is none */
    double cost_per_travel_time;
    double cost_per_service_time;
    struct overtime overtime;
    int break_count;
    struct vehicle_break *breaks;
    struct rest rest;
    struct reloads reloads;
};

enum travel_type {
    TRAVEL_EUCLIDEAN,
    TRAVEL_HAVERSINE,
    TRAVEL_MATRIX,
    TRAVEL_OSRM, /* until it is fetched and becomes a matrix, every leg counts as 0 */
    TRAVEL_TSPLIB,
};

/* Distances as TSPLIB (Reinelt, 1991) defines them. GEO alone is for lat and lon. */
enum tsplib_formula {
    TSPLIB_CEIL_2D,
    TSPLIB_MAN_2D,
    TSPLIB_ATT,
    TSPLIB_GEO,
    TSPLIB_FORMULA_COUNT,
};

enum rounding {
    ROUNDING_NONE,
    ROUNDING_NEAREST,   /* floor(d + 0.5) */
    ROUNDING_TRUNCATE1, /* floor(d * 10) / 10 */
};

struct travel {
    enum travel_type type;
    enum rounding rounding; /* euclidean */
    double speed;           /* euclidean: distance per unit of time; haversine: km/h */
    double detour_factor;   /* haversine */
    enum tsplib_formula formula;
    /* matrix: size × size, by rows, INFINITY for no road. One may be NULL; the other then serves
     * as both. The diagonal counts as 0, whatever it holds. */
    int size;
    double *distances;
    double *durations;
    double *costs; /* in place of the cost of distance; or NULL */
    char *profile; /* osrm */
    bool geometry;
};

struct profile {
    char *name;
    struct travel travel;
};

enum relation_type {
    RELATION_SAME_ROUTE,
    RELATION_IN_ORDER,
    RELATION_DIFFERENT_ROUTES,
};

struct relation {
    enum relation_type type;
    int count;
    int *stops;
};

struct objective {
    double longest_route;
    bool has_change; /* `change` is given, and may be 0 */
    double change;
    bool insert_only;
};

/* Owns everything that it points to, all of it from malloc. */
struct problem {
    char *name;
    char *metadata;
    bool geographic;
    bool has_now;
    int dimensions; /* how many entries of demand and capacity count; at least 1 */
    int depot_count;
    int vehicle_count;
    int stop_count; /* with both ends of each shipment */
    struct place *depots;
    struct vehicle *vehicles;
    struct stop *stops;
    struct travel travel;
    int skill_count;
    char **skills;
    int *skills_by_name; /* their indices, sorted */
    enum time_form time_form;
    int64_t time_origin;  /* TIME_RFC3339: the Unix time of 0 */
    int time_offset;      /* TIME_RFC3339: seconds east of UTC, in which times are written */
    struct faults *notes; /* warnings from whoever read it, or NULL */
    struct plan *routes;  /* to start from or to evaluate, or NULL */
    /* Where an interrupted run had got to, or NULL. The search goes on from it, and `routes` still
     * says what is locked and what counts as a change. */
    struct plan *resumed;
    int profile_count;
    int relation_count;
    struct profile *profiles;
    struct relation *relations;
    struct objective objective;
    double now; /* 0 unless has_now */
};

/* What a request need not say. A stop's defaults are all zero. */
extern const struct vehicle vehicle_defaults;

/* A problem with lists of these lengths and every default set; NULL without memory. Matrix rows
 * default to the depots and then the stops, in order. */
struct problem *problem_new(int depot_count, int vehicle_count, int stop_count);
void problem_free(struct problem *problem);
void problem_drop_matrices(struct problem *problem);

/* Adds a warning to the notes. False without memory. */
bool problem_note(struct problem *problem, const char *pointer, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Adds the skill of this name to the list, unless it is there. False without memory. */
bool problem_add_skill(struct problem *problem, struct skills *skills, const char *name);

/* Adds a window, joining it with those that it touches. False without memory. */
bool stop_add_window(struct stop *stop, struct window window);
bool break_add_window(struct vehicle_break *pause, struct window window);

static inline const struct travel *vehicle_travel(const struct problem *problem,
                                                  const struct vehicle *vehicle)
{
    return vehicle->profile == NO_PROFILE ? &problem->travel
                                          : &problem->profiles[vehicle->profile].travel;
}

static inline const char *vehicle_type(const struct vehicle *vehicle)
{
    return vehicle->type ? vehicle->type : vehicle->id.text;
}

/* Whether it must be loaded at a depot before the trip that serves it. */
bool stop_has_goods(const struct problem *problem, const struct stop *stop);

/* For each stop, the first stop of its group, or itself if it has none. The caller frees the array;
 * NULL without memory. */
int *problem_group_leaders(const struct problem *problem);

/* Whether a vehicle uses the problem's own travel, and then each profile. The same holds. */
bool *problem_used_travels(const struct problem *problem);

/* For each stop, its index in the JSON form's `stops` or `shipments`. The same holds. */
int *problem_list_indices(const struct problem *problem);

/* Checks every rule that does not depend on the input's format: ranges, repeated ids, rows within
 * the matrix. Faults point into the JSON form, as in /stops/3/demand. */
bool problem_validate(const struct problem *problem, struct faults *faults);

/* What concerns `routes`, which readers fill in later; for a problem that is otherwise valid, once
 * it is known whether it has any. locks_hold calls it, as does solution_check of those routes. */
bool problem_validate_routes(const struct problem *problem, struct faults *faults);

#endif
