/* The meaning of a VRPLIB file. Nodes are numbered from 1 in the file and from 0 here; a node's
 * number is its id and gives its row in the matrix. Memory is taken only once the sections are
 * known to be as long as DIMENSION claims. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "formats/vrplib/vrplib_reading.h"

/* Sorts the nodes into depots and stops. Without the section, the first node is the depot. */
static bool read_depots(struct vrplib_reading *r)
{
    const struct vrplib_part *part = &r->file.parts[VRPLIB_DEPOT_SECTION];
    r->entries = calloc((size_t)r->size, sizeof *r->entries);
    if (!r->entries)
        return faults_no_memory(r->file.faults);
    for (struct vrplib_rows rows = vrplib_rows(part); vrplib_next_row(&rows);) {
        while (span_size(rows.row) > 0) {
            struct span word = span_word(&rows.row);
            int node = 0;
            if (span_is(word, "-1"))
                continue;
            if (!vrplib_read_index(&r->file, VRPLIB_DIMENSION, r->size, word, rows.line, &node))
                return false;
            if (r->entries[node] < 0)
                return faults_add_line(r->file.faults, FAULT_INVALID, rows.line,
                                       "depot %d is repeated", node + 1);
            if (r->depot_count == DEPOTS_MAX)
                return faults_add_line(r->file.faults, FAULT_INVALID, rows.line,
                                       "there may be at most %d depots", DEPOTS_MAX);
            r->entries[node] = -1 - r->depot_count++;
        }
    }
    if (!part->line)
        r->entries[0] = -1 - r->depot_count++;
    for (int node = 0, stops = 0; node < r->size; node++)
        if (r->entries[node] >= 0)
            r->entries[node] = stops++;
    return r->depot_count > 0 ||
           faults_add_line(r->file.faults, FAULT_INVALID, part->line, "%s is empty", part->name);
}

/* The keywords that say what kind of file this is. */
static bool read_kind(struct vrplib_reading *r)
{
    static const char *const types[] = {"CVRP",     "ACVRP",  "VRP",     "DCVRP",   "DVRP",
                                        "VRPTW",    "CVRPTW", "MDVRP",   "MDVRPTW", "HFVRP",
                                        "SDVRPTW",  "TSP",    "ATSP",    "MTVRP",   "MTVRPTW",
                                        "MTVRPTWR", "PCVRP",  "PCVRPTW", "GVRP"};
    static const char *const coordinates[] = {"TWOD_COORDS", "NO_COORDS"};
    static const char *const displays[] = {"COORD_DISPLAY", "TWOD_DISPLAY", "NO_DISPLAY"};
    static const char *const functions[] = {"FUNCTION"};
    const struct vrplib_file *file = &r->file;
    bool ok = vrplib_choose(file, VRPLIB_TYPE, types, LENGTH(types)) >= 0;
    ok &= vrplib_choose(file, VRPLIB_NODE_COORD_TYPE, coordinates, LENGTH(coordinates)) >= 0;
    ok &= vrplib_choose(file, VRPLIB_DISPLAY_DATA_TYPE, displays, LENGTH(displays)) >= 0;
    int weight = vrplib_choose(file, VRPLIB_EDGE_WEIGHT_TYPE, weight_type_names, WEIGHT_TYPE_COUNT);
    if (weight < 0 || !vrplib_require(file, VRPLIB_EDGE_WEIGHT_TYPE))
        return false;
    r->weights = weight;
    if (weight == WEIGHT_EXPLICIT)
        return ok;
    int matrix_line = file->parts[VRPLIB_EDGE_WEIGHT_SECTION].line;
    if (matrix_line)
        return faults_add_line(file->faults, FAULT_INVALID, matrix_line,
                               "a matrix needs EDGE_WEIGHT_TYPE : EXPLICIT");
    ok &= vrplib_choose(file, VRPLIB_EDGE_WEIGHT_FORMAT, functions, LENGTH(functions)) >= 0;
    return vrplib_require(file, VRPLIB_NODE_COORD_SECTION) && ok;
}

static bool has_type(const struct vrplib_file *file, const char *type)
{
    return file->parts[VRPLIB_TYPE].line && span_is_any_case(file->parts[VRPLIB_TYPE].text, type);
}

/* Without the section that its TYPE is named for, the file would be read as another problem. */
static bool has_section_of_type(const struct vrplib_file *file)
{
    static const struct {
        const char *type;
        enum vrplib_key section;
    } needs[] = {
        {"SDVRPTW", VRPLIB_VEHICLES_ALLOWED_CLIENTS_SECTION},
        {"MTVRP", VRPLIB_VEHICLES_RELOAD_DEPOT_SECTION},
        {"MTVRPTW", VRPLIB_VEHICLES_RELOAD_DEPOT_SECTION},
        {"MTVRPTWR", VRPLIB_VEHICLES_RELOAD_DEPOT_SECTION},
        {"PCVRP", VRPLIB_PRIZE_SECTION},
        {"PCVRPTW", VRPLIB_PRIZE_SECTION},
        {"GVRP", VRPLIB_MUTUALLY_EXCLUSIVE_GROUP_SECTION},
    };
    for (int i = 0; i < LENGTH(needs); i++)
        if (has_type(file, needs[i].type))
            return vrplib_require(file, needs[i].section);
    return true;
}

/* A TSP's matrix may be the only section that vouches for DIMENSION. */
static bool matrix_is_long_enough(const struct vrplib_reading *r)
{
    const struct vrplib_part *part = &r->file.parts[VRPLIB_EDGE_WEIGHT_SECTION];
    return vrplib_require(&r->file, VRPLIB_EDGE_WEIGHT_SECTION) &&
           (span_size(part->text) >= (size_t)r->size * (size_t)(r->size - 1) / 2 ||
            faults_add_line(r->file.faults, FAULT_INVALID, part->line,
                            "%s is too short for a DIMENSION of %d", part->name, r->size));
}

static bool read_outline(struct vrplib_reading *r, struct span text)
{
    const struct vrplib_file *file = &r->file;
    bool ok = vrplib_split(text, &r->file);
    if (file->faults->kind > FAULT_INVALID)
        return false;
    ok &= read_kind(r);
    r->is_tsp = has_type(file, "TSP") || has_type(file, "ATSP");
    bool site_dependent = has_type(file, "SDVRPTW");
    bool has_loads = !r->is_tsp || file->parts[VRPLIB_DEMAND_SECTION].line;
    ok &= !has_loads || r->overrides->has_capacity || file->parts[VRPLIB_CAPACITY_SECTION].line ||
          vrplib_require(file, VRPLIB_CAPACITY);
    ok &= !has_loads || vrplib_require(file, VRPLIB_DEMAND_SECTION);
    ok &= has_section_of_type(file);
    if (!vrplib_require(file, VRPLIB_DIMENSION) ||
        !vrplib_read_positive(file, VRPLIB_DIMENSION, &r->size))
        return false;
    ok &= vrplib_count_nodes(r);
    ok &= has_loads || r->weights != WEIGHT_EXPLICIT || matrix_is_long_enough(r);
    ok &= r->is_tsp || site_dependent || vrplib_require(file, VRPLIB_DEPOT_SECTION);
    return ok && read_depots(r) &&
           read_allows_stops(r->overrides, (size_t)(r->size - r->depot_count), file->faults);
}

static bool allocate(struct vrplib_reading *r, int vehicles)
{
    struct problem *problem = r->problem =
        problem_new(r->depot_count, vehicles, r->size - r->depot_count);
    r->hours = calloc((size_t)r->depot_count, sizeof *r->hours);
    r->allowed = calloc((size_t)vehicles, sizeof *r->allowed);
    if (!problem || !r->hours || !r->allowed)
        return false;
    for (int depot = 0; depot < r->depot_count; depot++)
        r->hours[depot].latest = INFINITY;
    if (!vrplib_name_problem(problem, r->file.parts[VRPLIB_NAME].text, r->file.faults))
        return false;
    for (int node = 0; node < r->size; node++) {
        if (!read_numbered_id(&vrplib_place(r, node)->id, node + 1))
            return false;
        if (r->weights == WEIGHT_EXPLICIT)
            vrplib_place(r, node)->row = node;
    }
    return true;
}

/* So that GEO's places are drawn where they are. */
static void put_on_map(const struct vrplib_reading *r)
{
    r->problem->geographic = true;
    for (int node = 0; node < r->size; node++) {
        struct location *at = &vrplib_place(r, node)->location;
        *at = (struct location){true, tsplib_degrees(at->y), tsplib_degrees(at->x)};
    }
}

static void read_weights(const struct vrplib_reading *r)
{
    const struct overrides *overrides = r->overrides;
    struct travel *travel = &r->problem->travel;
    if (r->weights < WEIGHT_EXPLICIT) {
        travel->rounding = overrides->has_rounding       ? overrides->rounding
                           : r->weights == WEIGHT_EUC_2D ? ROUNDING_NEAREST
                                                         : ROUNDING_NONE;
        return;
    }
    if (overrides->has_rounding)
        faults_add_line(r->file.faults, FAULT_INVALID, r->file.parts[VRPLIB_EDGE_WEIGHT_TYPE].line,
                        "the setting rounding has no meaning for %s distances",
                        weight_type_names[r->weights]);
    if (r->weights == WEIGHT_EXPLICIT) {
        travel->type = TRAVEL_MATRIX;
        travel->size = r->size;
        travel->distances = vrplib_read_matrix(&r->file, r->size);
        return;
    }
    travel->type = TRAVEL_TSPLIB;
    travel->formula = r->weights - WEIGHT_CEIL_2D;
    if (r->weights == WEIGHT_GEO)
        put_on_map(r);
}

/* The line that a pointer into the JSON form came from. */
static int line_of(const void *context, const char *pointer)
{
    const struct vrplib_reading *r = context;
    const struct vrplib_part *parts = r->file.parts;
    if (strstr(pointer, "/cost_per_distance"))
        return parts[VRPLIB_VEHICLES_UNIT_DISTANCE_COST_SECTION].line;
    if (strstr(pointer, "/reloads"))
        return parts[VRPLIB_VEHICLES_RELOAD_DEPOT_SECTION].line;
    if (strstr(pointer, "/vehicles"))
        return parts[parts[VRPLIB_CAPACITY_SECTION].line ? VRPLIB_CAPACITY_SECTION
                                                         : VRPLIB_CAPACITY]
            .line;
    if (strstr(pointer, "/travel"))
        return parts[VRPLIB_EDGE_WEIGHT_TYPE].line;
    return vrplib_line_of_node(r, pointer);
}

void read_vrplib(struct span text, const struct overrides *overrides, struct request *request,
                 struct faults *faults)
{
    struct vrplib_reading r = {.file.faults = faults, .overrides = overrides};
    int vehicles = read_outline(&r, text) ? vrplib_count_vehicles(&r) : 0;
    if (vehicles > 0 && (allocate(&r, vehicles) || faults_no_memory(faults))) {
        vrplib_read_nodes(&r);
        vrplib_read_groups(&r);
        vrplib_read_fleet(&r);
        read_weights(&r);
        read_validate(r.problem, line_of, &r, faults);
    }
    request->problem = r.problem;
    free(r.entries);
    free(r.hours);
    free(r.lines);
    free(r.allowed);
}
