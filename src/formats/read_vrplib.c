/* The meaning of a VRPLIB file. Nodes are numbered from 1 in the file and from 0 here; a node's
 * number is its id and gives its row in the matrix. Memory is taken only once the sections are
 * known to be as long as DIMENSION claims. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/number.h"
#include "formats/readers.h"
#include "formats/vrplib.h"

struct reading {
    struct vrplib_file file;
    int size;
    int depot;
    bool has_matrix;
    struct problem *problem;
    int *lines; /* for each node section, each node's line */
};

static struct stop *stop_of(const struct reading *r, int node)
{
    return &r->problem->stops[node - (node > r->depot)];
}

static struct place *place_of(const struct reading *r, int node)
{
    return node == r->depot ? &r->problem->depots[0] : &stop_of(r, node)->place;
}

static void read_coordinates(const struct reading *r, int node, const struct span *words, int line)
{
    struct location *location = &place_of(r, node)->location;
    location->known = true;
    vrplib_accept(&r->file, line, "x", words[0], number_read(words[0], &location->x));
    vrplib_accept(&r->file, line, "y", words[1], number_read(words[1], &location->y));
}

static void read_demand(const struct reading *r, int node, const struct span *words, int line)
{
    int64_t demand = 0;
    vrplib_accept(&r->file, line, "a demand", words[0], number_read_amount(words[0], &demand));
    if (node != r->depot)
        stop_of(r, node)->demand[0] = demand;
    else if (demand != 0)
        vrplib_accept(&r->file, line, "the depot's demand", words[0], "must be 0");
}

#define WORDS_MAX 2

/* The sections that have a row for each node. Where two fill one field, the later one wins. */
static const struct node_section {
    enum vrplib_key key;
    int words; /* after the node's number */
    const char *shape;
    const char *field; /* in the model's pointers */
    void (*read)(const struct reading *r, int node, const struct span *words, int line);
} node_sections[] = {
    {VRPLIB_DISPLAY_DATA_SECTION, 2, "node x y", "/location", read_coordinates},
    {VRPLIB_NODE_COORD_SECTION, 2, "node x y", "/location", read_coordinates},
    {VRPLIB_DEMAND_SECTION, 1, "node demand", "/demand", read_demand},
};

static int *lines_of(const struct reading *r, int section)
{
    return r->lines + (size_t)section * (size_t)r->size;
}

static bool read_node(const struct reading *r, struct span word, int line, int *node)
{
    int number = 0;
    if (number_read_int(word, &number) || number < 1 || number > r->size)
        return faults_add_line(r->file.faults, FAULT_INVALID, line,
                               "a node must be a number from 1 to DIMENSION (%d); found \"%.*s\"",
                               r->size, SPAN_QUOTED(word));
    *node = number - 1;
    return true;
}

static void read_node_section(const struct reading *r, const struct node_section *section,
                              int *lines)
{
    const struct vrplib_part *part = &r->file.parts[section->key];
    for (struct vrplib_rows rows = vrplib_rows(part); vrplib_next_row(&rows);) {
        struct span rest = rows.row;
        struct span words[WORDS_MAX + 1] = {{0}};
        for (int i = 0; i <= section->words; i++)
            words[i] = span_word(&rest);
        int node = 0;
        if (span_size(words[section->words]) == 0 || span_size(rest) > 0) {
            faults_add_line(r->file.faults, FAULT_INVALID, rows.line,
                            "a row of %s must be \"%s\"; found \"%.*s\"", part->name,
                            section->shape, SPAN_QUOTED(rows.row));
        } else if (!read_node(r, words[0], rows.line, &node)) {
            continue;
        } else if (lines[node]) {
            faults_add_line(r->file.faults, FAULT_INVALID, rows.line,
                            "node %d was given on line %d already", node + 1, lines[node]);
        } else {
            lines[node] = rows.line;
            section->read(r, node, words + 1, rows.line);
        }
    }
}

static bool check_row_counts(const struct reading *r)
{
    bool ok = true;
    for (int i = 0; i < LENGTH(node_sections); i++) {
        const struct vrplib_part *part = &r->file.parts[node_sections[i].key];
        int count = 0;
        for (struct vrplib_rows rows = vrplib_rows(part); vrplib_next_row(&rows);)
            count++;
        if (part->line && count != r->size)
            ok = faults_add_line(r->file.faults, FAULT_INVALID, part->line,
                                 "%s has %d rows, but DIMENSION is %d", part->name, count, r->size);
    }
    return ok;
}

static bool read_depot(struct reading *r)
{
    const struct vrplib_part *part = &r->file.parts[VRPLIB_DEPOT_SECTION];
    int count = 0;
    for (struct vrplib_rows rows = vrplib_rows(part); vrplib_next_row(&rows);) {
        while (span_size(rows.row) > 0) {
            struct span word = span_word(&rows.row);
            if (span_is(word, "-1"))
                continue;
            if (!read_node(r, word, rows.line, &r->depot))
                return false;
            if (++count > 1)
                return faults_add_line(r->file.faults, FAULT_INVALID, rows.line,
                                       "only one depot is supported");
        }
    }
    return count == 1 ||
           faults_add_line(r->file.faults, FAULT_INVALID, part->line, "%s is empty", part->name);
}

static bool read_positive(const struct vrplib_file *file, enum vrplib_key key, int *number)
{
    const struct vrplib_part *part = &file->parts[key];
    const char *wrong = number_read_int(part->text, number);
    if (!wrong && *number < 1)
        wrong = "must be at least 1";
    return vrplib_accept(file, part->line, part->name, part->text, wrong);
}

/* The keywords that say what kind of file this is. */
static bool read_kind(struct reading *r)
{
    static const char *const types[] = {"CVRP", "ACVRP", "VRP"};
    static const char *const weights[] = {"EUC_2D", "EXPLICIT"};
    static const char *const coordinates[] = {"TWOD_COORDS", "NO_COORDS"};
    static const char *const displays[] = {"COORD_DISPLAY", "TWOD_DISPLAY", "NO_DISPLAY"};
    static const char *const functions[] = {"FUNCTION"};
    const struct vrplib_file *file = &r->file;
    bool ok = vrplib_choose(file, VRPLIB_TYPE, types, LENGTH(types)) >= 0;
    ok &= vrplib_choose(file, VRPLIB_NODE_COORD_TYPE, coordinates, LENGTH(coordinates)) >= 0;
    ok &= vrplib_choose(file, VRPLIB_DISPLAY_DATA_TYPE, displays, LENGTH(displays)) >= 0;
    int weight = vrplib_choose(file, VRPLIB_EDGE_WEIGHT_TYPE, weights, LENGTH(weights));
    if (weight < 0 || !vrplib_require(file, VRPLIB_EDGE_WEIGHT_TYPE))
        return false;
    r->has_matrix = weight == 1;
    if (r->has_matrix)
        return ok;
    int matrix_line = file->parts[VRPLIB_EDGE_WEIGHT_SECTION].line;
    if (matrix_line)
        return faults_add_line(file->faults, FAULT_INVALID, matrix_line,
                               "a matrix needs EDGE_WEIGHT_TYPE : EXPLICIT");
    ok &= vrplib_choose(file, VRPLIB_EDGE_WEIGHT_FORMAT, functions, LENGTH(functions)) >= 0;
    return vrplib_require(file, VRPLIB_NODE_COORD_SECTION) && ok;
}

static bool read_outline(struct reading *r, struct span text, const struct overrides *overrides)
{
    const struct vrplib_file *file = &r->file;
    bool ok = vrplib_split(text, &r->file);
    if (file->faults->kind > FAULT_INVALID)
        return false;
    ok &= read_kind(r);
    ok &= overrides->has_capacity || vrplib_require(file, VRPLIB_CAPACITY);
    ok &= vrplib_require(file, VRPLIB_DEMAND_SECTION);
    if (!vrplib_require(file, VRPLIB_DIMENSION) || !read_positive(file, VRPLIB_DIMENSION, &r->size))
        return false;
    ok &= check_row_counts(r);
    ok &= vrplib_require(file, VRPLIB_DEPOT_SECTION) && read_depot(r);
    return ok && read_allows_stops(overrides, (size_t)r->size - 1, file->faults);
}

static bool allocate(struct reading *r)
{
    struct problem *problem = r->problem = problem_new(1, 1, r->size - 1);
    r->lines = calloc((size_t)r->size * LENGTH(node_sections), sizeof *r->lines);
    if (!problem || !r->lines || !(problem->vehicles[0].id.text = strdup("vehicle")))
        return false;
    struct span name = r->file.parts[VRPLIB_NAME].text;
    if (span_size(name) > 0 && !(problem->name = strndup(name.begin, span_size(name))))
        return false;
    for (int node = 0; node < r->size; node++) {
        struct place *place = place_of(r, node);
        char digits[16];
        snprintf(digits, sizeof digits, "%d", node + 1);
        place->id = (struct id){strdup(digits), true};
        if (!place->id.text)
            return false;
        if (r->has_matrix)
            place->row = node;
    }
    return true;
}

static void read_fleet(const struct reading *r, const struct overrides *overrides)
{
    struct vehicle *vehicle = &r->problem->vehicles[0];
    const struct vrplib_part *capacity = &r->file.parts[VRPLIB_CAPACITY];
    if (overrides->has_capacity)
        vehicle->capacity[0] = overrides->capacity;
    else
        vrplib_accept(&r->file, capacity->line, capacity->name, capacity->text,
                      number_read_amount(capacity->text, &vehicle->capacity[0]));
    vehicle->count = overrides->has_vehicles ? overrides->vehicles : COUNT_UNLIMITED;
    if (!overrides->has_vehicles && r->file.parts[VRPLIB_VEHICLES].line)
        read_positive(&r->file, VRPLIB_VEHICLES, &vehicle->count);
}

static void read_weights(const struct reading *r, const struct overrides *overrides)
{
    struct travel *travel = &r->problem->travel;
    if (!r->has_matrix) {
        travel->type = TRAVEL_EUCLIDEAN;
        travel->rounding = overrides->has_rounding ? overrides->rounding : ROUNDING_NEAREST;
        return;
    }
    if (overrides->has_rounding)
        faults_add_line(r->file.faults, FAULT_INVALID, r->file.parts[VRPLIB_EDGE_WEIGHT_TYPE].line,
                        "the setting rounding has no meaning for EXPLICIT distances");
    travel->type = TRAVEL_MATRIX;
    travel->size = r->size;
    travel->distances = vrplib_read_matrix(&r->file, r->size);
}

/* The line that a pointer into the JSON form came from. */
static int line_of(const struct reading *r, const char *pointer)
{
    const struct vrplib_part *parts = r->file.parts;
    if (strstr(pointer, "/vehicles"))
        return parts[strstr(pointer, "/count") ? VRPLIB_VEHICLES : VRPLIB_CAPACITY].line;
    if (strstr(pointer, "/travel"))
        return parts[VRPLIB_EDGE_WEIGHT_TYPE].line;
    int node = r->depot;
    if (strstr(pointer, "/stops/")) {
        node = (int)strtol(pointer + strlen("/stops/"), NULL, 10);
        node += node >= r->depot;
    }
    for (int i = LENGTH(node_sections) - 1; i >= 0; i--)
        if (strstr(pointer, node_sections[i].field) && lines_of(r, i)[node])
            return lines_of(r, i)[node];
    return parts[VRPLIB_DEMAND_SECTION].line; /* about all the stops together */
}

static void validate(const struct reading *r)
{
    struct faults found = {0};
    problem_validate(r->problem, &found);
    for (int i = 0; i < found.count; i++) {
        int line = found.kind == FAULT_INVALID ? line_of(r, found.list[i].pointer) : 0;
        faults_add_line(r->file.faults, found.kind, line, "%s", found.list[i].detail);
    }
}

void read_vrplib(struct span text, const struct overrides *overrides, struct request *request,
                 struct faults *faults)
{
    struct reading r = {.file.faults = faults};
    if (!read_outline(&r, text, overrides))
        return;
    if (allocate(&r)) {
        read_fleet(&r, overrides);
        read_weights(&r, overrides);
        for (int i = 0; i < LENGTH(node_sections); i++)
            read_node_section(&r, &node_sections[i], lines_of(&r, i));
        if (faults->kind == FAULT_NONE)
            validate(&r);
    } else {
        faults_no_memory(faults);
    }
    request->problem = r.problem;
    free(r.lines);
}
