/* A VRPLIB file's sections that have a row for each node. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/text/number.h"
#include "formats/vrplib/vrplib_reading.h"

/* NULL for a depot. */
static struct stop *stop_of(const struct vrplib_reading *r, int node)
{
    return r->entries[node] < 0 ? NULL : &r->problem->stops[r->entries[node]];
}

struct place *vrplib_place(const struct vrplib_reading *r, int node)
{
    int entry = r->entries[node];
    return entry < 0 ? &r->problem->depots[-1 - entry] : &r->problem->stops[entry].place;
}

static void read_coordinates(const void *context, int node, const struct span *words, int line)
{
    const struct vrplib_reading *r = context;
    vrplib_read_location(&r->file, line, words, &vrplib_place(r, node)->location);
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

/* `field` is NULL for a depot, which has no such thing. */
static void read_stop_measure(const struct vrplib_reading *r, int line, const char *noun,
                              struct span word, double *field)
{
    char what[32];
    double value = 0;
    snprintf(what, sizeof what, "a %s", noun);
    vrplib_read_measure(&r->file, line, what, word, &value);
    if (field)
        *field = value;
    else if (value != 0)
        faults_add_line(r->file.faults, FAULT_INVALID, line,
                        "the depot's %s must be 0; found \"%.*s\"", noun, SPAN_QUOTED(word));
}

static void read_service(const void *context, int node, const struct span *words, int line)
{
    const struct vrplib_reading *r = context;
    struct stop *stop = stop_of(r, node);
    read_stop_measure(r, line, "service time", words[0], stop ? &stop->service : NULL);
}

/* A depot's window is the shift of its vehicles. */
static void read_window(const void *context, int node, const struct span *words, int line)
{
    const struct vrplib_reading *r = context;
    struct stop *stop = stop_of(r, node);
    struct window window = {0};
    if (!vrplib_read_window(&r->file, line, words, &window))
        return;
    if (!stop)
        r->hours[-1 - r->entries[node]] = window;
    else if (!stop_add_window(stop, window))
        faults_no_memory(r->file.faults);
}

static void read_release(const void *context, int node, const struct span *words, int line)
{
    const struct vrplib_reading *r = context;
    struct stop *stop = stop_of(r, node);
    read_stop_measure(r, line, "release time", words[0], stop ? &stop->release : NULL);
}

/* A stop without a prize must be served. */
static void read_prize(const void *context, int node, const struct span *words, int line)
{
    const struct vrplib_reading *r = context;
    struct stop *stop = stop_of(r, node);
    read_stop_measure(r, line, "prize", words[0], stop ? &stop->penalty : NULL);
    if (stop)
        stop->optional = stop->penalty > 0;
}

/* Where two fill one field, the later one wins. */
static const struct vrplib_table node_sections[] = {
    {VRPLIB_DISPLAY_DATA_SECTION, 2, "node x y", "/location", read_coordinates},
    {VRPLIB_NODE_COORD_SECTION, 2, "node x y", "/location", read_coordinates},
    {VRPLIB_DEMAND_SECTION, 1, "node demand", "/demand", read_demand},
    {VRPLIB_SERVICE_TIME_SECTION, 1, "node time", "/service", read_service},
    {VRPLIB_TIME_WINDOW_SECTION, 2, "node earliest latest", "/time_windows", read_window},
    {VRPLIB_RELEASE_TIME_SECTION, 1, "node time", "/release", read_release},
    {VRPLIB_PRIZE_SECTION, 1, "node prize", "/penalty", read_prize},
};

static int *lines_of(const struct vrplib_reading *r, int section)
{
    return r->lines + (size_t)section * (size_t)r->size;
}

bool vrplib_count_nodes(const struct vrplib_reading *r)
{
    bool ok = true;
    for (int i = 0; i < LENGTH(node_sections); i++)
        ok &= vrplib_count_rows(&r->file, node_sections[i].key, VRPLIB_DIMENSION, r->size);
    return ok;
}

void vrplib_read_nodes(struct vrplib_reading *r)
{
    r->lines = calloc((size_t)r->size * LENGTH(node_sections), sizeof *r->lines);
    if (!r->lines) {
        faults_no_memory(r->file.faults);
        return;
    }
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

int vrplib_line_of_node(const struct vrplib_reading *r, const char *pointer)
{
    const char *number = strchr(pointer + 1, '/');
    int index = number ? (int)strtol(number + 1, NULL, 10) : 0;
    int entry = strstr(pointer, "/stops") ? index : -1 - index;
    for (int node = 0; number && node < r->size; node++)
        for (int i = LENGTH(node_sections) - 1; r->entries[node] == entry && i >= 0; i--)
            if (strstr(pointer, node_sections[i].field) && lines_of(r, i)[node])
                return lines_of(r, i)[node];
    return r->file.parts[VRPLIB_DEMAND_SECTION].line; /* about all the stops together */
}
