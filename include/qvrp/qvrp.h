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

typedef enum qvrp_relation {
    QVRP_SAME_ROUTE = 0,
    QVRP_IN_ORDER = 1,
    QVRP_DIFFERENT_ROUTES = 2
} qvrp_relation;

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
/* The same, with shipments. Their ends are numbered as further stops, after the plain ones: the
 * first shipment's pickup, its delivery, the second's pickup, and so on. */
qvrp_problem *qvrp_problem_new_with_shipments(int depots, int vehicles, int stops, int shipments);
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
#define QVRP_OPEN_START (-1)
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

qvrp_status qvrp_stop_set_setup(qvrp_problem *problem, int stop, double setup);
/* In place of the plain time, for vehicles of that type. */
qvrp_status qvrp_stop_set_service_by_type(qvrp_problem *problem, int stop, const char *type,
                                          double service);
qvrp_status qvrp_stop_set_setup_by_type(qvrp_problem *problem, int stop, const char *type,
                                        double setup);
/* Makes the stop optional, even with a penalty of 0. */
qvrp_status qvrp_stop_set_penalty(qvrp_problem *problem, int stop, double penalty);
qvrp_status qvrp_stop_set_release(qvrp_problem *problem, int stop, double release);
qvrp_status qvrp_stop_set_lateness(qvrp_problem *problem, int stop, double max_lateness,
                                   double cost_per_lateness);
qvrp_status qvrp_stop_set_group(qvrp_problem *problem, int stop, const char *group);

/* The default is its id. */
qvrp_status qvrp_vehicle_set_type(qvrp_problem *problem, int vehicle, const char *type);
qvrp_status qvrp_vehicle_set_speed_factor(qvrp_problem *problem, int vehicle, double factor);
qvrp_status qvrp_vehicle_set_max_travel_time(qvrp_problem *problem, int vehicle, double time);
qvrp_status qvrp_vehicle_set_time_costs(qvrp_problem *problem, int vehicle, double per_travel_time,
                                        double per_service_time);
qvrp_status qvrp_vehicle_set_overtime(qvrp_problem *problem, int vehicle, double after,
                                      double cost);
qvrp_status qvrp_vehicle_set_rest(qvrp_problem *problem, int vehicle, double after_travel,
                                  double duration);
/* Either lets the vehicle reload: by default at its start, in no time, and any number of times.
 * `max` may be QVRP_UNLIMITED. */
qvrp_status qvrp_vehicle_set_reloads(qvrp_problem *problem, int vehicle, double service, int max);
qvrp_status qvrp_vehicle_add_reload_depot(qvrp_problem *problem, int vehicle, int depot);

/* A vehicle's breaks, up to 32, are numbered and taken in the order that they are added in. */
qvrp_status qvrp_vehicle_add_break(qvrp_problem *problem, int vehicle, double duration);
qvrp_status qvrp_break_set_id(qvrp_problem *problem, int vehicle, int number, const char *id);
qvrp_status qvrp_break_add_window(qvrp_problem *problem, int vehicle, int number, double earliest,
                                  double latest);
/* A dimension that is not set has no limit. */
qvrp_status qvrp_break_set_max_load(qvrp_problem *problem, int vehicle, int number, int dimension,
                                    double amount);
qvrp_status qvrp_break_set_always(qvrp_problem *problem, int vehicle, int number, int always);

/* The stop number of a shipment's end, or -1. An end takes the qvrp_stop_ setters of location,
 * index, service, setup, windows and lateness, and refuses the others. */
int qvrp_shipment_pickup(const qvrp_problem *problem, int shipment);
int qvrp_shipment_delivery(const qvrp_problem *problem, int shipment);
/* No stop may have the same. The default is its pickup's stop number. */
qvrp_status qvrp_shipment_set_id(qvrp_problem *problem, int shipment, const char *id);
qvrp_status qvrp_shipment_set_amount(qvrp_problem *problem, int shipment, int dimension,
                                     double amount);
qvrp_status qvrp_shipment_set_max_ride_time(qvrp_problem *problem, int shipment, double time);
qvrp_status qvrp_shipment_add_skill(qvrp_problem *problem, int shipment, const char *skill);
qvrp_status qvrp_shipment_set_priority(qvrp_problem *problem, int shipment, int priority);
qvrp_status qvrp_shipment_set_penalty(qvrp_problem *problem, int shipment, double penalty);

/* `stops` holds `count` stop numbers, which may be shipments' ends. */
qvrp_status qvrp_problem_add_relation(qvrp_problem *problem, qvrp_relation type, int count,
                                      const int *stops);

qvrp_status qvrp_objective_set_longest_route(qvrp_problem *problem, double cost);
/* These two need a plan to start from. */
qvrp_status qvrp_objective_set_change(qvrp_problem *problem, double cost);
qvrp_status qvrp_objective_set_insert_only(qvrp_problem *problem, int insert_only);

/* Straight lines. The default for x and y, unrounded and at a speed of 1. */
qvrp_status qvrp_travel_set_euclidean(qvrp_problem *problem, qvrp_rounding rounding, double speed);
/* Great circles, in metres and seconds. The default for lat and lon, at 40 km/h and factor 1. */
qvrp_status qvrp_travel_set_haversine(qvrp_problem *problem, double speed_kmh,
                                      double detour_factor);
/* Each is `size` rows of `size` cells, for the depots and then the stops, with INFINITY for no
 * road. One may be NULL; the other then serves as both. */
qvrp_status qvrp_travel_set_matrix(qvrp_problem *problem, int size, const double *distances,
                                   const double *durations);
/* The same, with a third matrix that replaces the cost of distance, or NULL. */
qvrp_status qvrp_travel_set_matrix_with_costs(qvrp_problem *problem, int size,
                                              const double *distances, const double *durations,
                                              const double *costs);
/* A place's row, so that several can share one. A matrix that is set after this may have any
 * size. */
qvrp_status qvrp_depot_set_index(qvrp_problem *problem, int depot, int row);
qvrp_status qvrp_stop_set_index(qvrp_problem *problem, int stop, int row);

/* Other travels, for some of the vehicles. They are numbered in the order that they are added in,
 * and `name` is for messages. */
qvrp_status qvrp_profile_add_euclidean(qvrp_problem *problem, const char *name,
                                       qvrp_rounding rounding, double speed);
qvrp_status qvrp_profile_add_haversine(qvrp_problem *problem, const char *name, double speed_kmh,
                                       double detour_factor);
qvrp_status qvrp_profile_add_matrix(qvrp_problem *problem, const char *name, int size,
                                    const double *distances, const double *durations,
                                    const double *costs);
qvrp_status qvrp_vehicle_set_profile(qvrp_problem *problem, int vehicle, int profile);

/* A plan to start from. Its routes are numbered in the order that they are added in. */

#define QVRP_ANY_INDEX (-1)
/* In a list of visits, a reload at this depot. */
#define QVRP_RELOAD_AT(depot) (-2 - (depot))
/* In place of the number of a vehicle's break. */
#define QVRP_REST (-2)

/* `vehicle_index` says which one of its kind, or is QVRP_ANY_INDEX. `visits` holds `count` stop
 * numbers and reloads, and may be NULL if there are none. The first `locked` stay first. */
qvrp_status qvrp_plan_add_route(qvrp_problem *problem, int vehicle, int vehicle_index, int count,
                                const int *visits, int locked);

/* Re-planning in the day: nothing that is not locked starts before this time. */
qvrp_status qvrp_problem_set_now(qvrp_problem *problem, double now);
/* What has happened: when the vehicle left its depot, when it left its last locked visit, the
 * times of a locked visit, and the breaks and rests that it has begun, in order, each `after` so
 * many visits. NAN for a time of the first three says that it is not known. */
qvrp_status qvrp_plan_set_departure(qvrp_problem *problem, int route, double departure);
qvrp_status qvrp_plan_set_left_at(qvrp_problem *problem, int route, double left_at);
qvrp_status qvrp_plan_set_visit_times(qvrp_problem *problem, int route, int visit, double arrival,
                                      double departure);
qvrp_status qvrp_plan_add_break(qvrp_problem *problem, int route, int number, int after,
                                double start, double end);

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
/* The part of the cost that is for optional stops and shipments that were left out. */
double qvrp_solution_penalties(const qvrp_solution *solution);
/* How many stops and shipments are on another vehicle than in the plan to start from. */
int qvrp_solution_changed(const qvrp_solution *solution);
/* The value that the run used for a numeric parameter, such as "seed"; NAN if none. */
double qvrp_solution_parameter(const qvrp_solution *solution, const char *name);

/* One route for each vehicle used. Its visits leave its start and its end out. */
int qvrp_route_count(const qvrp_solution *solution);
int qvrp_route_vehicle(const qvrp_solution *solution, int route);
/* Which one of its kind. */
int qvrp_route_vehicle_index(const qvrp_solution *solution, int route);
double qvrp_route_cost(const qvrp_solution *solution, int route);
double qvrp_route_distance(const qvrp_solution *solution, int route);
double qvrp_route_duration(const qvrp_solution *solution, int route);
double qvrp_route_travel_time(const qvrp_solution *solution, int route);
double qvrp_route_load(const qvrp_solution *solution, int route, int dimension);
double qvrp_route_departure(const qvrp_solution *solution, int route);
double qvrp_route_arrival(const qvrp_solution *solution, int route);

int qvrp_visit_count(const qvrp_solution *solution, int route);
/* "stop", "pickup", "delivery" or "reload". */
const char *qvrp_visit_type(const qvrp_solution *solution, int route, int visit);
/* -1 for a reload. */
int qvrp_visit_stop(const qvrp_solution *solution, int route, int visit);
/* -1 unless it is a shipment's end. */
int qvrp_visit_shipment(const qvrp_solution *solution, int route, int visit);
/* -1 unless it is a reload. */
int qvrp_visit_depot(const qvrp_solution *solution, int route, int visit);
double qvrp_visit_arrival(const qvrp_solution *solution, int route, int visit);
double qvrp_visit_waiting(const qvrp_solution *solution, int route, int visit);
double qvrp_visit_departure(const qvrp_solution *solution, int route, int visit);
double qvrp_visit_setup(const qvrp_solution *solution, int route, int visit);
double qvrp_visit_service(const qvrp_solution *solution, int route, int visit);
double qvrp_visit_lateness(const qvrp_solution *solution, int route, int visit);
/* On board as the vehicle leaves. */
double qvrp_visit_load(const qvrp_solution *solution, int route, int visit, int dimension);

/* The breaks and rests that a route takes, in order. */
int qvrp_pause_count(const qvrp_solution *solution, int route);
/* The number of the vehicle's break, or QVRP_REST. */
int qvrp_pause_break(const qvrp_solution *solution, int route, int pause);
/* How many visits come before it. */
int qvrp_pause_after(const qvrp_solution *solution, int route, int pause);
double qvrp_pause_start(const qvrp_solution *solution, int route, int pause);
double qvrp_pause_end(const qvrp_solution *solution, int route, int pause);

/* The stops left out, each with a reason such as "fleet_full" and a sentence to act on. A shipment
 * is listed once, as its pickup. The other stops of a group that is served are not listed. */
int qvrp_unassigned_count(const qvrp_solution *solution);
int qvrp_unassigned_stop(const qvrp_solution *solution, int entry);
/* -1 for a plain stop. */
int qvrp_unassigned_shipment(const qvrp_solution *solution, int entry);
const char *qvrp_unassigned_reason(const qvrp_solution *solution, int entry);
const char *qvrp_unassigned_detail(const qvrp_solution *solution, int entry);

/* Sentences about what looks like a mistake in the problem, though it was solved. */
int qvrp_warning_count(const qvrp_solution *solution);
const char *qvrp_warning_detail(const qvrp_solution *solution, int entry);

#ifdef __cplusplus
}
#endif

#endif
