/* The JSON request. What could be read is then validated, so that faults of type and of meaning
 * come in one answer. */
#include <string.h>

#include "formats/json/entries.h"
#include "formats/readers.h"

/* The request's members. They wait here until the lists are counted and the problem exists. */
struct outline {
    struct value name, depots, vehicles, stops, travel, metadata, routes, start_from, callback_url;
    struct parameters parameters;
};

static bool keep_array(const struct value *value, void *target)
{
    return value_expect_array(value) && value_keep(value, target);
}

static const struct field request_fields[] = {
    {"name", value_keep, NULL, offsetof(struct outline, name), false},
    {"depots", keep_array, NULL, offsetof(struct outline, depots), true},
    {"vehicles", keep_array, NULL, offsetof(struct outline, vehicles), true},
    {"stops", keep_array, NULL, offsetof(struct outline, stops), true},
    {"travel", value_keep, NULL, offsetof(struct outline, travel), false},
    {"routes", keep_array, NULL, offsetof(struct outline, routes), false},
    {"start_from", value_keep, NULL, offsetof(struct outline, start_from), false},
    {"callback_url", value_keep, NULL, offsetof(struct outline, callback_url), false},
    {"parameters", read_parameters, NULL, offsetof(struct outline, parameters), false},
    {"metadata", value_keep, NULL, offsetof(struct outline, metadata), false},
    {0},
};

static size_t length_of(const struct value *list)
{
    return list->text.begin ? scan_count(list->text) : 0;
}

static bool is_within(const struct value *list, size_t length, size_t limit)
{
    return length <= limit ||
           value_fault(list, "%s has too many entries: %zu, where the limit is %zu", list->key,
                       length, limit);
}

static struct problem *allocate(const struct outline *outline, const struct overrides *overrides,
                                struct faults *faults)
{
    size_t depots = length_of(&outline->depots);
    size_t vehicles = length_of(&outline->vehicles);
    size_t stops = length_of(&outline->stops);
    if (!is_within(&outline->depots, depots, DEPOTS_MAX) ||
        !is_within(&outline->vehicles, vehicles, VEHICLES_MAX) ||
        !read_allows_stops(overrides, stops, faults))
        return NULL;
    /* Without that limit, the text must at least be long enough to hold an id for each. */
    if (stops > DEPOTS_MAX && stops > span_size(outline->stops.text) / strlen("{\"id\":1}")) {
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

/* A route ends where it starts, unless the vehicle says otherwise. */
static bool read_vehicles(const struct value *list, struct problem *problem)
{
    const int unsaid = END_OPEN - 1;
    struct vehicle *vehicles = problem->vehicles;
    for (int i = 0; i < problem->vehicle_count; i++)
        vehicles[i].end = unsaid;
    bool ok = read_list(list, vehicle_fields, vehicles, sizeof *vehicles);
    for (int i = 0; i < problem->vehicle_count; i++)
        vehicles[i].end = vehicles[i].end == unsaid ? vehicles[i].start : vehicles[i].end;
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
        for (int d = 0; d < problem->dimensions; d++)
            has_demand |= problem->stops[i].demand[d] || problem->stops[i].pickup[d];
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

/* Routes name stops and vehicles, so they wait until those are known to be sound. */
static void read_start(const struct outline *outline, const struct overrides *overrides,
                       struct request *request)
{
    const struct value *routes = &outline->routes;
    if (outline->start_from.text.begin && routes->text.begin)
        value_fault(&outline->start_from, "give either routes or start_from, not both");
    else if (outline->start_from.text.begin)
        value_read_string(&outline->start_from, &request->start_from);
    else if (routes->text.begin && routes->faults->kind == FAULT_NONE)
        read_routes(routes, request->problem, overrides->for_evaluation);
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
    if (outline.callback_url.text.begin)
        value_read_string(&outline.callback_url, &request->callback_url);
    if (outline.metadata.text.begin)
        value_read_raw(&outline.metadata, &problem->metadata);
    read_list(&outline.depots, depot_fields, problem->depots, sizeof *problem->depots);
    bool fleet_known = (directory_init(&reading.depots, &problem->depots->id,
                                       sizeof *problem->depots, problem->depot_count) ||
                        faults_no_memory(faults)) &&
                       read_vehicles(&outline.vehicles, problem);
    directory_free(&reading.depots);
    read_list(&outline.stops, stop_fields, problem->stops, sizeof *problem->stops);
    times_settle(&reading.times, problem);
    if (fleet_known)
        check_capacities(&outline.vehicles, problem);
    bool travel_known = read_travel(&outline.travel, problem) && outline.depots.text.begin &&
                        outline.stops.text.begin && check_rows(&outline, &reading);
    validate(problem, travel_known, faults);
    read_start(&outline, overrides, request);
}
