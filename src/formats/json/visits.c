#include "formats/json/visits.h"

#include <stdlib.h>

#include "formats/json/emit.h"
#include "formats/json/entries.h"
#include "formats/readers.h"
#include "model/visit.h"

enum {
    TYPE_PICKUP,
    TYPE_DELIVERY,
    TYPE_RELOAD,
    TYPE_NONE
};
static const char *const type_names[] = {"pickup", "delivery", "reload"};

bool lookup_init(struct lookup *lookup, const struct problem *problem)
{
    *lookup = (struct lookup){.problem = problem};
    return directory_init(&lookup->depots, &problem->depots->id, sizeof *problem->depots,
                          problem->depot_count) &&
           directory_init(&lookup->vehicles, &problem->vehicles->id, sizeof *problem->vehicles,
                          problem->vehicle_count) &&
           directory_init(&lookup->stops, &problem->stops->place.id, sizeof *problem->stops,
                          problem->stop_count);
}

void lookup_free(struct lookup *lookup)
{
    directory_free(&lookup->depots);
    directory_free(&lookup->vehicles);
    directory_free(&lookup->stops);
}

static enum found miss(const struct value *value, bool required, const char *wrong)
{
    return value_accept(value, required ? wrong : NULL) ? NOT_FOUND : FOUND_FAULT;
}

enum found lookup_id(const struct directory *directory, const struct value *id, bool required,
                     int *index)
{
    struct id name = {0};
    if (!value_read_id(id, &name))
        return FOUND_FAULT;
    *index = directory_find(directory, name.text);
    free(name.text);
    return *index >= 0 ? FOUND : miss(id, required, "is not in the problem");
}

enum found lookup_visit(const struct lookup *lookup, const struct value *id,
                        const struct value *type, bool required, int *visit)
{
    int kind = TYPE_NONE;
    if (type->text.begin && !value_read_choice(type, type_names, LENGTH(type_names), &kind))
        return FOUND_FAULT;
    int index = 0;
    enum found found =
        lookup_id(kind == TYPE_RELOAD ? &lookup->depots : &lookup->stops, id, required, &index);
    if (found != FOUND)
        return found;
    if (kind == TYPE_RELOAD) {
        *visit = visit_of_reload(index);
        return FOUND;
    }
    const struct stop *stop = &lookup->problem->stops[index];
    required |= !lookup->is_for_answer;
    if (stop->role == ROLE_STOP && kind != TYPE_NONE)
        return miss(type, required, "is for a shipment's end, but this id is a stop's");
    if (stop->role != ROLE_STOP && kind == TYPE_NONE)
        return miss(id, required,
                    "is a shipment, and needs {\"id\": ..., \"type\": \"pickup\"} or \"delivery\"");
    bool is_other_end = (stop->role == ROLE_DELIVERY) != (kind == TYPE_DELIVERY);
    *visit = is_other_end ? stop->partner : index;
    return FOUND;
}

const char *visit_type_name(const struct problem *problem, int visit)
{
    return visit_is_reload(visit) ? type_names[TYPE_RELOAD]
                                  : role_names[problem->stops[visit].role];
}

void emit_visit_name(struct buffer *out, const struct problem *problem, int visit)
{
    emit_id(out, "id", &visit_place(problem, visit)->id);
    emit_string(out, "type", visit_type_name(problem, visit));
}

void emit_visit_entry(struct buffer *out, const struct problem *problem, int visit)
{
    if (!visit_type_name(problem, visit)) {
        emit_id(out, NULL, &problem->stops[visit].place.id);
        return;
    }
    emit_open(out, NULL, '{');
    emit_visit_name(out, problem, visit);
    emit_close(out, '}');
}
