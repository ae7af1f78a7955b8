/* libqvrp: vehicle routing by path-integral Monte Carlo, a classical simulation of quantum
 * annealing. Build a problem, give it to a solver, read the solution.
 *
 * The library keeps no global state. A handle belongs to one thread at a time, except that any
 * number of threads may solve one problem or read one solution, and any may cancel a solver.
 * Everything is numbered from 0. What is passed in is copied; a string that is returned belongs
 * to its handle. Pointers may be NULL only where it says so. */
#ifndef QVRP_QVRP_H
#define QVRP_QVRP_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct qvrp_problem qvrp_problem;
typedef struct qvrp_solver qvrp_solver;
typedef struct qvrp_progress qvrp_progress;
typedef struct qvrp_solution qvrp_solution;

typedef enum qvrp_status {
    QVRP_OK = 0,
    QVRP_INVALID = 1, /* the handle's error text says what is wrong */
    QVRP_NO_MEMORY = 2,
    QVRP_INTERNAL = 3
} qvrp_status;

typedef enum qvrp_rounding {
    QVRP_ROUNDING_NONE = 0,
    QVRP_ROUNDING_NEAREST = 1,  /* to a whole number, half up */
    QVRP_ROUNDING_TRUNCATE1 = 2 /* down to one decimal */
} qvrp_rounding;

/* A count of vehicles: as many as the solver needs. */
#define QVRP_UNLIMITED INT32_MAX

/* The version of the library that is loaded, such as "0.1.0". */
const char *qvrp_version(void);

/* Problems.
 *
 * A setter that fails spoils its problem: later setters and qvrp_solve fail the same way. So it is
 * enough to check qvrp_solve, which also judges the values as a whole. */

/* `vehicles` counts kinds of vehicle. NULL without memory, or if a count is negative. */
qvrp_problem *qvrp_problem_new(int depots, int vehicles, int stops);
/* Takes NULL too. */
void qvrp_problem_free(qvrp_problem *problem);
/* Why a setter failed, or "". */
const char *qvrp_problem_error(const qvrp_problem *problem);

/* An id names its owner in messages. The default is its number. */
qvrp_status qvrp_depot_set_id(qvrp_problem *problem, int depot, const char *id);
qvrp_status qvrp_vehicle_set_id(qvrp_problem *problem, int vehicle, const char *id);
qvrp_status qvrp_stop_set_id(qvrp_problem *problem, int stop, const char *id);

/* A problem keeps to one kind of location. With a matrix it needs none. */
qvrp_status qvrp_depot_set_xy(qvrp_problem *problem, int depot, double x, double y);
qvrp_status qvrp_depot_set_lat_lon(qvrp_problem *problem, int depot, double lat, double lon);
qvrp_status qvrp_stop_set_xy(qvrp_problem *problem, int stop, double x, double y);
qvrp_status qvrp_stop_set_lat_lon(qvrp_problem *problem, int stop, double lat, double lon);

/* The default is 1. It is a hard limit, unless it is QVRP_UNLIMITED. */
qvrp_status qvrp_vehicle_set_count(qvrp_problem *problem, int vehicle, int count);

/* Amounts default to 0, and are rounded to six decimals. A problem has one dimension, 0, until it
 * is given up to 8. */
qvrp_status qvrp_problem_set_dimensions(qvrp_problem *problem, int dimensions);
qvrp_status qvrp_vehicle_set_capacity(qvrp_problem *problem, int vehicle, int dimension,
                                      double amount);
qvrp_status qvrp_stop_set_demand(qvrp_problem *problem, int stop, int dimension, double amount);
qvrp_status qvrp_stop_set_pickup(qvrp_problem *problem, int stop, int dimension, double amount);

/* The dispatch fields, as in the HTTP API. Times count from 0, and INFINITY is no limit. */
#define QVRP_OPEN_END (-1)
qvrp_status qvrp_vehicle_set_depots(qvrp_problem *problem, int vehicle, int start, int end);
qvrp_status qvrp_vehicle_set_shift(qvrp_problem *problem, int vehicle, double earliest,
                                   double latest);
/* `stops` may be QVRP_UNLIMITED. */
qvrp_status qvrp_vehicle_set_limits(qvrp_problem *problem, int vehicle, double duration,
                                    double distance, int stops);
qvrp_status qvrp_vehicle_set_costs(qvrp_problem *problem, int vehicle, double fixed,
                                   double per_distance, double per_duration);
qvrp_status qvrp_vehicle_add_skill(qvrp_problem *problem, int vehicle, const char *skill);
qvrp_status qvrp_stop_add_skill(qvrp_problem *problem, int stop, const char *skill);
qvrp_status qvrp_stop_add_window(qvrp_problem *problem, int stop, double earliest, double latest);
qvrp_status qvrp_stop_set_service(qvrp_problem *problem, int stop, double service);
qvrp_status qvrp_stop_set_priority(qvrp_problem *problem, int stop, int priority);

/* Straight lines. The default for x and y, unrounded and at a speed of 1. */
qvrp_status qvrp_travel_set_euclidean(qvrp_problem *problem, qvrp_rounding rounding, double speed);
/* Great circles, in metres and seconds. The default for lat and lon, at 40 km/h and factor 1. */
qvrp_status qvrp_travel_set_haversine(qvrp_problem *problem, double speed_kmh,
                                      double detour_factor);
/* Each is `size` rows of `size` cells, for the depots and then the stops, with INFINITY for no
 * road. One may be NULL; the other then serves as both. */
qvrp_status qvrp_travel_set_matrix(qvrp_problem *problem, int size, const double *distances,
                                   const double *durations);

/* Solvers. One holds parameters, and can solve any number of problems in turn. */

/* NULL without memory. */
qvrp_solver *qvrp_solver_new(void);
/* Takes NULL too. */
void qvrp_solver_free(qvrp_solver *solver);
/* Why the last call to set a parameter or to solve failed, one fault a line, or "". */
const char *qvrp_solver_error(const qvrp_solver *solver);

/* Sets a parameter, such as "time_limit" or "seed". A failure leaves it as it was. */
qvrp_status qvrp_solver_set_number(qvrp_solver *solver, const char *name, double value);
/* The same for "algorithm", and for "operators", whose names are separated by commas. */
qvrp_status qvrp_solver_set_text(qvrp_solver *solver, const char *name, const char *value);

/* Called on the solving thread, through the run and at its end. `progress` lasts for the call. */
typedef void qvrp_progress_callback(const qvrp_progress *progress, void *context);
/* Either of `callback` and `context` may be NULL. */
void qvrp_solver_set_progress(qvrp_solver *solver, qvrp_progress_callback *callback, void *context);

/* Makes the solve that is running, or else the next one, return its best plan at once. Safe from
 * any thread, from the progress callback and from a signal handler. */
void qvrp_solver_cancel(qvrp_solver *solver);

/* Solves on the calling thread, and on more of its own if "threads" is set. On QVRP_OK, after a
 * cancel too, the caller owns `*solution`, which has passed an independent check and outlives the
 * other handles. Otherwise it is NULL. */
qvrp_status qvrp_solve(qvrp_solver *solver, const qvrp_problem *problem, qvrp_solution **solution);

/* Progress. */

double qvrp_progress_fraction(const qvrp_progress *progress); /* from 0 to 1 */
double qvrp_progress_elapsed(const qvrp_progress *progress);  /* in seconds */
int64_t qvrp_progress_steps(const qvrp_progress *progress);
double qvrp_progress_best_cost(const qvrp_progress *progress); /* NAN before the first plan */

/* Solutions. For a number that is out of range, each gives NAN, -1 or NULL. */

/* Takes NULL too. */
void qvrp_solution_free(qvrp_solution *solution);

double qvrp_solution_cost(const qvrp_solution *solution);
double qvrp_solution_distance(const qvrp_solution *solution);
double qvrp_solution_duration(const qvrp_solution *solution);
/* The value that the run used for a numeric parameter, such as "seed"; NAN if none. */
double qvrp_solution_parameter(const qvrp_solution *solution, const char *name);

/* One route for each vehicle used. Its visits leave the depot out. */
int qvrp_route_count(const qvrp_solution *solution);
int qvrp_route_vehicle(const qvrp_solution *solution, int route);
double qvrp_route_cost(const qvrp_solution *solution, int route);
double qvrp_route_distance(const qvrp_solution *solution, int route);
double qvrp_route_duration(const qvrp_solution *solution, int route);
double qvrp_route_load(const qvrp_solution *solution, int route, int dimension);
double qvrp_route_departure(const qvrp_solution *solution, int route);

int qvrp_visit_count(const qvrp_solution *solution, int route);
int qvrp_visit_stop(const qvrp_solution *solution, int route, int visit);
double qvrp_visit_arrival(const qvrp_solution *solution, int route, int visit);
double qvrp_visit_waiting(const qvrp_solution *solution, int route, int visit);
double qvrp_visit_departure(const qvrp_solution *solution, int route, int visit);

/* The stops left out, each with a reason such as "fleet_full" and a sentence to act on. */
int qvrp_unassigned_count(const qvrp_solution *solution);
int qvrp_unassigned_stop(const qvrp_solution *solution, int entry);
const char *qvrp_unassigned_reason(const qvrp_solution *solution, int entry);
const char *qvrp_unassigned_detail(const qvrp_solution *solution, int entry);

/* Sentences about what looks like a mistake in the problem, though it was solved. */
int qvrp_warning_count(const qvrp_solution *solution);
const char *qvrp_warning_detail(const qvrp_solution *solution, int entry);

#ifdef __cplusplus
}
#endif

#endif
