/* What a patch keeps beyond distance and one capacity.
 *
 * A move is built on rough figures: times of 16 bits, and loads as floats. Only one that looks good
 * enough is measured exactly, and that decides. Energies are in units of cost. */
#ifndef QVRP_SOLVER_PATCH_RULES_H
#define QVRP_SOLVER_PATCH_RULES_H

#include "solver/patch/scans.h"
#include "solver/rules/load.h"
#include "solver/rules/time.h"

/* Facts about nodes are also kept for the fixed visits at each route's end, as node
 * PATCH_NODES + route. */
#define PATCH_PIECES (PATCH_NODES + PATCH_ROUTES)
/* A column is a total that a vehicle limits: deliveries and pickups in each dimension, and stops.
 */
#define PATCH_COLUMNS (2 * MAX_DIMENSIONS + 1)
/* The span of the windows in rough time, the most for a leg or a service, and a time after all. */
#define ROUGH_HORIZON 18000
#define ROUGH_MAX_TRAVEL 12000
#define ROUGH_NEVER 30000
#define ROUGH_ONE INT16_MAX

/* What the visits that a node stands for come to. */
struct piece_facts {
    double distance;
    struct time_segment time;
    int64_t weight;
    double penalty; /* for leaving them out, if they have no weight */
    int length;
    uint32_t barred;           /* a bit for each of the patch's kinds */
    const struct stop *choice; /* if it is one stop with several windows */
};

/* A patch_kind's vehicle. */
struct kind_terms {
    double fixed_cost;
    double shadow_price;
    double rate; /* for distance, as the scans take it */
    double cost_per_distance;
    double cost_per_duration;
    double max_distance;
    double max_duration;       /* without windows, the shift's length counts too */
    float room[PATCH_COLUMNS]; /* in mean stops */
    uint32_t alike;            /* the kinds that a route of this one can change to */
};

struct route_totals {
    double distance;
    double duration;
    double warp;
    double energy;
    float overload; /* in mean stops */
    int length;
};

/* What the exact measure adds. */
struct route_verdict {
    double cost;
    double unseen_energy;  /* of breaks, which the patch knows only roughly */
    double unseen_penalty; /* that part of it */
    int shared_edges;
    bool breaks[EXCESS_KINDS];
};

/* What a move changes in the routes. Only the columns in use are copied. */
struct route_state {
    _Alignas(64) struct route_totals totals[PATCH_ROUTES];
    uint8_t kind[PATCH_ROUTES];
    uint8_t idle[PATCH_KINDS];
    /* The same in the form that the scans read. */
    uint32_t kind_bit[PATCH_ROUTES];
    float opening_cost[PATCH_ROUTES]; /* what one more stop adds to its fixed cost and surcharge */
    int16_t rate[PATCH_ROUTES];       /* for distance; these two are shares of ROUGH_ONE */
    int16_t duration_rate[PATCH_ROUTES];
    int16_t duration[PATCH_ROUTES];
    int16_t duration_limit[PATCH_ROUTES];    /* or the duration, if that is more */
    float over[PATCH_COLUMNS][PATCH_ROUTES]; /* in mean stops; below 0 while there is room */
};

/* Rough times, for the gap after each node as in struct gap. They come in three groups, and a move
 * copies only those that can change. */
struct time_state {
    _Alignas(64) int16_t travel[PATCH_NODES];
    int16_t ready[PATCH_NODES];
    int16_t latest[PATCH_NODES];
    uint8_t previous[PATCH_NODES];

    int16_t busy_before[PATCH_NODES];
    int16_t busy_after[PATCH_NODES];
    int16_t last_departure[PATCH_NODES];
    int16_t first_finish[PATCH_NODES];

    /* A stop with several windows is held to one, until it is put in again. */
    int16_t opens[PATCH_PIECES];
    int16_t closes[PATCH_PIECES];
    uint8_t window[PATCH_NODES];
};

/* Multiplies a rough time into a rough energy, which saturates. */
struct rough_factor {
    uint16_t most; /* time */
    uint16_t whole;
    uint16_t fraction;
};

// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): 64 bytes beside tables of kilobytes
struct patch_rules {
    struct route_state now;
    struct route_state trial;
    struct time_state times_now;
    struct time_state times;
    size_t state_size; /* the bytes of each that a move copies */
    size_t times_size;
    struct route_verdict verdicts[PATCH_ROUTES];

    bool timed;
    bool has_windows;
    bool counts_duration; /* with windows */
    bool costs_duration;
    bool has_alike; /* some route could change its kind */
    bool mixed_rates;
    bool has_pickups;
    bool selective;  /* stops may be left out, and no rule broken */
    bool leaves_out; /* that, or some are optional */
    int dimensions;
    int columns;
    double time_penalty; /* for a unit too many */
    double distance_penalty;
    double least_penalty;
    double missing_leg; /* the distance that stands for a missing road */
    double route_surcharge;
    double per_usual_length;
    double coupling;
    struct balance balance;
    double longest_elsewhere; /* the duration of the routes outside the patch */
    int break_count;
    struct window breaks[MAX_BREAKS]; /* see breaks.c */
    double time_on_break;

    struct kind_terms kinds[PATCH_KINDS];
    struct piece_facts facts[PATCH_PIECES];
    struct load_segment loads[PATCH_PIECES][MAX_DIMENSIONS];
    float sizes[PATCH_NODES][PATCH_COLUMNS]; /* in mean stops */
    uint8_t left_out[PATCH_NODES];
    int left_out_count;

    float energy_scale; /* from cost to rough energy */
    double top_rate;    /* what ROUGH_ONE stands for */
    double top_duration_rate;
    double time_origin;
    double time_scale;
    double time_unit; /* one over the scale */
    struct rough_factor rough_time_penalty;
    struct rough_factor rough_duration_rate;
    int16_t service[PATCH_PIECES];

    /* Where time goes with distance, these two stand for the tables below. */
    double pace;        /* or 0 */
    int16_t rough_pace; /* a share of ROUGH_ONE */
    _Alignas(64) float travel[PATCH_NODES][PATCH_NODES];
    struct rough_table rough_travel;
};

/* Fills in `travel`, from the legs. */
void patch_measure_travel(struct patch *patch);

/* The parts of patch_prepare for a patch with rules: before the tables are roughened, and after. */
void patch_read_rules(struct patch *patch, const struct replica *replica,
                      const struct sweep *sweep);
void patch_begin_rules(struct patch *patch);

/* Measures a route of the trial exactly, and sets its totals and columns by that. */
struct route_verdict patch_measure(struct patch *patch, int route);

/* Breaks: choosing when the patch takes them to be, and correcting a verdict by the real ones. */
void patch_place_breaks(struct patch *patch);
void patch_measure_breaks(struct patch *patch, int index, struct route_verdict *verdict);

/* A window on the patch's clock, which stands still during breaks. */
static inline struct window patch_window(const struct patch_rules *rules, struct window window)
{
    for (int i = rules->break_count - 1; i >= 0; i--) {
        struct window pause = rules->breaks[i];
        window.earliest -= larger(lesser(window.earliest, pause.latest) - pause.earliest, 0);
        window.latest -= larger(lesser(window.latest, pause.latest) - pause.earliest, 0);
    }
    return window;
}

/* The overload of a route of the trial where it is fullest. */
float patch_peak_overload(const struct patch *patch, int route);

/* Brings the scans' view of a route of the trial up to date with its kind. */
void patch_show_kind(struct patch *patch, int route);

/* `share` is of ROUGH_ONE. It rounds as the vector code does. */
static inline int rough_times_share(int number, int share)
{
    return (number * share + (1 << 14)) >> 15;
}

static inline double patch_travel(const struct patch *patch, int from, int to)
{
    const struct patch_rules *rules = patch->rules;
    return rules->pace > 0 ? rules->pace * patch->legs[from][to] : rules->travel[from][to];
}

static inline int patch_rough_travel(const struct patch *patch, int from, int to)
{
    const struct patch_rules *rules = patch->rules;
    return rules->pace > 0 ? rough_times_share(patch->rough.from[from][to], rules->rough_pace)
                           : rules->rough_travel.from[from][to];
}

/* The same to a stop, from the row that the scan has just read. */
static inline int patch_rough_travel_into(const struct patch *patch, int from, int stop)
{
    const struct patch_rules *rules = patch->rules;
    return rules->pace > 0 ? rough_times_share(patch->rough.into[stop][from], rules->rough_pace)
                           : rules->rough_travel.into[stop][from];
}

static inline double patch_route_cost(const struct kind_terms *kind,
                                      const struct route_totals *totals)
{
    return totals->length == 0 ? 0
                               : kind->fixed_cost + kind->cost_per_distance * totals->distance +
                                     kind->cost_per_duration * totals->duration;
}

/* Of time and distance. */
static inline double patch_rules_penalty(const struct patch_rules *rules,
                                         const struct kind_terms *kind,
                                         const struct route_totals *totals)
{
    return rules->time_penalty * (totals->warp + larger(totals->duration - kind->max_duration, 0)) +
           rules->distance_penalty * larger(totals->distance - kind->max_distance, 0);
}

/* Rises quickly with a route's first stops and then levels off, so that short routes drain. */
static inline double patch_surcharge(const struct patch_rules *rules, int length)
{
    double short_by = larger(1 - length * rules->per_usual_length, 0);
    return length == 0 ? 0 : rules->route_surcharge * (1 - short_by * short_by);
}

static inline double patch_route_energy(const struct patch *patch, int route,
                                        const struct route_totals *totals)
{
    const struct patch_rules *rules = patch->rules;
    const struct kind_terms *kind = &rules->kinds[rules->trial.kind[route]];
    return patch_route_cost(kind, totals) + patch_rules_penalty(rules, kind, totals) +
           patch_surcharge(rules, totals->length) + (totals->length > 0 ? kind->shadow_price : 0) +
           balance_energy(&rules->balance, totals->duration) +
           patch->load_penalty[route] * overload_growth(totals->overload);
}

/* For each route, what the stop costs wherever it goes: overload, and a vehicle that was idle.
 * `barred` has a bit for each route to pass over. Written for the compiler to make vectors of. */
__attribute__((always_inline)) static inline void
patch_route_penalties(const struct patch *patch, int stop, unsigned barred, int32_t *restrict out)
{
    static const uint32_t bits[PATCH_ROUTES] = {1,   2,   4,    8,    16,   32,   64,    128,
                                                256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
    const struct patch_rules *rules = patch->rules;
    const struct route_state *state = &rules->trial;
    float before[PATCH_ROUTES] = {0};
    float after[PATCH_ROUTES] = {0};
    for (int column = 0; column < rules->columns; column++) {
        float size = rules->sizes[stop][column];
        for (int route = 0; route < PATCH_ROUTES; route++) {
            float over = state->over[column][route];
            before[route] += over > 0 ? over : 0;
            after[route] += over + size > 0 ? over + size : 0;
        }
    }
    uint32_t kinds = rules->facts[stop].barred;
    for (int route = 0; route < PATCH_ROUTES; route++) {
        float energy = state->opening_cost[route] +
                       patch->rough_load_penalty[route] * (after[route] - before[route]) *
                           (1 + (float)OVERLOAD_GROWTH * (after[route] + before[route]));
        int32_t rough = (int32_t)(energy < ROUGH_MAX_PENALTY ? energy : ROUGH_MAX_PENALTY);
        int32_t is_barred =
            -(int32_t)(((state->kind_bit[route] & kinds) | (bits[route] & barred)) != 0);
        out[route] = rough | (is_barred & INT16_MAX);
    }
}

#endif
