/* Plans in JSON: a request's routes, and those of a solution, of which only the ids are read. */
#include <stdlib.h>
#include <string.h>

#include "formats/answer.h"
#include "formats/json/directory.h"
#include "formats/readers.h"
#include "formats/vrplib/sol.h"

#define UNKNOWN (-1)
#define UNREADABLE (-2)

static bool list_ids(const struct problem *problem, struct directory *vehicles,
                     struct directory *stops)
{
    return directory_init(vehicles, &problem->vehicles->id, sizeof *problem->vehicles,
                          problem->vehicle_count) &&
           directory_init(stops, &problem->stops->place.id, sizeof *problem->stops,
                          problem->stop_count);
}

static bool find_member(const struct value *object, const char *key, struct value *member)
{
    *member = value_member(object, key);
    member->text = scan_member(object->text, key);
    if (!member->text.begin)
        value_fault(member, "%s is required", key);
    return member->text.begin != NULL;
}

static bool find_array(const struct value *object, const char *key, struct value *array)
{
    return find_member(object, key, array) && value_expect_array(array);
}

struct plan_reading {
    struct directory vehicles;
    struct directory stops;
    struct plan *plan;
    bool in_solution; /* where stops are objects, and other members are passed over */
    bool strict;
    int dropped_stops;
    int dropped_routes;
};

static int look_up(const struct value *value, const struct directory *directory, bool required)
{
    struct id id = {0};
    if (!value_read_id(value, &id))
        return UNREADABLE;
    int index = directory_find(directory, id.text);
    free(id.text);
    if (index >= 0)
        return index;
    return value_accept(value, required ? "is not in the problem" : NULL) ? UNKNOWN : UNREADABLE;
}

/* An empty plan with room for these routes; NULL after a fault. */
static struct plan *allocate(const struct value *routes)
{
    size_t visits = 0;
    struct items route = value_items(routes);
    while (items_next(&route)) {
        struct value stops;
        if (!find_array(&route.value, "stops", &stops))
            return NULL;
        visits += scan_count(stops.text);
    }
    struct plan *plan = visits < INT32_MAX ? plan_new(route.value.index, (int)visits) : NULL;
    if (!plan)
        faults_no_memory(routes->faults);
    return plan;
}

struct route_outline {
    struct value vehicle, stops;
    int locked;
};

static const struct field route_fields[] = {
    {"vehicle", value_keep, NULL, offsetof(struct route_outline, vehicle), true},
    {"stops", value_keep, NULL, offsetof(struct route_outline, stops), true},
    {"locked", value_read_int, NULL, offsetof(struct route_outline, locked), false},
    {0},
};

static bool read_visits(struct plan_reading *reading, const struct route_outline *route)
{
    for (struct items i = value_items(&route->stops); items_next(&i);) {
        struct value id = i.value;
        if (reading->in_solution && !find_member(&i.value, "id", &id))
            return false;
        int stop = look_up(&id, &reading->stops, reading->strict || i.value.index < route->locked);
        if (stop == UNREADABLE)
            return false;
        if (stop == UNKNOWN)
            reading->dropped_stops++;
        else
            plan_add_visit(reading->plan, stop);
    }
    return true;
}

static bool read_route(struct plan_reading *reading, const struct value *value)
{
    struct route_outline route = {0};
    if (!(reading->in_solution ? find_member(value, "vehicle", &route.vehicle) &&
                                     find_array(value, "stops", &route.stops)
                               : value_read_object(value, route_fields, &route)))
        return false;
    size_t length = scan_count(route.stops.text);
    if (route.locked < 0 || (size_t)route.locked > length) {
        struct value locked = value_member(value, "locked");
        return value_fault(&locked, "locked must be from 0 to the route's %zu stops, not %d",
                           length, route.locked);
    }
    int vehicle =
        look_up(&route.vehicle, &reading->vehicles, reading->strict || !reading->in_solution);
    reading->dropped_routes += vehicle == UNKNOWN;
    if (vehicle < 0)
        return vehicle == UNKNOWN;
    plan_add_route(reading->plan, vehicle);
    reading->plan->routes[reading->plan->route_count - 1].locked = route.locked;
    return read_visits(reading, &route);
}

/* Leaves the plan NULL after a fault. */
static void read_plan(struct plan_reading *reading, const struct value *routes,
                      const struct problem *problem)
{
    reading->plan = allocate(routes);
    bool ok = reading->plan && (list_ids(problem, &reading->vehicles, &reading->stops) ||
                                faults_no_memory(routes->faults));
    for (struct items i = value_items(routes); ok && items_next(&i);)
        ok = read_route(reading, &i.value);
    directory_free(&reading->vehicles);
    directory_free(&reading->stops);
    if (!ok) {
        plan_free(reading->plan);
        reading->plan = NULL;
    }
}

/* So that a stored solution gives the same reasons in every format. */
static bool ran_out_of_time(struct span solution)
{
    struct span list = scan_member(solution, "unassigned");
    if (!list.begin || *list.begin != '[')
        return false;
    for (struct span rest = scan_inside(list), entry; scan_next(&rest, &entry);) {
        struct span reason = scan_member(entry, "reason");
        if (reason.begin && *reason.begin == '"' &&
            scan_says(reason, reason_name(REASON_OUT_OF_TIME)))
            return true;
    }
    return false;
}

static void read_solution(struct plan_reading *reading, struct span text,
                          const struct problem *problem, struct faults *faults)
{
    struct value root = {.text = span_trim(text), .faults = faults};
    if (!scan_check(text, faults))
        return;
    struct value in_job = value_member(&root, "solution");
    in_job.text = scan_member(root.text, "solution");
    struct value routes;
    reading->in_solution = true;
    const struct value *solution = in_job.text.begin ? &in_job : &root;
    if (find_array(solution, "routes", &routes))
        read_plan(reading, &routes, problem);
    if (reading->plan)
        reading->plan->cut_short = ran_out_of_time(solution->text);
}

static bool adopt(const struct plan_reading *reading, struct problem *problem,
                  struct faults *faults)
{
    if (!reading->plan)
        return false;
    plan_free(problem->routes);
    problem->routes = reading->plan;
    bool noted =
        reading->dropped_stops == 0 ||
        problem_note(problem, "/routes",
                     "Stops of the starting plan that this request does not have were dropped: %d.",
                     reading->dropped_stops);
    noted &= reading->dropped_routes == 0 ||
             problem_note(problem, "/routes",
                          "Routes of the starting plan whose vehicle this request does not have "
                          "were planned anew: %d.",
                          reading->dropped_routes);
    return noted || faults_no_memory(faults);
}

bool read_routes(const struct value *value, struct problem *problem, bool strict)
{
    struct plan_reading reading = {.strict = strict};
    read_plan(&reading, value, problem);
    return adopt(&reading, problem, value->faults);
}

struct plan *plan_from_solution_json(const struct problem *problem, const char *text, size_t size,
                                     struct faults *faults)
{
    struct plan_reading reading = {.strict = true};
    read_solution(&reading, size ? (struct span){text, text + size} : span_of(""), problem, faults);
    return reading.plan;
}

bool solution_take_geometry(struct solution *solution, const char *text, size_t size)
{
    struct span rest = scan_inside(scan_member((struct span){text, text + size}, "routes"));
    struct span route;
    for (int r = 0; r < solution->route_count && scan_next(&rest, &route); r++) {
        struct span geometry = scan_member(route, "geometry");
        if (geometry.begin && !(solution->routes[r].geometry = scan_compact(geometry)))
            return false;
    }
    return true;
}

bool request_take_plan(struct request *request, const char *body, size_t size, bool strict,
                       struct faults *faults)
{
    struct plan_reading reading = {.strict = strict};
    struct buffer storage = {0};
    struct span text = size ? (struct span){body, body + size} : span_of("");
    if (text_decode(text, &text, &storage, faults)) {
        struct span content = span_trim(text);
        if (span_size(content) > 0 && *content.begin == '{')
            read_solution(&reading, text, request->problem, faults);
        else
            reading.plan = sol_read(request->problem, text, faults);
    }
    buffer_free(&storage);
    return adopt(&reading, request->problem, faults);
}
