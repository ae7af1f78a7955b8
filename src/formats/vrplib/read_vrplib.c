/* The meaning of a VRPLIB file. Nodes are numbered from 1 in the file and from 0 here; a node's
 * number is its id and gives its row in the matrix. Memory is taken only once the sections are
 * known to be as long as DIMENSION claims. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "formats/text/number.h"
#include "formats/vrplib/vrplib_reading.h"

/* NULL for a depot. */
static struct stop *stop_of(const struct vrplib_reading *r, int node)
{
    return r->entries[node] < 0 ? NULL : &r->problem->stops[r->entries[node]];
}

static struct place *place_of(const struct vrplib_reading *r, int node)
{
    int entry = r->entries[node];
    return entry < 0 ? &r->problem->depots[-1 - entry] : &r->problem->stops[entry].place;
}

static void read_coordinates(const void *context, int node, const struct span *words, int line)
{
    const struct vrplib_reading *r = context;
    struct location *location = &place_of(r, node)->location;
    location->known = true;
    vrplib_accept(&r->file, line, "x", words[0], number_read(words[0], &location->x));
    vrplib_accept(&r->file, line, "y", words[1], number_read(words[1], &location->y));
}

static void read_demand(const void *context, int node, const struct span *words, int line)
{
    const struct vrplib_reading *r = context;
    struct stop *stop = stop_of(r, node);
    int64_t demand = 0;
    vrplib_accept(&r->file, line, "a demand", words[0], number_read_amount(words[0], &demand));
    if (stop)
        stop->demand[0] = demand;
    else if (demand != 0)
        vrplib_accept(&r->file, line, "the depot's demand", words[0], "must be 0");
}

static void read_service(const void *context, int node, const struct span *words, int line)
{
    const struct vrplib_reading *r = context;
    struct stop *stop = stop_of(r, node);
    double service = 0;
    vrplib_read_measure(&r->file, line, "a service time", words[0], &service);
    if (stop)
        stop->service = service;
    else if (service != 0)
        vrplib_accept(&r->file, line, "the depot's service time", words[0], "must be 0");
}

/* A depot's window is the shift of its vehicles. */
static void read_window(const void *context, int node, const struct span *words, int line)
{
    const struct vrplib_reading *r = context;
    struct stop *stop = stop_of(r, node);
    struct window window = {0};
    if (!vrplib_read_measure(&r->file, line, "a time", words[0], &window.earliest) ||
        !vrplib_read_measure(&r->file, line, "a time", words[1], &window.latest) ||
        !vrplib_accept(&r->file, line, "a window's end", words[1],
                       window.latest < window.earliest ? "must not be before its start" : NULL))
        return;
    if (!stop)
        r->hours[-1 - r->entries[node]] = window;
    else if (!stop_add_window(stop, window))
        faults_no_memory(r->file.faults);
}

/* The sections that have a row for each node. Where two fill one field, the later one wins. */
static const struct vrplib_table node_sections[] = {
    {VRPLIB_DISPLAY_DATA_SECTION, 2, "node x y", "/location", read_coordinates},
    {VRPLIB_NODE_COORD_SECTION, 2, "node x y", "/location", read_coordinates},
    {VRPLIB_DEMAND_SECTION, 1, "node demand", "/demand", read_demand},
    {VRPLIB_SERVICE_TIME_SECTION, 1, "node time", "/service", read_service},
    {VRPLIB_TIME_WINDOW_SECTION, 2, "node earliest latest", "/time_windows", read_window},
};

static int *lines_of(const struct vrplib_reading *r, int section)
{
    return r->lines + (size_t)section * (size_t)r->size;
}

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
    static const char *const types[] = {"CVRP",    "ACVRP",  "VRP",   "DCVRP",   "DVRP",
                                        "VRPTW",   "CVRPTW", "MDVRP", "MDVRPTW", "HFVRP",
                                        "SDVRPTW", "TSP",    "ATSP"};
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
    ok &= !site_dependent || vrplib_require(file, VRPLIB_VEHICLES_ALLOWED_CLIENTS_SECTION);
    if (!vrplib_require(file, VRPLIB_DIMENSION) ||
        !vrplib_read_positive(file, VRPLIB_DIMENSION, &r->size))
        return false;
    for (int i = 0; i < LENGTH(node_sections); i++)
        ok &= vrplib_count_rows(file, node_sections[i].key, VRPLIB_DIMENSION, r->size);
    ok &= has_loads || r->weights != WEIGHT_EXPLICIT || matrix_is_long_enough(r);
    ok &= r->is_tsp || site_dependent || vrplib_require(file, VRPLIB_DEPOT_SECTION);
    return ok && read_depots(r) &&
           read_allows_stops(r->overrides, (size_t)(r->size - r->depot_count), file->faults);
}

static bool allocate(struct vrplib_reading *r, int vehicles)
{
    struct problem *problem = r->problem =
        problem_new(r->depot_count, vehicles, r->size - r->depot_count);
    r->lines = calloc((size_t)r->size * LENGTH(node_sections), sizeof *r->lines);
    r->hours = calloc((size_t)r->depot_count, sizeof *r->hours);
    r->allowed = calloc((size_t)vehicles, sizeof *r->allowed);
    if (!problem || !r->lines || !r->hours || !r->allowed)
        return false;
    for (int depot = 0; depot < r->depot_count; depot++)
        r->hours[depot].latest = INFINITY;
    struct span name = r->file.parts[VRPLIB_NAME].text;
    if (span_size(name) > 0 && !(problem->name = strndup(name.begin, span_size(name))))
        return false;
    for (int node = 0; node < r->size; node++) {
        if (!read_numbered_id(&place_of(r, node)->id, node + 1))
            return false;
        if (r->weights == WEIGHT_EXPLICIT)
            place_of(r, node)->row = node;
    }
    return true;
}

static void read_nodes(const struct vrplib_reading *r)
{
    const struct vrplib_part *part = &r->file.parts[VRPLIB_SERVICE_TIME];
    double service = 0;
    if (part->line)
        vrplib_read_measure(&r->file, part->line, part->name, part->text, &service);
    for (int stop = 0; stop < r->problem->stop_count; stop++)
        r->problem->stops[stop].service = service;
    for (int i = 0; i < LENGTH(node_sections); i++)
        vrplib_read_table(&r->file, &node_sections[i], VRPLIB_DIMENSION, r->size, r,
                          lines_of(r, i));
}

/* So that GEO's places are drawn where they are. */
static void put_on_map(const struct vrplib_reading *r)
{
    r->problem->geographic = true;
    for (int node = 0; node < r->size; node++) {
        struct location *at = &place_of(r, node)->location;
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
    if (strstr(pointer, "/vehicles"))
        return parts[parts[VRPLIB_CAPACITY_SECTION].line ? VRPLIB_CAPACITY_SECTION
                                                         : VRPLIB_CAPACITY]
            .line;
    if (strstr(pointer, "/travel"))
        return parts[VRPLIB_EDGE_WEIGHT_TYPE].line;
    const char *number = strchr(pointer + 1, '/');
    int index = number ? (int)strtol(number + 1, NULL, 10) : 0;
    int entry = strstr(pointer, "/stops") ? index : -1 - index;
    for (int node = 0; number && node < r->size; node++)
        for (int i = LENGTH(node_sections) - 1; r->entries[node] == entry && i >= 0; i--)
            if (strstr(pointer, node_sections[i].field) && lines_of(r, i)[node])
                return lines_of(r, i)[node];
    return parts[VRPLIB_DEMAND_SECTION].line; /* about all the stops together */
}

void read_vrplib(struct span text, const struct overrides *overrides, struct request *request,
                 struct faults *faults)
{
    struct vrplib_reading r = {.file.faults = faults, .overrides = overrides};
    int vehicles = read_outline(&r, text) ? vrplib_count_vehicles(&r) : 0;
    if (vehicles > 0 && (allocate(&r, vehicles) || faults_no_memory(faults))) {
        read_nodes(&r);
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
