#include "solver/schedule.h"

#include <stdio.h>
#include <stdlib.h>

#include "solver/coupling.h"

/* A guess, not a measurement, so that the same job gets the same parameters everywhere. */
#define MOVES_PER_SECOND 2.5e5
#define MAX_CYCLES 20
#define MAX_REPLICAS 32
/* J/T, which is how far one shared edge tilts a move's odds. */
#define FIRST_COUPLING 0.01
#define LAST_COUPLING 0.03

static double clamp(double value, double low, double high)
{
    return fmin(fmax(value, low), high);
}

double schedule_default_seconds(int stop_count)
{
    return round(1000 * clamp(10 * pow(stop_count / 1000.0, 1.5), 0.02, 60)) / 1000;
}

/* Four digits survive any JSON round trip, so the reported parameters repeat the run. */
static void choose(struct parameters *parameters, enum parameter which, double value)
{
    if (parameters->has[which])
        return;
    char digits[32];
    snprintf(digits, sizeof digits, "%.3e", value);
    parameters->value[which] = strtod(digits, NULL);
    parameters->has[which] = true;
}

static double moves_allowed(const struct parameters *parameters, double replicas)
{
    double moves = INFINITY;
    if (parameters->has[PARAMETER_TIME_LIMIT])
        moves = parameters->value[PARAMETER_TIME_LIMIT] * MOVES_PER_SECOND;
    if (parameters->has[PARAMETER_MAX_STEPS])
        moves = fmin(moves, parameters->value[PARAMETER_MAX_STEPS] * replicas);
    return moves;
}

struct schedule schedule_plan(const struct instance *instance, struct parameters *parameters,
                              bool seeded)
{
    const double *value = parameters->value;
    double stops = fmax(instance->stop_count, 1);
    double affordable = moves_allowed(parameters, 1) / pow(stops, 1.5) / 180;
    choose(parameters, PARAMETER_REPLICAS,
           floor(clamp(affordable, stops <= 30 ? 4 : 1, MAX_REPLICAS)));
    double replicas = value[PARAMETER_REPLICAS];
    double moves = moves_allowed(parameters, replicas);

    /* A short run cannot afford to melt its first plan, nor to end before it has frozen. */
    double effort = moves / stops / replicas;
    double cycles = floor(clamp(effort / (30 * pow(stops / 70, 2.5)), 1, MAX_CYCLES));
    double hottest = clamp(stops / 120, 1, 3);
    double first = clamp(3 * sqrt(effort / 2000), 0.05, hottest);
    if (seeded)
        first = fmin(first, fmax(0.12, effort / 5000));
    double last = fmin(replicas > 1 && cycles == 1 ? 0.14 : 0.07, first / 2);
    choose(parameters, PARAMETER_TEMPERATURE, first * instance->spacing / replicas);
    double temperature = value[PARAMETER_TEMPERATURE];
    choose(parameters, PARAMETER_GAMMA,
           gamma_from_coupling(FIRST_COUPLING * temperature, replicas, temperature));
    return (struct schedule){
        .parameters = parameters,
        .replicas = (int)replicas,
        .survivors = (int)ceil(replicas * 0.5),
        .cycles = cycles,
        .cooling = last / first,
        .patience = effort < 150 ? 0 : 0.1,
        .sweep_steps = (int)clamp(fmin(moves / replicas / 500, stops * 0.3), 4, 256),
    };
}

/* Most of a cycle is spent where routes take shape; a short quench then irons out the details.
 * Every other cycle opens with a flash of heat, which clustered stops need in order to regroup. */
static double cooling_at(const struct schedule *schedule, double fraction)
{
    int cycle = (int)(fraction * schedule->cycles);
    double boost = cycle % 2 == 1 ? 4 : 1;
    fraction = fraction < 1 ? fmod(fraction * schedule->cycles, 1) : 1;
    double quench = fmax(0, 1 - (1 - fraction) / 0.1);
    return pow(boost, fmax(0, 1 - 4 * fraction)) * pow(schedule->cooling, fraction) *
           pow(0.2, quench);
}

/* Left to itself, the field falls faster than the temperature, so that the coupling tightens. */
static double gamma_at(const struct schedule *schedule, double fraction, int64_t steps)
{
    const double *value = schedule->parameters->value;
    double gamma = value[PARAMETER_GAMMA];
    if (schedule->parameters->has[PARAMETER_GAMMA_STEP])
        return fmax(gamma - value[PARAMETER_GAMMA_STEP] * (double)steps, gamma * 1e-9);
    double coupling = FIRST_COUPLING + (LAST_COUPLING - FIRST_COUPLING) * fraction;
    return gamma * cooling_at(schedule, fraction) * gamma_from_coupling(coupling, 1, 1) /
           gamma_from_coupling(FIRST_COUPLING, 1, 1);
}

struct climate schedule_at(const struct schedule *schedule, double fraction, int64_t steps)
{
    double replicas = schedule->replicas;
    double temperature =
        schedule->parameters->value[PARAMETER_TEMPERATURE] * cooling_at(schedule, fraction);
    double gamma = gamma_at(schedule, fraction, steps);
    return (struct climate){
        .temperature = replicas * temperature,
        .coupling = replicas * coupling_from_gamma(gamma, replicas, temperature),
        .gamma = gamma,
        .tolerance = schedule->patience * fmax(0, 1 - fraction / 0.6),
        .replicas = (int)ceil(
            replicas * pow(schedule->survivors / replicas, fmin(1, fraction * 1.25)) - 1e-9),
    };
}
