/* Which jobs the paper's algorithms take, and the paper's values for what a job leaves open. */
#include <stdio.h>

#include "model/leg.h"
#include "solver/paper/day_fields.h"
#include "solver/paper/qacvrp.h"
#include "solver/paper/spin_matrix.h"

#define MAX_RING_MIB 256

static void set_default(struct parameters *parameters, enum parameter which, double value)
{
    if (!parameters->has[which])
        parameters->value[which] = value;
    parameters->has[which] = true;
}

static void set_shared_defaults(struct parameters *parameters, double temperature)
{
    set_default(parameters, PARAMETER_REPLICAS, 40);
    set_default(parameters, PARAMETER_MAX_STEPS, 5e6);
    set_default(parameters, PARAMETER_TEMPERATURE, temperature);
    if (!parameters->operators)
        parameters->operators = ((1U << OPERATOR_COUNT) - 1) & ~(1U << OPERATOR_RUIN_RECREATE);
}

void qacvrp_set_defaults(const struct problem *problem, struct parameters *parameters)
{
    (void)problem;
    set_shared_defaults(parameters, 0.0225);
    set_default(parameters, PARAMETER_GAMMA, 3);
    set_default(parameters, PARAMETER_GAMMA_STEP, 0);
}

void sa_set_defaults(const struct problem *problem, struct parameters *parameters)
{
    (void)problem;
    set_shared_defaults(parameters, 1);
}

static bool has_symmetric_roads(const struct problem *problem, const char *name,
                                struct faults *faults)
{
    for (int i = 0; problem->travel.type == TRAVEL_MATRIX && i < problem->stop_count; i++)
        for (int j = -1; j < i; j++) {
            const struct place *a = &problem->stops[i].place;
            const struct place *b = j < 0 ? problem->depots : &problem->stops[j].place;
            double there = leg_between(&problem->travel, a, b).distance;
            double back = leg_between(&problem->travel, b, a).distance;
            if (there != back || isinf(there))
                return faults_add(faults, FAULT_INVALID, "/travel",
                                  "%s needs a symmetric matrix with no null, as in the paper, but "
                                  "between rows %d and %d %s; use pimc",
                                  name, b->row, a->row,
                                  isinf(there + back) ? "a road is missing"
                                                      : "the two directions differ");
        }
    return true;
}

static bool fleet_holds_demand(const struct problem *problem, const char *name,
                               struct faults *faults)
{
    const struct vehicle *vehicle = problem->vehicles;
    int64_t demand = 0;
    for (int stop = 0; stop < problem->stop_count; stop++)
        if (problem->stops[stop].demand[0] <= vehicle->capacity[0])
            demand += problem->stops[stop].demand[0];
    if ((double)demand <= (double)vehicle->count * (double)vehicle->capacity[0])
        return true;
    return faults_add(faults, FAULT_INVALID, "/vehicles/0/count",
                      "%s cannot leave stops out, and the demand is more than the fleet holds; add "
                      "vehicles or use pimc",
                      name);
}

static const char *dispatch_field_of_vehicle(const struct vehicle *vehicle)
{
    return vehicle->end == END_OPEN                                         ? "end"
           : vehicle->shift.earliest > 0 || isfinite(vehicle->shift.latest) ? "shift"
           : isfinite(vehicle->max_duration)                                ? "max_duration"
           : isfinite(vehicle->max_distance)                                ? "max_distance"
           : vehicle->max_stops != COUNT_UNLIMITED                          ? "max_stops"
           : vehicle->fixed_cost != 0                                       ? "fixed_cost"
           : vehicle->cost_per_distance != 1                                ? "cost_per_distance"
           : vehicle->cost_per_duration != 0                                ? "cost_per_duration"
           : vehicle->skills.count > 0                                      ? "skills"
                                                                            : NULL;
}

static const char *dispatch_field_of_stop(const struct stop *stop)
{
    return stop->pickup[0] > 0      ? "pickup"
           : stop->service > 0      ? "service"
           : stop->window_count > 0 ? "time_windows"
           : stop->skills.count > 0 ? "skills"
           : stop->priority > 0     ? "priority"
                                    : NULL;
}

static bool is_plain_cvrp(const struct problem *problem, const char *name, struct faults *faults)
{
    char pointer[64];
    const char *field = problem->depot_count > 1              ? "depots"
                        : problem->vehicle_count > 1          ? "vehicles"
                        : problem->dimensions > 1             ? "vehicles/0/capacity"
                        : problem->travel.type == TRAVEL_OSRM ? "travel/type"
                        : problem->routes                     ? "routes"
                                                              : NULL;
    if (field)
        snprintf(pointer, sizeof pointer, "/%s", field);
    else if ((field = dispatch_field_of_vehicle(problem->vehicles)))
        snprintf(pointer, sizeof pointer, "/vehicles/0/%s", field);
    for (int i = 0; !field && i < problem->stop_count; i++)
        if ((field = dispatch_field_of_stop(&problem->stops[i])))
            snprintf(pointer, sizeof pointer, "/stops/%d/%s", i, field);
    return !field || faults_add(faults, FAULT_INVALID, pointer,
                                "%s solves only the paper's problem: one depot, one kind of "
                                "vehicle with one capacity, "
                                "and no dispatch fields; use pimc",
                                name);
}

static bool is_papers_job(const struct problem *problem, const struct parameters *parameters,
                          struct faults *faults)
{
    const char *name = algorithm_names[parameters->algorithm];
    if (parameters->operators >> OPERATOR_RUIN_RECREATE & 1)
        return faults_add(faults, FAULT_INVALID, "/parameters/operators",
                          "ruin-recreate is not one of the paper's operators; use it with pimc");
    if (parameters->has[PARAMETER_THREADS] && parameters->value[PARAMETER_THREADS] > 1)
        return faults_add(faults, FAULT_INVALID, "/parameters/threads", "%s runs on one thread",
                          name);
    if (problem->stop_count > TOUR_MAX_STOPS)
        return faults_add(faults, FAULT_INVALID, "/stops", "%s takes at most %d stops; use pimc",
                          name, TOUR_MAX_STOPS);
    return has_no_day_fields(problem, name, faults) && is_plain_cvrp(problem, name, faults) &&
           has_symmetric_roads(problem, name, faults) && fleet_holds_demand(problem, name, faults);
}

bool qacvrp_accepts(const struct problem *problem, const struct parameters *parameters,
                    struct faults *faults)
{
    double replicas = parameters->value[PARAMETER_REPLICAS];
    double mib = replicas * (double)spin_matrix_bytes(problem->stop_count) / (1 << 20);
    if (replicas < 2)
        return faults_add(faults, FAULT_INVALID, "/parameters/replicas",
                          "qacvrp needs a ring of at least 2; for a single chain use sa");
    if (mib > MAX_RING_MIB)
        return faults_add(faults, FAULT_INVALID, "/parameters/replicas",
                          "%.0f spin matrices of %d stops would take %.0f MiB, and the limit is %d "
                          "MiB; use fewer replicas or pimc",
                          replicas, problem->stop_count, ceil(mib), MAX_RING_MIB);
    return is_papers_job(problem, parameters, faults);
}

bool sa_accepts(const struct problem *problem, const struct parameters *parameters,
                struct faults *faults)
{
    if (parameters->has[PARAMETER_GAMMA] || parameters->has[PARAMETER_GAMMA_STEP])
        return faults_add(faults, FAULT_INVALID,
                          parameters->has[PARAMETER_GAMMA] ? "/parameters/gamma"
                                                           : "/parameters/gamma_step",
                          "sa has no transverse field; leave this out or use qacvrp");
    return is_papers_job(problem, parameters, faults);
}
