/* The plan within a solution. Only ids are read: the checker works out the rest again. */
#include <stdlib.h>
#include <string.h>

#include "formats/answer.h"
#include "formats/value.h"

struct entry {
    const char *id;
    int index;
};

/* One of the problem's lists, sorted by id. */
struct directory {
    struct entry *entries;
    size_t count;
};

static int compare_entries(const void *a, const void *b)
{
    return strcmp(((const struct entry *)a)->id, ((const struct entry *)b)->id);
}

static bool list_ids(const struct problem *problem, struct directory *vehicles,
                     struct directory *stops)
{
    vehicles->count = (size_t)problem->vehicle_count;
    stops->count = (size_t)problem->stop_count;
    vehicles->entries = calloc(vehicles->count + 1, sizeof(struct entry));
    stops->entries = calloc(stops->count + 1, sizeof(struct entry));
    if (!vehicles->entries || !stops->entries)
        return false;
    for (int i = 0; i < problem->vehicle_count; i++)
        vehicles->entries[i] = (struct entry){problem->vehicles[i].id.text, i};
    for (int i = 0; i < problem->stop_count; i++)
        stops->entries[i] = (struct entry){problem->stops[i].place.id.text, i};
    qsort(vehicles->entries, vehicles->count, sizeof(struct entry), compare_entries);
    qsort(stops->entries, stops->count, sizeof(struct entry), compare_entries);
    return true;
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

/* The index of the entry whose id stands under `key`; -1 after a fault. */
static int look_up(const struct value *object, const char *key, const struct directory *directory)
{
    struct value member;
    struct id id = {0};
    if (!find_member(object, key, &member) || !value_read_id(&member, &id))
        return -1;
    const struct entry *entry = bsearch(&(struct entry){.id = id.text}, directory->entries,
                                        directory->count, sizeof *entry, compare_entries);
    free(id.text);
    value_accept(&member, entry ? NULL : "is not in the problem");
    return entry ? entry->index : -1;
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

static bool read_route(const struct value *route, const struct directory *vehicles,
                       const struct directory *stops, struct plan *plan)
{
    struct value visits;
    int vehicle = look_up(route, "vehicle", vehicles);
    if (vehicle < 0 || !find_array(route, "stops", &visits))
        return false;
    plan_add_route(plan, vehicle);
    for (struct items i = value_items(&visits); items_next(&i);) {
        int stop = look_up(&i.value, "id", stops);
        if (stop < 0)
            return false;
        plan_add_visit(plan, stop);
    }
    return true;
}

struct plan *plan_from_solution_json(const struct problem *problem, const char *text, size_t size,
                                     struct faults *faults)
{
    struct span all = size ? (struct span){text, text + size} : span_of("");
    struct value root = {.text = span_trim(all), .faults = faults};
    struct value routes;
    if (!scan_check(all, faults) || !find_array(&root, "routes", &routes))
        return NULL;
    struct plan *plan = allocate(&routes);
    if (!plan)
        return NULL;
    struct directory vehicles, stops;
    bool ok = list_ids(problem, &vehicles, &stops);
    if (!ok)
        faults_no_memory(faults);
    for (struct items i = value_items(&routes); ok && items_next(&i);)
        ok = read_route(&i.value, &vehicles, &stops, plan);
    free(vehicles.entries);
    free(stops.entries);
    if (ok)
        return plan;
    plan_free(plan);
    return NULL;
}
