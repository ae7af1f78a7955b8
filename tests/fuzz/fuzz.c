/* A libFuzzer target for each reader; QVRP_FUZZ_READER names it. A request that is accepted must
 * come back the same from its JSON, and a small one must solve. */
#include <stdlib.h>
#include <string.h>

#include "formats/answer.h"
#include "formats/readers.h"
#include "solver/solver.h"

#define MOST_SOLVED 8

static void require(bool holds)
{
    if (!holds)
        abort();
}

static void solve(struct request *request)
{
    struct faults faults = {0};
    struct parameters parameters = {.algorithm = request->parameters.algorithm};
    parameters_set(&parameters, PARAMETER_MAX_STEPS, 3, &faults);
    parameters_set(&parameters, PARAMETER_REPLICAS, parameters.algorithm == ALGORITHM_PIMC ? 1 : 2,
                   &faults);
    parameters_set(&parameters, PARAMETER_SEED, 1, &faults);
    struct solution *solution = solver_run(request->problem, &parameters, NULL, &faults);
    require(solution || faults.kind == FAULT_INVALID);
    for (const struct solution_format *format = solution_formats; solution && format->name;
         format++) {
        struct buffer out = {0};
        require(format->write(request->problem, solution, &out, &faults) ||
                faults.kind == FAULT_INVALID);
        buffer_free(&out);
    }
    solution_free(solution);
}

static bool needs_osrm(const struct problem *problem)
{
    for (int i = 0; i < problem->vehicle_count; i++)
        if (vehicle_travel(problem, &problem->vehicles[i])->type == TRAVEL_OSRM)
            return true;
    return false;
}

static void use(struct request *request)
{
    struct faults faults = {0};
    struct buffer first = {0};
    struct buffer second = {0};
    struct request again;
    require(request_write(request, &first) &&
            request_read(first.data, first.size, NULL, &again, &faults));
    require(request_write(&again, &second) && strcmp(first.data, second.data) == 0);
    if (request->problem->routes)
        solution_free(solution_check(request->problem, request->problem->routes, &faults));
    if (request->problem->stop_count <= MOST_SOLVED && !needs_osrm(request->problem))
        solve(request);
    request_free(&again);
    buffer_free(&first);
    buffer_free(&second);
}

static const struct {
    const char *name;
    void (*read)(struct span text, const struct overrides *overrides, struct request *request,
                 struct faults *faults);
    bool (*recognises)(struct span text);
} readers[] = {
    {"json", read_json, NULL},
    {"vrplib", read_vrplib, NULL},
    {"solomon", read_solomon, solomon_recognises},
    {"li_lim", read_li_lim, li_lim_recognises},
    {"sartori", read_sartori, sartori_recognises},
    {"min_max", read_min_max, min_max_recognises},
    {"csv", read_csv, csv_recognises},
};

/* The problems that plans are read for. */
static const char with_stops[] =
    "DIMENSION: 4\nVEHICLES: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nCAPACITY_SECTION\n1 2\n2 1\n"
    "VEHICLES_RELOAD_DEPOT_SECTION\n1 1\n2\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n3 6 8\n4 1 1\n"
    "DEMAND_SECTION\n1 0\n2 1\n3 1\n4 1\nDEPOT_SECTION\n1\n";
static const char with_shipments[] =
    "2 10 1\n0 0 0 0 0 100 0 0 0\n1 6 8 -4 0 90 2 3 0\n"
    "2 0 5 7 10 60 1 0 4\n3 3 4 4 0 50 2 0 1\n4 0 9 -7 0 80 1 2 0\n";

static bool read_plan(const char *problem, const char *body, size_t size, struct request *request,
                      struct faults *faults)
{
    require(request_read(problem, strlen(problem), NULL, request, faults));
    return request_take_plan(request, body, size, size % 2, faults);
}

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
int LLVMFuzzerTestOneInput(const char *body, size_t size)
{
    const char *name = getenv("QVRP_FUZZ_READER");
    struct faults faults = {0};
    struct request request = {0};
    struct buffer storage = {0};
    struct span text = {body, body + size};
    const struct overrides overrides = {.max_stops = 200,
                                        .has_capacity = name && *name == 'c',
                                        .capacity = (int64_t)9 * AMOUNT_SCALE};
    require(name != NULL);
    if (strcmp(name, "plan") == 0)
        read_plan(with_stops, body, size, &request, &faults);
    else if (strcmp(name, "shipment_plan") == 0)
        read_plan(with_shipments, body, size, &request, &faults);
    else if (size > 0 && text_decode(text, &text, &storage, &faults))
        for (int i = 0; i < LENGTH(readers); i++)
            if (strcmp(name, readers[i].name) == 0 &&
                (!readers[i].recognises || readers[i].recognises(text)))
                readers[i].read(text, &overrides, &request, &faults);
    if (request.problem && faults.kind == FAULT_NONE)
        use(&request);
    request_free(&request);
    buffer_free(&storage);
    return 0;
}
