/* The plan within an answer. Members that a plan does not need are passed over. */
#include <math.h>
#include <stdlib.h>

#include "formats/answer.h"
#include "formats/json/plans.h"
#include "formats/readers.h"
#include "formats/text/number.h"
#include "formats/text/times.h"
#include "formats/vrplib/sol.h"

/* Adds the route without its visits. The fleet may have shrunk since, and then the route takes any
 * vehicle that is free. */
static enum found add_route(struct plan_reading *reading, const struct value *route)
{
    struct value id;
    int vehicle = 0;
    if (!plans_find_member(route, "vehicle", &id))
        return FOUND_FAULT;
    enum found found = lookup_id(&reading->lookup.vehicles, &id, reading->strict, &vehicle);
    reading->dropped_routes += found == NOT_FOUND;
    if (found != FOUND)
        return found;
    plan_add_route(reading->plan, vehicle);
    struct span text = scan_member(route->text, "vehicle_index");
    int index = 0;
    if (text.begin && !number_read_int(text, &index) && index >= 0 &&
        index < reading->lookup.problem->vehicles[vehicle].count)
        reading->plan->routes[reading->plan->route_count - 1].vehicle_index = index;
    return FOUND;
}

static bool read_route(struct plan_reading *reading, const struct value *route)
{
    enum found found = add_route(reading, route);
    struct value stops = plans_member(route, "stops");
    for (struct items i = value_items(&stops); found == FOUND && items_next(&i);) {
        struct value id;
        struct value type = plans_member(&i.value, "type");
        if (!plans_find_member(&i.value, "id", &id) ||
            plans_add_visit(reading, &id, &type, false) == FOUND_FAULT)
            return false;
    }
    return found != FOUND_FAULT;
}

static bool read_route_with_past(struct plan_reading *reading, const struct value *route)
{
    enum found found = add_route(reading, route);
    struct value stops = plans_member(route, "stops");
    return found == FOUND ? past_read_visits(reading, route, &stops)
                          : found == NOT_FOUND && past_is_not_repeated(reading, route, &stops);
}

static int by_vehicle(const void *left, const void *right)
{
    const struct plan_route *a = *(struct plan_route *const *)left;
    const struct plan_route *b = *(struct plan_route *const *)right;
    if (a->vehicle != b->vehicle)
        return a->vehicle - b->vehicle;
    if (a->vehicle_index != b->vehicle_index)
        return a->vehicle_index < b->vehicle_index ? -1 : 1;
    return (a > b) - (a < b);
}

/* An answer that was edited may name a vehicle twice; the first route keeps it. */
static bool free_repeated_indices(struct plan *plan)
{
    struct plan_route **sorted = calloc((size_t)plan->route_count + 1, sizeof(struct plan_route *));
    if (!sorted)
        return false;
    for (int r = 0; r < plan->route_count; r++)
        sorted[r] = &plan->routes[r];
    qsort(sorted, (size_t)plan->route_count, sizeof(struct plan_route *), by_vehicle);
    for (int r = plan->route_count - 1; r > 0; r--)
        if (sorted[r]->vehicle == sorted[r - 1]->vehicle &&
            sorted[r]->vehicle_index == sorted[r - 1]->vehicle_index)
            sorted[r]->vehicle_index = ANY_INDEX;
    free(sorted);
    return true;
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
                          const struct problem *problem, route_reader *read, struct faults *faults)
{
    struct value root = {.text = span_trim(text), .faults = faults};
    if (!scan_check(text, faults))
        return;
    struct value in_job = value_member(&root, "solution");
    in_job.text = scan_member(root.text, "solution");
    struct value routes;
    reading->in_answer = true;
    const struct value *solution = in_job.text.begin ? &in_job : &root;
    if (plans_find_member(solution, "routes", &routes) && value_expect_array(&routes))
        plans_read(reading, &routes, problem, read);
    if (!reading->plan)
        return;
    reading->plan->cut_short = ran_out_of_time(solution->text);
    if (!free_repeated_indices(reading->plan)) {
        faults_no_memory(faults);
        plan_free(reading->plan);
        reading->plan = NULL;
    }
}

static struct span span_of_bytes(const char *bytes, size_t size)
{
    return size ? (struct span){bytes, bytes + size} : span_of("");
}

struct plan *plan_from_solution_json(const struct problem *problem, const char *text, size_t size,
                                     struct faults *faults)
{
    struct plan_reading reading = {.strict = true};
    read_solution(&reading, span_of_bytes(text, size), problem, read_route, faults);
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

static void read_answer(struct plan_reading *reading, struct span text,
                        const struct problem *problem, bool with_past, struct faults *faults)
{
    struct buffer storage = {0};
    if (text_decode(text, &text, &storage, faults)) {
        struct span content = span_trim(text);
        if (span_size(content) > 0 && *content.begin == '{')
            read_solution(reading, text, problem, with_past ? read_route_with_past : read_route,
                          faults);
        else if (with_past)
            faults_add(faults, FAULT_INVALID, NULL,
                       "with now, the plan must be an answer in JSON, whose times tell what has "
                       "happened");
        else
            reading->plan = sol_read(problem, text, faults);
    }
    buffer_free(&storage);
}

struct plan *plan_from_answer(const struct problem *problem, const char *body, size_t size,
                              struct faults *faults)
{
    struct plan_reading reading = {.strict = true};
    read_answer(&reading, span_of_bytes(body, size), problem, false, faults);
    return reading.plan;
}

bool request_take_plan(struct request *request, const char *body, size_t size, bool strict,
                       struct faults *faults)
{
    struct problem *problem = request->problem;
    struct plan_reading reading = {.strict = strict};
    read_answer(&reading, span_of_bytes(body, size), problem, problem->has_now, faults);
    if (!plans_adopt(&reading, problem, faults))
        return false;
    /* A vehicle may have left on a day before any time of this request. */
    double earliest = 0;
    for (int r = 0; r < problem->routes->route_count; r++)
        earliest = fmin(earliest, problem->routes->routes[r].departure);
    times_reach_back(problem, earliest);
    return problem_validate_routes(problem, faults);
}
