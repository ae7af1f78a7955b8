/* The JSON request. Each kind of object has a table, and a new field is a new row. What could be
 * read is then validated, so that faults of type and of meaning come in one answer. */
#include <string.h>

#include "formats/readers.h"

/* An entry takes far more memory than the `{}` that asks for it. Stops have the operator's limit.
 */
#define SHORT_LIST_MAX 10000

/* What places have shown so far; the context of every value. */
struct reading {
    struct problem *problem;
    bool has_location;
    int index_count;
};

static const struct field coordinate_fields[] = {
    {"x", value_keep, 0 * sizeof(struct value), false},
    {"y", value_keep, 1 * sizeof(struct value), false},
    {"lon", value_keep, 2 * sizeof(struct value), false},
    {"lat", value_keep, 3 * sizeof(struct value), false},
    {0},
};

static bool read_location(const struct value *value, void *target)
{
    struct reading *reading = value->context;
    struct location *location = target;
    struct value parts[4] = {0};
    if (!value_read_object(value, coordinate_fields, parts))
        return false;
    bool planar = parts[0].text.begin || parts[1].text.begin;
    bool geographic = parts[2].text.begin || parts[3].text.begin;
    const struct value *pair = geographic ? &parts[2] : &parts[0];
    if (planar == geographic || !pair[0].text.begin || !pair[1].text.begin)
        return value_fault(value, "a location needs either lat and lon, or x and y");
    if (reading->has_location && geographic != reading->problem->geographic)
        return value_fault(value, "this location has %s, but an earlier one has %s; keep to one",
                           planar ? "x and y" : "lat and lon", planar ? "lat and lon" : "x and y");
    reading->has_location = true;
    reading->problem->geographic = geographic;
    location->known = value_read_number(&pair[0], &location->x);
    location->known &= value_read_number(&pair[1], &location->y);
    return location->known;
}

static bool read_index(const struct value *value, void *target)
{
    ((struct reading *)value->context)->index_count++;
    return value_read_int(value, target);
}

static bool read_count(const struct value *value, void *target)
{
    if (*value->text.begin != '"')
        return value_read_int(value, target);
    bool unlimited = scan_says(value->text, "unlimited");
    *(int *)target = COUNT_UNLIMITED;
    return value_accept(value, unlimited ? NULL : "must be a whole number or \"unlimited\"");
}

static const struct field depot_fields[] = {
    {"id", value_read_id, offsetof(struct place, id), true},
    {"location", read_location, offsetof(struct place, location), false},
    {"index", read_index, offsetof(struct place, row), false},
    {0},
};

static const struct field vehicle_fields[] = {
    {"id", value_read_id, offsetof(struct vehicle, id), true},
    {"count", read_count, offsetof(struct vehicle, count), false},
    {"capacity", value_read_amount, offsetof(struct vehicle, capacity), false},
    {"metadata", value_read_raw, offsetof(struct vehicle, metadata), false},
    {0},
};

static const struct field stop_fields[] = {
    {"id", value_read_id, offsetof(struct stop, place.id), true},
    {"location", read_location, offsetof(struct stop, place.location), false},
    {"index", read_index, offsetof(struct stop, place.row), false},
    {"demand", value_read_amount, offsetof(struct stop, demand), false},
    {"metadata", value_read_raw, offsetof(struct stop, metadata), false},
    {0},
};

/* The request's members. They wait here until the lists are counted and the problem exists. */
struct outline {
    struct value name, depots, vehicles, stops, travel, metadata;
    struct parameters parameters;
};

static bool keep_array(const struct value *value, void *target)
{
    return value_expect_array(value) && value_keep(value, target);
}

static const struct field request_fields[] = {
    {"name", value_keep, offsetof(struct outline, name), false},
    {"depots", keep_array, offsetof(struct outline, depots), true},
    {"vehicles", keep_array, offsetof(struct outline, vehicles), true},
    {"stops", keep_array, offsetof(struct outline, stops), true},
    {"travel", value_keep, offsetof(struct outline, travel), false},
    {"parameters", read_parameters, offsetof(struct outline, parameters), false},
    {"metadata", value_keep, offsetof(struct outline, metadata), false},
    {0},
};

static size_t length_of(const struct value *list)
{
    return list->text.begin ? scan_count(list->text) : 0;
}

static struct problem *allocate(const struct outline *outline, const struct overrides *overrides,
                                struct faults *faults)
{
    size_t depots = length_of(&outline->depots);
    size_t vehicles = length_of(&outline->vehicles);
    size_t stops = length_of(&outline->stops);
    if (depots > SHORT_LIST_MAX || vehicles > SHORT_LIST_MAX) {
        value_fault(depots > SHORT_LIST_MAX ? &outline->depots : &outline->vehicles,
                    "this list has too many entries");
        return NULL;
    }
    if (!read_allows_stops(overrides, stops, faults))
        return NULL;
    /* Without that limit, the text must at least be long enough to hold an id for each. */
    if (stops > SHORT_LIST_MAX && stops > span_size(outline->stops.text) / strlen("{\"id\":1}")) {
        value_fault(&outline->stops, "every stop must be an object with an id");
        return NULL;
    }
    struct problem *problem = problem_new((int)depots, (int)vehicles, (int)stops);
    if (!problem)
        faults_no_memory(faults);
    return problem;
}

static bool read_list(const struct value *list, const struct field *fields, void *entries,
                      size_t entry_size)
{
    if (!list->text.begin)
        return false;
    bool ok = true;
    for (struct items i = value_items(list); list->faults->count < FAULTS_MAX && items_next(&i);)
        ok &= value_read_object(&i.value, fields,
                                (char *)entries + (size_t)i.value.index * entry_size);
    return ok;
}

/* Faults a field in each entry that has it, or else in each that lacks it. */
static void fault_members(const struct value *list, const char *key, bool if_given,
                          const char *detail)
{
    for (struct items i = value_items(list); items_next(&i);) {
        struct span given = scan_member(i.value.text, key);
        struct value member = value_member(&i.value, key);
        if ((given.begin && *given.begin != 'n') == if_given)
            value_fault(&member, "%s", detail);
    }
}

/* With goods to carry, a forgotten capacity must pass neither for 0 nor for no limit. */
static void check_capacities(const struct value *vehicles, const struct problem *problem)
{
    bool has_demand = false;
    for (int i = 0; i < problem->stop_count; i++)
        has_demand |= problem->stops[i].demand[0] != 0;
    if (has_demand)
        fault_members(vehicles, "capacity", false,
                      "capacity is required, since stops have demands");
}

/* Rows are named by every place or by none; in the second case there is one for each place. */
static bool check_rows(const struct outline *outline, const struct reading *reading)
{
    const struct problem *problem = reading->problem;
    const struct travel *travel = &problem->travel;
    int places = problem->depot_count + problem->stop_count;
    bool matrix = travel->type == TRAVEL_MATRIX;
    if (reading->index_count == 0) {
        if (!matrix || travel->size == 0 || travel->size == places)
            return true;
        struct value rows =
            value_member(&outline->travel, travel->distances ? "distances" : "durations");
        return value_fault(&rows,
                           "the matrix has %d rows, but there are %d depots and stops; "
                           "give a row for each, or give each its index",
                           travel->size, places);
    }
    if (matrix && reading->index_count == places)
        return true;
    const char *detail = matrix ? "index is required here, since other depots or stops have one"
                                : "index names a row of a matrix, but the travel type has none";
    fault_members(&outline->depots, "index", !matrix, detail);
    fault_members(&outline->stops, "index", !matrix, detail);
    return false;
}

/* Whether one pointer is the other, or leads to it. */
static bool on_one_path(const char *a, const char *b)
{
    for (; *a && *a == *b; a++)
        b++;
    return (!*a && (!*b || *b == '/')) || (!*b && *a == '/');
}

/* Adds the model's faults, but for those that merely follow from what could not be read. */
static void validate(const struct problem *problem, bool travel_known, struct faults *faults)
{
    struct faults found = {0};
    if (faults->kind > FAULT_INVALID || faults->count == FAULTS_MAX ||
        problem_validate(problem, &found))
        return;
    int earlier = faults->count;
    for (int i = 0; i < found.count; i++) {
        const char *pointer = found.list[i].pointer;
        bool follows = !travel_known && (strstr(pointer, "/travel") || strstr(pointer, "/index") ||
                                         strstr(pointer, "/location"));
        for (int j = 0; j < earlier; j++)
            follows |= *faults->list[j].pointer && on_one_path(pointer, faults->list[j].pointer);
        if (!follows || found.kind > FAULT_INVALID)
            faults_add(faults, found.kind, pointer, "%s", found.list[i].detail);
    }
}

void read_json(struct span text, const struct overrides *overrides, struct request *request,
               struct faults *faults)
{
    if (!scan_check(text, faults))
        return;
    struct reading reading = {0};
    struct value root = {.text = span_trim(text), .context = &reading, .faults = faults};
    struct outline outline = {0};
    value_read_object(&root, request_fields, &outline);
    if (*root.text.begin != '{')
        return;
    struct problem *problem = allocate(&outline, overrides, faults);
    if (!problem)
        return;
    request->problem = reading.problem = problem;
    request->parameters = outline.parameters;
    if (outline.name.text.begin)
        value_read_string(&outline.name, &problem->name);
    if (outline.metadata.text.begin)
        value_read_raw(&outline.metadata, &problem->metadata);
    read_list(&outline.depots, depot_fields, problem->depots, sizeof *problem->depots);
    bool fleet_known =
        read_list(&outline.vehicles, vehicle_fields, problem->vehicles, sizeof *problem->vehicles);
    read_list(&outline.stops, stop_fields, problem->stops, sizeof *problem->stops);
    if (fleet_known)
        check_capacities(&outline.vehicles, problem);
    bool travel_known = read_travel(&outline.travel, problem) && outline.depots.text.begin &&
                        outline.stops.text.begin && check_rows(&outline, &reading);
    validate(problem, travel_known, faults);
}
