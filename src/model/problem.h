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
/* In place of a depot: the route ends at its last stop. */
#define END_OPEN (-1)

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

struct stop {
    struct place place;
    int64_t demand[MAX_DIMENSIONS];
    int64_t pickup[MAX_DIMENSIONS];
    double service;
    int priority;
    int window_count;       /* 0 for any time */
    struct window *windows; /* for the start of service; in rising order, and apart */
    struct skills skills;
    char *metadata; /* JSON text that only formats/ looks into, or NULL */
};

/* One kind of vehicle. */
struct vehicle {
    struct id id;
    int count;
    int64_t capacity[MAX_DIMENSIONS];
    int start;           /* index into problem->depots */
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
    char *profile; /* osrm */
    bool geometry;
};

/* Owns everything that it points to, all of it from malloc. */
struct problem {
    char *name;
    char *metadata;
    bool geographic;
    int dimensions; /* how many entries of demand and capacity count; at least 1 */
    int depot_count;
    int vehicle_count;
    int stop_count;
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

/* Checks every rule that does not depend on the input's format: ranges, repeated ids, rows within
 * the matrix. Faults point into the JSON form, as in /stops/3/demand. */
bool problem_validate(const struct problem *problem, struct faults *faults);

#endif
