#include "solver/anneal/schedule.h"

#include <stdio.h>
#include <stdlib.h>

#include "solver/anneal/coupling.h"
#include "solver/patch/batch.h"

/* In stops. A large plan has room for patches side by side, and needs a higher temperature and
 * cheap overloads to shift its routes. */
#define LARGE 2000
#define TEMPERATURE_FACTOR_IF_LARGE 2.0
/* Times stops^1.5: the moves that a replica needs to be worth having. */
#define MOVES_PER_REPLICA 180
/* J/T, which is how far one shared edge tilts a move's odds. */
#define FIRST_COUPLING 0.01
#define LAST_COUPLING 0.03
/* The share of a cycle that is its quench, and the factor by which that cools. */
#define QUENCH_SHARE 0.1
#define QUENCH_DEPTH 0.2
#define REHEAT_FACTOR 4
/* In spacings: the first temperature for a plan that is given, in the shortest of runs. */
#define SEEDED_TEMPERATURE 0.12
#define ROUTE_SURCHARGE 0.2
/* The share of a cycle after which no route is to break a rule. */
#define TOLERANCE_END 0.6
/* The share of a cycle after which shadow prices only fall, so that no good vehicle stays idle. */
#define PRICE_RISE_END 0.6
/* A job that gives no limit takes at least this share of the moves that its time would allow at the
 * guessed speed. */
#define LEAST_WORK 0.3
/* Fitting in the last stop of a tight day takes far longer than shortening its routes: as long as
 * so many stops would. */
#define STOPS_IF_TIGHT 120
/* Early in a cycle, optional stops are worth this share more, so that routes that would pay once
 * they are tidy get the time for that. */
#define BONUS 0.9
#define BONUS_END 0.5
#define LEAST_PENALTY_IF_SMALL 3
#define LEAST_PENALTY_IF_LARGE 0.4

/* What suits a kind of problem. */
struct style {
    double moves_per_second; /* a guess, so that a job gets the same parameters everywhere */
    double max_replicas;
    double surviving_share;
    double moves_per_cycle; /* for each stop, in a problem of 70 */
    double max_cycles;
    double growth; /* the last cycle's length over the first's */
    double first_tolerance;
    double surcharge_end; /* the share of a cycle after which routes bear no surcharge */
    double least_penalty;
    /* In spacings: the first temperature of a small problem, and the last before the quench. */
    double mildest;
    double last_temperature;
    double heat;        /* a factor on the first temperature */
    double least_moves; /* for each stop of a small job that gives no limit */
};

static const struct style on_whole_plan = {
    .moves_per_second = 2.5e5,
    .max_replicas = 32,
    .surviving_share = 0.5,
    .moves_per_cycle = 30,
    .max_cycles = 20,
    .growth = 1,
    .first_tolerance = 0.1,
    .surcharge_end = 1,
    .least_penalty = 1,
    .mildest = 1,
    .last_temperature = 0.07,
    .heat = 1,
    .least_moves = 2000,
};

static const struct style in_patches = {
    .moves_per_second = 7e5,
    .max_replicas = 4,
    .surviving_share = 1,
    .moves_per_cycle = 20,
    .max_cycles = 100,
    .growth = 8,
    .first_tolerance = 0.2,
    .surcharge_end = 0.8,
    .least_penalty = 1,
    .mildest = 0.6,
    .last_temperature = 0.04,
    .heat = 1,
    .least_moves = 2000,
};

static bool has_rests(const struct instance *instance)
{
    for (int fleet = 0; fleet < instance->fleet_count; fleet++)
        if (isfinite(instance->fleets[fleet].vehicle->rest.after_travel))
            return true;
    return false;
}

/* A detailed problem's moves are slow, so it gets one replica and long cycles. A shipment moves two
 * stops at once, a group's neighbours are mostly not served, and a hot plan sheds its optional
 * stops. */
static void adapt_to_tasks(struct style *style, const struct instance *instance, bool patched)
{
    if (instance->detailed) {
        style->moves_per_second = patched                      ? 2e5
                                  : has_rests(instance)        ? 5e3
                                  : instance->checks_estimates ? 2e4
                                                               : 5e4;
        style->least_moves = style->moves_per_second / 400;
    }
    if (instance->detailed && !patched) {
        style->moves_per_cycle = 900;
        style->max_replicas = 1;
    }
    if (instance->has_groups && !instance->detailed) {
        style->least_moves = 500;
        style->moves_per_second = 1e5;
    }
    if (instance->has_groups || instance->has_reloads)
        style->least_penalty *= 0.4;
    style->heat *= instance->has_shipments ? 3
                   : instance->has_groups  ? 1.5
                   : instance->has_reloads ? 0.7
                                           : 1;
    if (instance->has_optional && patched)
        style->heat *= 0.4;
}

/* Windows and a choice of vehicles put plans further apart than the spacing tells, so they freeze
 * at higher temperatures. */
static struct style style_for(const struct instance *instance, bool patched)
{
    struct style style = patched ? in_patches : on_whole_plan;
    if (patched && (instance->constrained || instance->fleet_count > 1)) {
        style.moves_per_second = instance->has_windows ? 3e5 : 5e5;
        style.moves_per_cycle = 80;
        style.mildest = 1.2;
    }
    if (instance->has_windows) {
        style.heat = 2.5;
        style.last_temperature *= 3;
        style.surcharge_end = 0.5;
    } else if (patched && instance->main_fleet == NONE) {
        bool large = instance_is_large_and_mixed(instance);
        style.heat = large ? 1.4 : 2;
        style.last_temperature *= 2;
        style.first_tolerance *= large ? 0.6 : 0.4;
        style.least_penalty = large ? 1.1 : 0.5;
    }
    if (patched && instance->door_count <= SMALL_PROBLEM)
        style.least_penalty *= LEAST_PENALTY_IF_SMALL;
    if (patched && instance->door_count >= LARGE) {
        style.least_penalty = LEAST_PENALTY_IF_LARGE;
        style.heat *= TEMPERATURE_FACTOR_IF_LARGE;
    }
    adapt_to_tasks(&style, instance, patched);
    return style;
}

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

/* The budget of each replica, if it is in steps, or else its share of that in time. */
static double moves_allowed(const struct parameters *parameters, struct style style,
                            double replicas)
{
    const double *value = parameters->value;
    double moves = INFINITY;
    if (parameters->has[PARAMETER_TIME_LIMIT])
        moves = value[PARAMETER_TIME_LIMIT] * value[PARAMETER_THREADS] * style.moves_per_second /
                replicas;
    return parameters->has[PARAMETER_MAX_STEPS] ? fmin(moves, value[PARAMETER_MAX_STEPS]) : moves;
}

/* Threads must not bear on a run that is bound by steps alone, or it would not repeat. */
static void choose_replicas(struct schedule *schedule, struct parameters *parameters,
                            struct style style, double stops, double all_stops)
{
    double threads =
        parameters->has[PARAMETER_TIME_LIMIT] ? parameters->value[PARAMETER_THREADS] : 1;
    double affordable = moves_allowed(parameters, style, 1) / pow(stops, 1.5) / MOVES_PER_REPLICA;
    double wanted = floor(fmax(fmin(affordable, style.max_replicas), stops <= 30 ? 4 : 1));
    bool goes_alone = schedule->patches > 0 && stops >= LARGE;
    double even = fmin(threads * ceil(wanted / threads), floor(MAX_REPLICA_STOPS / all_stops));
    choose(parameters, PARAMETER_REPLICAS, goes_alone && wanted == 1 ? 1 : fmax(1, even));
    double replicas = parameters->value[PARAMETER_REPLICAS];
    schedule->replicas = (int)replicas;
    schedule->survivors =
        (int)fmin(replicas, threads * ceil(replicas * style.surviving_share / threads));
    if (goes_alone && replicas == 1)
        schedule->patches = BATCH_MAX;
    schedule->threads =
        (int)fmin(parameters->value[PARAMETER_THREADS], fmax(replicas, schedule->patches));
}

/* A short run cannot afford to melt its first plan, nor to end before it has frozen. */
static void choose_temperatures(struct schedule *schedule, struct parameters *parameters,
                                struct style style, const struct instance *instance, bool seeded)
{
    double stops = fmax(instance->door_count, 1);
    double replicas = schedule->replicas;
    double effort = moves_allowed(parameters, style, replicas) / stops;
    schedule->cycles =
        floor(clamp(effort / (style.moves_per_cycle * pow(stops / 70, 2.5)), 1, style.max_cycles));
    schedule->growth = fmin(schedule->cycles, style.growth);
    double first = clamp(3 * sqrt(effort / 2000), 0.05, clamp(stops / 120, style.mildest, 3));
    first *= style.heat;
    if (seeded)
        first = fmin(first, fmax(SEEDED_TEMPERATURE, sqrt(effort) / 50));
    /* Replicas that still differ at the end give recombination more to choose from. */
    double last = style.last_temperature * (replicas > 1 && schedule->cycles == 1 ? 2 : 1);
    schedule->cooling = fmin(last / first, 0.5);
    schedule->first_tolerance = effort < 150 ? 0 : style.first_tolerance;
    choose(parameters, PARAMETER_TEMPERATURE, first * instance->spacing / replicas);
    double temperature = parameters->value[PARAMETER_TEMPERATURE];
    choose(parameters, PARAMETER_GAMMA,
           gamma_from_coupling(FIRST_COUPLING * temperature, replicas, temperature));
}

struct schedule schedule_plan(const struct instance *instance, struct parameters *parameters,
                              bool seeded)
{
    double stops = fmax(instance->door_count, 1);
    bool patched = batch_suits(instance) && parameters->operators & 1U << OPERATOR_RUIN_RECREATE;
    struct style style = style_for(instance, patched);
    struct schedule schedule = {.parameters = parameters,
                                .patches = patched,
                                .surcharge_end = style.surcharge_end,
                                .least_penalty = style.least_penalty};
    choose_replicas(&schedule, parameters, style, stops, fmax(instance->stop_count, 1));
    choose_temperatures(&schedule, parameters, style, instance, seeded);
    schedule.least_steps =
        (int64_t)fmin(fmax(LEAST_WORK * moves_allowed(parameters, style, schedule.replicas),
                           style.least_moves * fmin(stops, SMALL_PROBLEM) / schedule.replicas),
                      0x1p60);
    schedule.least_steps_if_tight =
        (int64_t)(STOPS_IF_TIGHT * style.least_moves) / schedule.replicas;
    double longest_sweep = moves_allowed(parameters, style, schedule.replicas) / 500;
    schedule.sweep_steps = (int)clamp(fmin(longest_sweep, stops * 0.3), 4, 256);
    if (patched)
        schedule.sweep_steps =
            PATCH_STEPS *
            (int)clamp(fmin(longest_sweep / PATCH_STEPS, stops / 100), schedule.patches, BATCH_MAX);
    schedule.bonus = instance->has_optional && !seeded ? BONUS : 0;
    schedule.route_surcharge = patched && !seeded && stops > SMALL_PROBLEM &&
                                       !instance->has_optional &&
                                       instance->longest_route_cost == 0 &&
                                       (instance->fleet_count == 1 || instance->has_windows)
                                   ? ROUTE_SURCHARGE
                                   : 0;
    return schedule;
}

int64_t schedule_least_steps(const struct schedule *schedule, bool leaves_stops_out)
{
    int64_t if_tight = leaves_stops_out ? schedule->least_steps_if_tight : 0;
    return schedule->least_steps > if_tight ? schedule->least_steps : if_tight;
}

/* How many cycles are over, with the present one's part. The first are the shortest, so that an
 * easy problem has its best plan early. */
static double cycles_done(const struct schedule *schedule, double fraction)
{
    if (schedule->growth > 1)
        fraction = log1p(fraction * (schedule->growth - 1)) / log(schedule->growth);
    return fmin(fraction, 1 - 1e-12) * schedule->cycles;
}

/* Most of a cycle is spent where routes take shape; a short quench then settles the details.
 * Every other cycle starts hotter, which clustered stops need in order to regroup. */
static double cooling_at(const struct schedule *schedule, double fraction)
{
    double cycles = cycles_done(schedule, fraction);
    double phase = fmod(cycles, 1);
    double boost = (int)cycles % 2 == 1 ? REHEAT_FACTOR : 1;
    double quench = fmax(0, 1 - (1 - phase) / QUENCH_SHARE);
    return pow(boost, fmax(0, 1 - 4 * phase)) * pow(schedule->cooling, phase) *
           pow(QUENCH_DEPTH, quench);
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

struct conditions schedule_at(const struct schedule *schedule, double fraction, int64_t steps)
{
    double replicas = schedule->replicas;
    double temperature =
        schedule->parameters->value[PARAMETER_TEMPERATURE] * cooling_at(schedule, fraction);
    double phase = fmod(cycles_done(schedule, fraction), 1);
    double gamma = gamma_at(schedule, fraction, steps);
    return (struct conditions){
        .temperature = replicas * temperature,
        .coupling = replicas * coupling_from_gamma(gamma, replicas, temperature),
        .gamma = gamma,
        .tolerance = schedule->first_tolerance *
                     fmax(0, 1 - (schedule->patches ? phase : fraction) / TOLERANCE_END),
        .route_surcharge =
            schedule->route_surcharge * fmax(0, 1 - pow(phase / schedule->surcharge_end, 2)),
        .phase = phase,
        .bonus = schedule->bonus * fmax(0, 1 - phase / BONUS_END),
        .prices_may_rise = phase < PRICE_RISE_END,
        .replicas = (int)ceil(
            replicas * pow(schedule->survivors / replicas, fmin(1, fraction * 1.25)) - 1e-9),
    };
}
