#include "formats/vrplib/pdptw.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/text/number.h"

enum column {
    NUMBER,
    FIRST_COORDINATE,
    SECOND_COORDINATE,
    DEMAND,
    EARLIEST,
    LATEST,
    SERVICE,
    PICKUP,
    DELIVERY,
    COLUMN_COUNT
};

struct node {
    int line;
    struct location location;
    int64_t demand; /* below 0 at a delivery */
    struct window window;
    double service;
    int pickup;   /* at a delivery; else 0 */
    int delivery; /* at a pickup; else 0 */
};

static void read_partner(const struct pdptw_table *table, int line, const char *what,
                         struct span word, int *partner)
{
    if (number_read_int(word, partner) || *partner < 0 || *partner >= table->size)
        faults_add_line(table->file->faults, FAULT_INVALID, line,
                        "%s must be 0 or a node up to %d; found \"%.*s\"", what, table->size - 1,
                        SPAN_QUOTED(word));
}

static void read_node(const struct pdptw_table *table, const struct vrplib_rows *rows, int expected,
                      struct node *node)
{
    const struct vrplib_file *file = table->file;
    struct span words[COLUMN_COUNT];
    struct location *at = &node->location;
    bool on_roads = table->on_roads;
    int line = node->line = rows->line;
    int number = 0;
    if (!vrplib_split_row(file, rows,
                          on_roads ? "node lat lon demand earliest latest service pickup delivery"
                                   : "node x y demand earliest latest service pickup delivery",
                          words, COLUMN_COUNT))
        return;
    if (number_read_int(words[NUMBER], &number) || number != expected)
        faults_add_line(file->faults, FAULT_INVALID, line,
                        "nodes are numbered in order from 0, so this must be %d; found \"%.*s\"",
                        expected, SPAN_QUOTED(words[NUMBER]));
    at->known = true;
    vrplib_accept(file, line, on_roads ? "lat" : "x", words[FIRST_COORDINATE],
                  number_read(words[FIRST_COORDINATE], on_roads ? &at->y : &at->x));
    vrplib_accept(file, line, on_roads ? "lon" : "y", words[SECOND_COORDINATE],
                  number_read(words[SECOND_COORDINATE], on_roads ? &at->x : &at->y));
    vrplib_accept(file, line, "a demand", words[DEMAND],
                  number_read_amount(words[DEMAND], &node->demand));
    vrplib_read_window(file, line, &words[EARLIEST], &node->window);
    vrplib_read_measure(file, line, "a service time", words[SERVICE], &node->service);
    read_partner(table, line, "the pickup", words[PICKUP], &node->pickup);
    read_partner(table, line, "the delivery", words[DELIVERY], &node->delivery);
}

static void check_pair(struct faults *faults, const struct node *nodes, int number)
{
    const struct node *node = &nodes[number];
    int partner = node->delivery ? node->delivery : node->pickup;
    const struct node *other = &nodes[partner];
    if (!node->pickup == !node->delivery)
        faults_add_line(faults, FAULT_INVALID, node->line,
                        "a node must name either its pickup or its delivery, with 0 for the other");
    else if ((node->delivery ? other->pickup : other->delivery) != number)
        faults_add_line(faults, FAULT_INVALID, node->line,
                        "node %d, on line %d, must name this node as its %s", partner, other->line,
                        node->delivery ? "pickup" : "delivery");
    else if (node->delivery && node->demand < 0)
        faults_add_line(faults, FAULT_INVALID, node->line,
                        "a pickup's demand must not be negative");
    else if (node->pickup && node->demand != -other->demand)
        faults_add_line(faults, FAULT_INVALID, node->line,
                        "a delivery's demand must be the negative of its pickup's, on line %d",
                        other->line);
}

static bool read_table(const struct pdptw_table *table, struct node *nodes)
{
    struct faults *faults = table->file->faults;
    struct vrplib_rows rows = table->rows;
    for (int i = 0; i < table->size && faults->count < FAULTS_MAX && vrplib_next_row(&rows); i++)
        read_node(table, &rows, i, &nodes[i]);
    if (faults->kind != FAULT_NONE)
        return false;
    if (nodes->demand != 0 || nodes->service != 0 || nodes->pickup || nodes->delivery)
        faults_add_line(faults, FAULT_INVALID, nodes->line,
                        "the first row is the depot, whose demand, service time, pickup and "
                        "delivery must be 0");
    for (int i = 1; i < table->size; i++)
        check_pair(faults, nodes, i);
    return faults->kind == FAULT_NONE;
}

static bool add_shipment(const struct pdptw_table *table, const struct node *nodes, int pickup,
                         struct problem *problem, int first)
{
    const int numbers[] = {pickup, nodes[pickup].delivery};
    char id[32];
    snprintf(id, sizeof id, "%d-%d", numbers[0], numbers[1]);
    for (int end = 0; end < LENGTH(numbers); end++) {
        const struct node *node = &nodes[numbers[end]];
        struct stop *stop = &problem->stops[first + end];
        stop->role = end == 0 ? ROLE_PICKUP : ROLE_DELIVERY;
        stop->partner = first + 1 - end;
        stop->place.location = node->location;
        if (table->on_roads)
            stop->place.row = numbers[end];
        stop->service = node->service;
        if (!(stop->place.id.text = strdup(id)) || !stop_add_window(stop, node->window))
            return false;
    }
    problem->stops[first].pickup[0] = problem->stops[first + 1].demand[0] = nodes[pickup].demand;
    return true;
}

static struct problem *problem_of(const struct pdptw_table *table, const struct node *nodes)
{
    struct problem *problem = problem_new(1, 1, table->size - 1);
    bool ok = problem && (problem->vehicles->id.text = strdup("vehicle")) &&
              read_numbered_id(&problem->depots->id, 0);
    for (int i = 1, added = 0; ok && i < table->size; i++)
        if (nodes[i].delivery)
            ok = add_shipment(table, nodes, i, problem, 2 * added++);
    if (!ok) {
        problem_free(problem);
        faults_no_memory(table->file->faults);
        return NULL;
    }
    problem->geographic = table->on_roads;
    problem->depots->location = nodes->location;
    problem->vehicles->shift = nodes->window;
    return problem;
}

struct problem *pdptw_read_nodes(const struct pdptw_table *table)
{
    if (!read_allows_stops(table->overrides, (size_t)table->size - 1, table->file->faults))
        return NULL;
    struct node *nodes = calloc((size_t)table->size, sizeof *nodes);
    if (!nodes)
        faults_no_memory(table->file->faults);
    struct problem *problem = nodes && read_table(table, nodes) ? problem_of(table, nodes) : NULL;
    free(nodes);
    return problem;
}

struct origin {
    const struct pdptw_table *table;
    const struct problem *problem;
};

static int line_of(const void *context, const char *pointer)
{
    const struct origin *origin = context;
    if (strstr(pointer, "/vehicles") || strstr(pointer, "/travel"))
        return origin->table->fleet_line;
    long node = 0;
    if (strstr(pointer, "/shipments/")) {
        long shipment = strtol(pointer + strlen("/shipments/"), NULL, 10);
        char *dash = NULL;
        node = strtol(origin->problem->stops[2 * shipment].place.id.text, &dash, 10);
        if (strstr(pointer, "/delivery"))
            node = strtol(dash + 1, NULL, 10);
    }
    struct vrplib_rows rows = origin->table->rows;
    for (; node >= 0; node--)
        vrplib_next_row(&rows);
    return rows.line;
}

void pdptw_finish(const struct pdptw_table *table, struct problem *problem, double longest_leg)
{
    struct vehicle *vehicle = problem->vehicles;
    struct faults *faults = table->file->faults;
    vrplib_override_fleet(table->overrides, vehicle);
    read_validate(problem, line_of, &(struct origin){table, problem}, faults);
    /* A plan has the most legs when each shipment has a route of its own. */
    double longest_plan = 1.5 * problem->stop_count * longest_leg;
    vehicle->fixed_cost = 1;
    while (vehicle->fixed_cost <= longest_plan && vehicle->fixed_cost < MEASURE_MAX)
        vehicle->fixed_cost *= 10;
    if (faults->kind == FAULT_NONE && vehicle->fixed_cost <= longest_plan)
        faults_add_line(faults, FAULT_INVALID, table->fleet_line,
                        "the distances are too long for a vehicle's fixed cost, at most 10^13, to "
                        "outweigh them; use a larger unit");
}
