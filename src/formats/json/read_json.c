/* The JSON request. What could be read is then validated, so that faults of type and of meaning
 * come in one answer. */
#include <string.h>

#include "formats/json/entries.h"
#include "formats/json/plans.h"
#include "formats/json/travel.h"
#include "formats/readers.h"

/* The request's members. They wait here until the lists are counted and the problem exists. */
struct outline {
    struct value name, depots, vehicles, stops, shipments, travel, profiles, relations, now,
        metadata, routes, start_from, callback_url;
    struct parameters parameters;
    struct objective objective;
};

static bool read_objective(const struct value *value, void *target)
{
    return value_read_object(value, objective_fields, target);
}

/* Whether every vehicle says where it starts. One that does not starts at the first depot. */
static bool starts_are_given(const struct value *root)
{
    struct value vehicles = plans_member(root, "vehicles");
    if (!vehicles.text.begin || *vehicles.text.begin != '[')
        return false;
    for (struct items i = value_items(&vehicles); items_next(&i);)
        if (!value_has(&i.value, "start"))
            return false;
    return true;
}

#define OUTLINE(member) offsetof(struct outline, member)

static void read_outline(const struct value *root, struct outline *outline)
{
    bool needs_depots = !value_has(root, "depots") && !starts_are_given(root);
    bool needs_stops = !value_has(root, "stops") && !value_has(root, "shipments");
    const struct field fields[] = {
        {"name", value_keep, NULL, OUTLINE(name), false},
        {"depots", value_keep_array, NULL, OUTLINE(depots), needs_depots},
        {"vehicles", value_keep_array, NULL, OUTLINE(vehicles), true},
        {"stops", value_keep_array, NULL, OUTLINE(stops), needs_stops},
        {"shipments", value_keep_array, NULL, OUTLINE(shipments), false},
        {"travel", value_keep, NULL, OUTLINE(travel), false},
        {"profiles", value_keep, NULL, OUTLINE(profiles), false},
        {"relations", value_keep_array, NULL, OUTLINE(relations), false},
        {"objective", read_objective, NULL, OUTLINE(objective), false},
        {"now", value_keep, NULL, OUTLINE(now), false},
        {"routes", value_keep_array, NULL, OUTLINE(routes), false},
        {"start_from", value_keep, NULL, OUTLINE(start_from), false},
        {"callback_url", value_keep, NULL, OUTLINE(callback_url), false},
        {"parameters", read_parameters, NULL, OUTLINE(parameters), false},
        {"metadata", value_keep, NULL, OUTLINE(metadata), false},
        {0},
    };
    value_read_object(root, fields, outline);
}

static size_t length_of(const struct value *list)
{
    return list->text.begin ? scan_count(list->text) : 0;
}

/* Without the operator's limit, a long list's text must at least hold an id for each entry. */
static bool has_room_for_ids(const struct value *list, size_t length, const char *entry)
{
    return length <= DEPOTS_MAX || length <= span_size(list->text) / strlen("{\"id\":1}") ||
           value_fault(list, "every %s must be an object with an id", entry);
}

/* Shipments follow the stops, each as its pickup and then its delivery. */
static struct problem *allocate(const struct outline *outline, const struct overrides *overrides,
                                struct faults *faults)
{
    int depots = value_count(&outline->depots, DEPOTS_MAX);
    int vehicles = depots < 0 ? -1 : value_count(&outline->vehicles, VEHICLES_MAX);
    size_t stops = length_of(&outline->stops);
    size_t shipments = length_of(&outline->shipments);
    if (vehicles < 0 || !read_allows_stops(overrides, stops + 2 * shipments, faults) ||
        !has_room_for_ids(&outline->stops, stops, "stop") ||
        !has_room_for_ids(&outline->shipments, shipments, "shipment"))
        return NULL;
    struct problem *problem = problem_new(depots, vehicles, (int)(stops + 2 * shipments));
    if (!problem)
        faults_no_memory(faults);
    for (int i = (int)stops; problem && i < problem->stop_count; i += 2) {
        problem->stops[i].role = ROLE_PICKUP;
        problem->stops[i].partner = i + 1;
        problem->stops[i + 1].role = ROLE_DELIVERY;
        problem->stops[i + 1].partner = i;
    }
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
static bool read_vehicles(const struct value *list, struct reading *reading, struct faults *faults)
{
    struct problem *problem = reading->problem;
    const int unsaid = END_OPEN - 1;
    struct vehicle *vehicles = problem->vehicles;
    for (int i = 0; i < problem->vehicle_count; i++)
        vehicles[i].end = unsaid;
    bool ok = (directory_init(&reading->depots, &problem->depots->id, sizeof *problem->depots,
                              problem->depot_count) ||
               faults_no_memory(faults)) &&
              read_list(list, vehicle_fields, vehicles, sizeof *vehicles);
    directory_free(&reading->depots);
    for (int i = 0; i < problem->vehicle_count; i++)
        vehicles[i].end = vehicles[i].end == unsaid ? vehicles[i].start : vehicles[i].end;
    return ok;
}

static void read_shipments(const struct value *list, struct problem *problem)
{
    struct stop *end = problem->stops + problem->stop_count;
    struct stop *first = end - 2 * length_of(list);
    read_list(list, shipment_fields, first, 2 * sizeof *first);
    for (struct stop *pickup = first; pickup < end; pickup += 2)
        if (!shipment_complete(problem, pickup))
            faults_no_memory(list->faults);
}

/* With goods to carry, a forgotten capacity must pass neither for 0 nor for no limit. */
static void check_capacities(const struct value *vehicles, const struct problem *problem)
{
    bool has_demand = false;
    for (int i = 0; i < problem->stop_count; i++)
        for (int d = 0; d < problem->dimensions; d++)
            has_demand |= problem->stops[i].demand[d] || problem->stops[i].pickup[d];
    for (struct items i = value_items(vehicles); has_demand && items_next(&i);) {
        struct value capacity = value_member(&i.value, "capacity");
        if (!value_has(&i.value, "capacity"))
            value_fault(&capacity, "capacity is required, since %s",
                        problem->stops[0].role == ROLE_STOP ? "stops have demands"
                                                            : "shipments have amounts");
    }
}

/* Whether a list could not be read, so that its places are not counted. */
static bool lacks_places(const struct faults *faults)
{
    for (int i = 0; i < faults->count; i++) {
        const char *pointer = faults->list[i].pointer;
        if (strcmp(pointer, "/depots") == 0 || strcmp(pointer, "/stops") == 0 ||
            strcmp(pointer, "/shipments") == 0)
            return true;
    }
    return false;
}

static bool read_travels(const struct outline *outline, const struct reading *reading,
                         struct faults *faults)
{
    struct problem *problem = reading->problem;
    const struct row_sources sources = {&outline->depots, &outline->stops,    &outline->shipments,
                                        &outline->travel, &outline->profiles, reading->index_count};
    bool ok = read_travel(&outline->travel, problem, &problem->travel);
    ok &= read_profiles(&outline->profiles, problem);
    return ok && (outline->stops.text.begin || outline->shipments.text.begin) &&
           !lacks_places(faults) && rows_check(&sources, problem);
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
        bool follows =
            !travel_known && (strstr(pointer, "/travel") || strstr(pointer, "/profiles") ||
                              strstr(pointer, "/index") || strstr(pointer, "/location"));
        for (int j = 0; j < earlier; j++)
            follows |= *faults->list[j].pointer && on_one_path(pointer, faults->list[j].pointer);
        if (!follows || found.kind > FAULT_INVALID)
            faults_add(faults, found.kind, pointer, "%s", found.list[i].detail);
    }
}

/* Relations and routes name stops and vehicles, so they wait until those could be read. */
static void read_references(const struct outline *outline, const struct overrides *overrides,
                            struct request *request, struct faults *faults)
{
    const struct value *routes = &outline->routes;
    bool entries_known = faults->kind == FAULT_NONE;
    if (entries_known)
        read_relations(&outline->relations, request->problem);
    if (outline->start_from.text.begin && routes->text.begin)
        value_fault(&outline->start_from, "give either routes or start_from, not both");
    else if (outline->start_from.text.begin)
        value_read_string(&outline->start_from, &request->start_from);
    else if (routes->text.begin && entries_known)
        read_routes(routes, request->problem, overrides->for_evaluation);
}

static void read_heading(const struct outline *outline, struct request *request)
{
    struct problem *problem = request->problem;
    request->parameters = outline->parameters;
    problem->objective = outline->objective;
    if (outline->name.text.begin)
        value_read_string(&outline->name, &problem->name);
    if (outline->callback_url.text.begin)
        value_read_string(&outline->callback_url, &request->callback_url);
    if (outline->metadata.text.begin)
        value_read_raw(&outline->metadata, &problem->metadata);
}

void read_json(struct span text, const struct overrides *overrides, struct request *request,
               struct faults *faults)
{
    if (!scan_check(text, faults))
        return;
    struct reading reading = {0};
    struct value root = {.text = span_trim(text), .context = &reading, .faults = faults};
    struct outline outline = {0};
    read_outline(&root, &outline);
    struct problem *problem =
        *root.text.begin == '{' ? allocate(&outline, overrides, faults) : NULL;
    if (!problem)
        return;
    request->problem = reading.problem = problem;
    read_heading(&outline, request);
    if (!read_profile_names(&outline.profiles, problem))
        return;
    read_list(&outline.depots, depot_fields, problem->depots, sizeof *problem->depots);
    bool fleet_known = read_vehicles(&outline.vehicles, &reading, faults);
    read_list(&outline.stops, stop_fields, problem->stops, sizeof *problem->stops);
    read_shipments(&outline.shipments, problem);
    problem->has_now = outline.now.text.begin && field_read_time(&outline.now, &problem->now);
    if (fleet_known)
        check_capacities(&outline.vehicles, problem);
    bool travel_known = read_travels(&outline, &reading, faults);
    read_references(&outline, overrides, request, faults);
    times_settle(&reading.times, problem);
    validate(problem, travel_known, faults);
    if (problem->routes && faults->kind == FAULT_NONE)
        problem_validate_routes(problem, faults);
}
