/* The checker: it drives a plan leg by leg and reports what it costs and which rules it breaks.
 * It verifies all with code of its own, so that it can catch the solver's mistakes. */
#ifndef QVRP_MODEL_SOLUTION_H
#define QVRP_MODEL_SOLUTION_H

#include "model/plan.h"
#include "model/problem.h"

#define NO_ROUTE (-1)

struct solution_visit {
    int stop;       /* or a reload, as in a plan */
    double arrival; /* after any pause on the way */
    double waiting;
    double setup; /* as spent here, by this vehicle */
    double service;
    double lateness;
    double departure;
    int64_t load[MAX_DIMENSIONS]; /* on board as the vehicle leaves */
};

struct solution_route {
    int vehicle;
    int vehicle_index; /* which one of its kind, from 0 */
    int given;         /* the one of problem->routes that it continues, or NO_ROUTE */
    double cost;
    double distance;
    double duration;
    double travel_time;
    /* The latest useful one: the latest that breaks no window and does not delay the finish. */
    double departure;
    double arrival;               /* at the end depot, or the end of the last service */
    int64_t load[MAX_DIMENSIONS]; /* on board at the start */
    int length;
    struct solution_visit *visits; /* within solution->visits */
    int pause_count;
    struct pause *pauses;
    char *geometry; /* the roads, as a JSON array of [lon, lat]; NULL unless someone adds it */
};

enum reason {
    REASON_DEMAND_EXCEEDS_CAPACITY,
    REASON_FLEET_FULL,
    REASON_UNREACHABLE,
    REASON_TIME_WINDOW,
    REASON_SKILLS,
    REASON_ROUTE_LIMIT,
    REASON_OUT_OF_TIME,
    REASON_NOT_PLACED,
    REASON_NOT_WORTH_IT,
};

struct unassigned {
    int stop; /* a shipment is listed once, as its pickup */
    enum reason reason;
    char *detail; /* a sentence that a dispatcher can act on */
};

enum violation_kind {
    VIOLATION_CAPACITY,
    VIOLATION_FLEET,
    VIOLATION_NO_ROAD,
    VIOLATION_REPEATED_STOP,
    VIOLATION_TIME_WINDOW,
    VIOLATION_SHIFT,
    VIOLATION_SKILLS,
    VIOLATION_MAX_DURATION,
    VIOLATION_MAX_DISTANCE,
    VIOLATION_MAX_STOPS,
    VIOLATION_LOCKED,
    VIOLATION_SHIPMENT,
    VIOLATION_MAX_RIDE_TIME,
    VIOLATION_RELEASE,
    VIOLATION_GROUP,
    VIOLATION_MAX_TRAVEL_TIME,
    VIOLATION_BREAK,
    VIOLATION_REST,
    VIOLATION_RELOAD,
    VIOLATION_RELATION,
    VIOLATION_INSERT_ONLY,
    VIOLATION_NOW,
    VIOLATION_NOT_LOADED,
};

struct violation {
    enum violation_kind kind;
    int route; /* index into solution->routes, or -1 */
    int stop;  /* or -1 */
    char *detail;
};

/* Owns everything that it points to. Routes without visits are left out. */
struct solution {
    double cost;      /* the routes', and the next, and the objective's terms */
    double penalties; /* of the optional stops that are left out */
    int changed;      /* stops and shipments on another vehicle than in problem->routes */
    double distance;
    double duration;
    int route_count;
    int unassigned_count;
    int violation_count;
    struct solution_route *routes;
    struct solution_visit *visits;
    struct unassigned *unassigned;
    struct violation *violations;
};

/* Judges any plan for a validated problem; the plan is sound if violation_count is 0. NULL without
 * memory, if the plan's indices are not the problem's, or if it is problem->routes and fails
 * problem_validate_routes. Thread-safe. */
struct solution *solution_check(const struct problem *problem, const struct plan *plan,
                                struct faults *faults);
/* The same, but it says nothing of the stops that are left out. */
struct solution *solution_check_routes(const struct problem *problem, const struct plan *plan,
                                       struct faults *faults);
void solution_free(struct solution *solution);

/* The names that the API uses, such as "fleet_full". */
const char *reason_name(enum reason reason);
const char *violation_name(enum violation_kind kind);

#endif
