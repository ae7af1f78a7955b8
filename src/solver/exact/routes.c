#include "solver/exact/routes.h"

#include <stdlib.h>
#include <string.h>

#include "solver/rules/reloads.h"

#define WORK_PER_ROUTE 500
#define WORK_PER_CALL 20

struct lister {
    struct route_list *list;
    const struct instance *instance;
    struct budget *budget;
    const struct fleet *fleet;
    struct route route;
    struct visit path[ENUMERATION_MAX_STOPS + 2]; /* measuring may change the route's own */
};

double route_list_work(const struct instance *instance)
{
    double work = 0;
    for (const struct fleet *fleet = instance->fleets;
         fleet < instance->fleets + instance->fleet_count; fleet++) {
        double orders = fleet->count > 0;
        for (int length = fleet->locked; length < instance->stop_count; length++)
            work += orders *=
                (instance->stop_count - length) * (length > 0 ? 1 + reloads_depot_count(fleet) : 1);
    }
    for (int stop = 0; stop < instance->stop_count; stop++)
        work /= instance_is_delivery(instance, stop) ? 2 : 1;
    return work;
}

static bool beats(const struct route_list *list, double cost, double duration,
                  const struct listed_route *other)
{
    return cost <= other->cost && (list->room == 1 || duration <= other->duration);
}

static void keep(struct route_list *list, const struct route *route, stop_set set)
{
    struct alternatives *known = route_list_at(list, route->fleet, set);
    struct listed_route new = {route->cost, route->duration, route->length, {{.node = 0}}};
    int count = 0;
    for (int i = 0; i < known->count; i++)
        if (beats(list, known->routes[i].cost, known->routes[i].duration, &new))
            return;
    for (int i = 0; i < known->count; i++)
        if (!beats(list, new.cost, new.duration, &known->routes[i]))
            known->routes[count++] = known->routes[i];
    known->count = count;
    list->overflowed |= count == list->room;
    if (count == list->room)
        return;
    memcpy(new.visits, route->visits, (size_t)(route->length + 2) * sizeof *new.visits);
    known->routes[known->count++] = new;
}

/* Whether no stop that must come after it is in the set, and none that must come before is missing.
 */
static bool may_follow(const struct instance *instance, stop_set set, int stop)
{
    if (instance_is_delivery(instance, stop) && !(set & set_of(instance_partner(instance, stop))))
        return false;
    for (int i = 0; instance->detailed && i < instance->details[stop].relation_count; i++) {
        const struct relation *relation = instance_relation(instance, stop, i);
        for (int member = relation->count - 1; relation->type == RELATION_IN_ORDER &&
                                               instance->node_of[relation->stops[member]] != stop;
             member--) {
            int later = instance->node_of[relation->stops[member]];
            if (later != NONE && set & set_of(later))
                return false;
        }
    }
    return true;
}

// NOLINTNEXTLINE(misc-no-recursion): no deeper than ENUMERATION_MAX_STOPS
static void extend(struct lister *lister, stop_set set, int length, int reloads)
{
    const struct instance *instance = lister->instance;
    if (length >= lister->fleet->locked && length > 0) {
        memcpy(lister->route.visits, lister->path, sizeof lister->path);
        lister->route.length = length;
        route_measure(instance, &lister->route);
        int calls = lister->route.gap_table->itinerary.timetable.work;
        if (!budget_spend(lister->budget, WORK_PER_ROUTE + WORK_PER_CALL * calls))
            return;
        if (route_is_feasible(&lister->route))
            keep(lister->list, &lister->route, set);
    }
    bool is_locked = length < lister->fleet->locked;
    int depots = length == 0 || is_locked || reloads == reloads_allowed(lister->fleet)
                     ? 0
                     : reloads_depot_count(lister->fleet);
    for (int stop = 0; stop < instance->stop_count; stop++) {
        if (set & set_of(stop) || access_bars(instance, stop, lister->route.fleet) ||
            (is_locked && instance->terms[stop].locked_position != length + 1) ||
            !may_follow(instance, set, stop))
            continue;
        for (int depot = -1; depot < depots && !lister->budget->spent; depot++) {
            lister->path[length + 1] = route_visit(instance, stop);
            if (depot >= 0)
                lister->path[length + 1].reload = reloads_depot(instance, lister->fleet, depot);
            extend(lister, set | set_of(stop), length + 1, reloads + (depot >= 0));
        }
    }
}

bool route_list_fill(struct route_list *list, const struct instance *instance,
                     struct budget *budget)
{
    size_t sets = (size_t)instance->fleet_count << instance->stop_count;
    int room = instance->longest_route_cost > 0 ? MAX_ALTERNATIVES : 1;
    *list = (struct route_list){
        .instance = instance,
        .sets = calloc(sets, sizeof *list->sets),
        .routes = calloc(sets * (size_t)room, sizeof *list->routes),
        .room = room,
    };
    struct visit visits[ENUMERATION_MAX_STOPS + 2];
    struct gap_table gap_table;
    struct lister lister = {list, instance, budget,
                            .route = {.visits = visits, .gap_table = &gap_table}};
    bool done = gap_table_init(&gap_table, instance) && list->sets && list->routes;
    for (size_t set = 0; done && set < sets; set++)
        list->sets[set].routes = &list->routes[set * (size_t)room];
    for (int fleet = 0; done && fleet < instance->fleet_count; fleet++) {
        lister.fleet = &instance->fleets[lister.route.fleet = fleet];
        if (lister.fleet->count > 0)
            extend(&lister, 0, 0, 0);
    }
    gap_table_free(&gap_table);
    return done;
}

void route_list_free(struct route_list *list)
{
    free(list->sets);
    free(list->routes);
}
