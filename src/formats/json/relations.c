/* `relations` and `objective`: what a request asks of the plan as a whole. */
#include <stdlib.h>

#include "formats/json/emit.h"
#include "formats/json/entries.h"
#include "formats/json/visits.h"
#include "formats/readers.h"

static const char *const relation_names[] = {
    [RELATION_SAME_ROUTE] = "same_route",
    [RELATION_IN_ORDER] = "in_order",
    [RELATION_DIFFERENT_ROUTES] = "different_routes",
};

struct relation_outline {
    struct value type, stops;
};

static const struct field relation_fields[] = {
    {"type", value_keep, NULL, offsetof(struct relation_outline, type), true},
    {"stops", value_keep_array, NULL, offsetof(struct relation_outline, stops), true},
    {0},
};

static const struct field name_fields[] = {
    {"id", value_keep, NULL, 0 * sizeof(struct value), true},
    {"type", value_keep, NULL, 1 * sizeof(struct value), false},
    {0},
};

/* Without a type, a shipment's id means its pickup. */
static bool read_related(const struct lookup *lookup, const struct value *entry, int *stop)
{
    struct value name[2] = {*entry};
    if (*entry->text.begin == '{' && !value_read_object(entry, name_fields, name))
        return false;
    if (name[1].text.begin)
        return lookup_visit(lookup, &name[0], &name[1], true, stop) == FOUND &&
               value_accept(&name[1], visit_is_reload(*stop) ? "must be pickup or delivery" : NULL);
    if (lookup_id(&lookup->stops, &name[0], true, stop) != FOUND)
        return false;
    if (lookup->problem->stops[*stop].role == ROLE_DELIVERY)
        *stop = lookup->problem->stops[*stop].partner;
    return true;
}

static bool read_relation(const struct lookup *lookup, const struct value *value,
                          struct relation *relation)
{
    struct relation_outline outline = {0};
    int type = 0;
    if (!value_read_object(value, relation_fields, &outline) ||
        !value_read_choice(&outline.type, relation_names, LENGTH(relation_names), &type))
        return false;
    int count = value_count(&outline.stops, INT32_MAX);
    if (count < 0)
        return false;
    int *stops = calloc((size_t)count + 1, sizeof *stops);
    bool ok = stops || faults_no_memory(value->faults);
    for (struct items i = value_items(&outline.stops); stops && ok && items_next(&i);)
        ok = read_related(lookup, &i.value, &stops[i.value.index]);
    if (ok)
        *relation = (struct relation){type, count, stops};
    else
        free(stops);
    return ok;
}

/* Those after the first that cannot be read are left out, so that faults keep their pointers. */
bool read_relations(const struct value *list, struct problem *problem)
{
    int count = value_count(list, INT32_MAX);
    if (count <= 0)
        return count == 0;
    if (!(problem->relations = calloc((size_t)count, sizeof *problem->relations)))
        return faults_no_memory(list->faults);
    struct lookup lookup;
    bool ok = lookup_init(&lookup, problem) || faults_no_memory(list->faults);
    for (struct items i = value_items(list); ok && items_next(&i);) {
        ok = read_relation(&lookup, &i.value, &problem->relations[i.value.index]);
        problem->relation_count += ok;
    }
    lookup_free(&lookup);
    return ok;
}

void write_relations(struct buffer *out, const struct problem *problem)
{
    if (problem->relation_count == 0)
        return;
    emit_open(out, "relations", '[');
    for (int r = 0; r < problem->relation_count; r++) {
        const struct relation *relation = &problem->relations[r];
        emit_open(out, NULL, '{');
        emit_string(out, "type", relation_names[relation->type]);
        emit_open(out, "stops", '[');
        for (int i = 0; i < relation->count; i++)
            emit_visit_entry(out, problem, relation->stops[i]);
        emit_close(out, ']');
        emit_close(out, '}');
    }
    emit_close(out, ']');
}

static bool read_change(const struct value *value, void *target)
{
    struct objective *objective = target;
    objective->has_change = true;
    return value_read_number(value, &objective->change);
}

static void write_change(const struct member *member, const void *source)
{
    const struct objective *objective = source;
    if (objective->has_change)
        emit_number(member->out, member->key, objective->change);
}

const struct field objective_fields[] = {
    {"longest_route", value_read_number, field_write_number,
     offsetof(struct objective, longest_route), false},
    {"change", read_change, write_change, 0, false},
    {"insert_only", value_read_switch, field_write_switch, offsetof(struct objective, insert_only),
     false},
    {0},
};
