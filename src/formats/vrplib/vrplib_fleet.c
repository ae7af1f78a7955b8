/* A VRPLIB file's vehicles: keywords for all of them, and sections with a row for each. */
#include <stdlib.h>
#include <string.h>

#include "formats/text/number.h"
#include "formats/vrplib/vrplib_reading.h"

static struct vehicle *vehicle_at(const void *reading, int index)
{
    return &((const struct vrplib_reading *)reading)->problem->vehicles[index];
}

static const struct vrplib_file *file_of(const void *reading)
{
    return &((const struct vrplib_reading *)reading)->file;
}

static void read_capacity(const void *r, int index, const struct span *words, int line)
{
    vrplib_accept(file_of(r), line, "a capacity", words[0],
                  number_read_amount(words[0], &vehicle_at(r, index)->capacity[0]));
}

static bool read_depot(const struct vrplib_reading *r, struct span word, int line, int *depot)
{
    int node = 0;
    if (!vrplib_read_index(&r->file, VRPLIB_DIMENSION, r->size, word, line, &node) ||
        !vrplib_accept(&r->file, line, "a vehicle's depot", word,
                       r->entries[node] < 0 ? NULL : "must be in DEPOT_SECTION"))
        return false;
    *depot = -1 - r->entries[node];
    return true;
}

static void read_home(const void *r, int index, const struct span *words, int line)
{
    read_depot(r, words[0], line, &vehicle_at(r, index)->start);
}

/* A vehicle whose row names no depot does not reload. */
static void read_reload_depots(const void *r, int index, const struct span *words, int line)
{
    struct reloads *reloads = &vehicle_at(r, index)->reloads;
    struct span rest = words[0];
    if (span_size(rest) == 0)
        return;
    reloads->allowed = true;
    reloads->depots = calloc(span_size(rest) / 2 + 1, sizeof *reloads->depots);
    if (!reloads->depots)
        faults_no_memory(file_of(r)->faults);
    for (struct span word; reloads->depots && span_size(word = span_word(&rest)) > 0;)
        reloads->depot_count += read_depot(r, word, line, &reloads->depots[reloads->depot_count]);
}

static void read_max_reloads(const void *r, int index, const struct span *words, int line)
{
    int *max = &vehicle_at(r, index)->reloads.max;
    const char *wrong = number_read_int(words[0], max);
    vrplib_accept(file_of(r), line, "the number of reloads", words[0],
                  wrong || *max >= 0 ? wrong : "must not be negative");
}

static void read_fixed_cost(const void *r, int index, const struct span *words, int line)
{
    vrplib_read_measure(file_of(r), line, "a cost", words[0], &vehicle_at(r, index)->fixed_cost);
}

static void read_distance_cost(const void *r, int index, const struct span *words, int line)
{
    vrplib_read_measure(file_of(r), line, "a cost", words[0],
                        &vehicle_at(r, index)->cost_per_distance);
}

static void read_max_duration(const void *r, int index, const struct span *words, int line)
{
    vrplib_read_measure(file_of(r), line, "a duration", words[0],
                        &vehicle_at(r, index)->max_duration);
}

static void read_max_distance(const void *r, int index, const struct span *words, int line)
{
    vrplib_read_measure(file_of(r), line, "a distance", words[0],
                        &vehicle_at(r, index)->max_distance);
}

static void keep_allowed(const void *r, int index, const struct span *words, int line)
{
    ((const struct vrplib_reading *)r)->allowed[index] =
        (struct vrplib_part){.line = line, .text = words[0]};
}

static const struct vrplib_table tables[] = {
    {VRPLIB_CAPACITY_SECTION, 1, "vehicle capacity", NULL, read_capacity},
    {VRPLIB_VEHICLES_DEPOT_SECTION, 1, "vehicle depot", NULL, read_home},
    {VRPLIB_VEHICLES_FIXED_COST_SECTION, 1, "vehicle cost", NULL, read_fixed_cost},
    {VRPLIB_VEHICLES_UNIT_DISTANCE_COST_SECTION, 1, "vehicle cost", NULL, read_distance_cost},
    {VRPLIB_VEHICLES_MAX_DURATION_SECTION, 1, "vehicle duration", NULL, read_max_duration},
    {VRPLIB_VEHICLES_MAX_DISTANCE_SECTION, 1, "vehicle distance", NULL, read_max_distance},
    {VRPLIB_VEHICLES_ALLOWED_CLIENTS_SECTION, 0, NULL, NULL, keep_allowed},
    {VRPLIB_VEHICLES_RELOAD_DEPOT_SECTION, 0, NULL, NULL, read_reload_depots},
    {VRPLIB_VEHICLES_MAX_RELOADS_SECTION, 1, "vehicle reloads", NULL, read_max_reloads},
};

/* The line of a section that lists the vehicles, or 0. */
static int listing_line(const struct vrplib_file *file)
{
    for (int i = 0; i < LENGTH(tables); i++)
        if (file->parts[tables[i].key].line)
            return file->parts[tables[i].key].line;
    return 0;
}

int vrplib_count_vehicles(const struct vrplib_reading *r)
{
    const struct vrplib_file *file = &r->file;
    const struct overrides *overrides = r->overrides;
    int line = listing_line(file);
    bool limited = overrides->has_vehicles ? overrides->vehicles != COUNT_UNLIMITED
                                           : file->parts[VRPLIB_VEHICLES].line || r->is_tsp;
    if (r->depot_count > 1 && limited && !file->parts[VRPLIB_VEHICLES_DEPOT_SECTION].line)
        return faults_add_line(file->faults, FAULT_INVALID, file->parts[VRPLIB_DEPOT_SECTION].line,
                               "with several depots, a limited fleet needs VEHICLES_DEPOT_SECTION");
    if ((file->parts[VRPLIB_VEHICLES_MAX_RELOADS].line ||
         file->parts[VRPLIB_VEHICLES_MAX_RELOADS_SECTION].line) &&
        !vrplib_require(file, VRPLIB_VEHICLES_RELOAD_DEPOT_SECTION))
        return 0;
    if (!line)
        return r->depot_count;
    if (overrides->has_vehicles ||
        (overrides->has_capacity && file->parts[VRPLIB_CAPACITY_SECTION].line))
        return faults_add_line(
            file->faults, FAULT_INVALID, line,
            "the setting %s cannot change a fleet that is listed vehicle by vehicle",
            overrides->has_vehicles ? "vehicles" : "capacity");
    int count = 0;
    bool ok = vrplib_require(file, VRPLIB_VEHICLES) &&
              vrplib_read_positive(file, VRPLIB_VEHICLES, &count);
    for (int i = 0; ok && i < LENGTH(tables); i++)
        ok = vrplib_count_rows(file, tables[i].key, VRPLIB_VEHICLES, count);
    if (ok && count > VEHICLES_MAX)
        return faults_add_line(file->faults, FAULT_INVALID, line,
                               "at most %d vehicles can be listed", VEHICLES_MAX);
    return ok ? count : 0;
}

static void read_limit(const struct vrplib_file *file, enum vrplib_key key, double *limit)
{
    const struct vrplib_part *part = &file->parts[key];
    double value = 0;
    if (part->line && vrplib_read_measure(file, part->line, part->name, part->text, &value) &&
        value < *limit)
        *limit = value;
}

static void read_keywords(const struct vrplib_reading *r, struct vehicle *vehicle)
{
    const struct vrplib_file *file = &r->file;
    const struct overrides *overrides = r->overrides;
    const struct vrplib_part *capacity = &file->parts[VRPLIB_CAPACITY];
    if (overrides->has_capacity)
        vehicle->capacity[0] = overrides->capacity;
    else if (capacity->line)
        vrplib_accept(file, capacity->line, capacity->name, capacity->text,
                      number_read_amount(capacity->text, &vehicle->capacity[0]));
    vehicle->count = overrides->has_vehicles ? overrides->vehicles
                     : r->is_tsp             ? 1
                                             : COUNT_UNLIMITED;
    if (!overrides->has_vehicles && file->parts[VRPLIB_VEHICLES].line)
        vrplib_read_positive(file, VRPLIB_VEHICLES, &vehicle->count);
    /* By the convention of the files that have it, DISTANCE counts service times too. */
    bool has_service =
        file->parts[VRPLIB_SERVICE_TIME].line || file->parts[VRPLIB_SERVICE_TIME_SECTION].line;
    read_limit(file, VRPLIB_DISTANCE,
               has_service ? &vehicle->max_duration : &vehicle->max_distance);
    read_limit(file, VRPLIB_VEHICLES_MAX_DURATION, &vehicle->max_duration);
    read_limit(file, VRPLIB_VEHICLES_MAX_DISTANCE, &vehicle->max_distance);
    const struct vrplib_part *reloads = &file->parts[VRPLIB_VEHICLES_MAX_RELOADS];
    if (reloads->line)
        read_max_reloads(r, 0, &reloads->text, reloads->line);
}

static bool read_listing(const struct vrplib_reading *r)
{
    int count = r->problem->vehicle_count;
    int *lines = calloc((size_t)count * LENGTH(tables), sizeof *lines);
    for (int i = 0; lines && i < LENGTH(tables); i++)
        vrplib_read_table(&r->file, &tables[i], VRPLIB_VEHICLES, count, r,
                          lines + (size_t)i * (size_t)count);
    bool done = lines != NULL;
    free(lines);
    if (done && r->file.parts[VRPLIB_VEHICLES_ALLOWED_CLIENTS_SECTION].line)
        vrplib_read_allowed(r);
    return done;
}

static bool reload_alike(const struct reloads *a, const struct reloads *b)
{
    return a->max == b->max && a->depot_count == b->depot_count &&
           (a->depot_count == 0 ||
            memcmp(a->depots, b->depots, (size_t)a->depot_count * sizeof *a->depots) == 0);
}

static bool are_alike(const struct vehicle *a, const struct vehicle *b)
{
    return a->capacity[0] == b->capacity[0] && a->start == b->start &&
           a->fixed_cost == b->fixed_cost && a->cost_per_distance == b->cost_per_distance &&
           a->max_duration == b->max_duration && a->max_distance == b->max_distance &&
           a->skills.count == b->skills.count && skills_lack(&a->skills, &b->skills) < 0 &&
           reload_alike(&a->reloads, &b->reloads);
}

void vrplib_read_fleet(const struct vrplib_reading *r)
{
    struct problem *problem = r->problem;
    struct vehicle *vehicles = problem->vehicles;
    int count = problem->vehicle_count;
    bool listed = listing_line(&r->file);
    read_keywords(r, vehicles);
    if (listed)
        vehicles->count = 1;
    for (int i = 1; i < count; i++) {
        vehicles[i] = vehicles[0];
        vehicles[i].start = listed ? 0 : i;
    }
    bool done = !listed || read_listing(r);
    problem->vehicle_count = 0;
    for (int i = 0; i < count; i++) {
        if (!vehicles[i].reloads.allowed)
            vehicles[i].reloads = vehicle_defaults.reloads;
        if (i > 0 && are_alike(&vehicles[i], &vehicles[problem->vehicle_count - 1])) {
            vehicles[problem->vehicle_count - 1].count++;
            skills_free(&vehicles[i].skills);
            free(vehicles[i].reloads.depots);
            continue;
        }
        struct vehicle *kind = &vehicles[problem->vehicle_count++];
        *kind = vehicles[i];
        kind->end = kind->start;
        kind->shift = r->hours[kind->start];
        done &= listed || count > 1 ? read_numbered_id(&kind->id, i + 1)
                                    : (kind->id.text = strdup("vehicle")) != NULL;
    }
    if (!done)
        faults_no_memory(r->file.faults);
}
