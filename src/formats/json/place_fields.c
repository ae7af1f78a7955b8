/* The fields of depots, stops and shipments. */
#include <stdlib.h>
#include <string.h>

#include "formats/json/emit.h"
#include "formats/json/entries.h"
#include "formats/readers.h"

#define DEPOT(member) offsetof(struct place, member)
#define STOP(member) offsetof(struct stop, member)

const char *const role_names[] = {[ROLE_PICKUP] = "pickup", [ROLE_DELIVERY] = "delivery"};

const struct field depot_fields[] = {
    {"id", value_read_id, field_write_id, DEPOT(id), true},
    {"location", field_read_location, field_write_location, DEPOT(location), false},
    {"index", field_read_index, field_write_index, DEPOT(row), false},
    {0},
};

static bool add_typed_time(const struct value *member, void *target)
{
    struct typed_times *times = target;
    struct typed_time *entry = &times->list[times->count];
    if (!(entry->type = strdup(member->key)))
        return faults_no_memory(member->faults);
    times->count++;
    return value_read_number(member, &entry->time);
}

static int by_type(const void *a, const void *b)
{
    return strcmp(((const struct typed_time *)a)->type, ((const struct typed_time *)b)->type);
}

static bool read_typed_times(const struct value *value, void *target)
{
    struct typed_times *times = target;
    size_t count = *value->text.begin == '{' ? scan_count(value->text) / 2 : 0;
    if (count > VEHICLES_MAX)
        return value_fault(value, "%s may name at most %d types", value->key, VEHICLES_MAX);
    if (!(times->list = calloc(count + 1, sizeof *times->list)))
        return faults_no_memory(value->faults);
    if (!value_read_members(value, add_typed_time, times))
        return false;
    qsort(times->list, (size_t)times->count, sizeof *times->list, by_type);
    for (int i = 1; i < times->count; i++) {
        struct value member = value_member(value, times->list[i].type);
        if (by_type(&times->list[i - 1], &times->list[i]) == 0)
            return value_fault(&member, "duplicate key \"%.*s\"", SPAN_QUOTED(span_of(member.key)));
    }
    return true;
}

static void write_typed_times(const struct member *member, const void *source)
{
    const struct typed_times *times = source;
    if (times->count == 0)
        return;
    emit_open(member->out, member->key, '{');
    for (int i = 0; i < times->count; i++) {
        emit_key(member->out, times->list[i].type);
        emit_number(member->out, NULL, times->list[i].time);
    }
    emit_close(member->out, '}');
}

static bool read_penalty(const struct value *value, void *target)
{
    struct stop *stop = target;
    stop->optional = true;
    return value_read_number(value, &stop->penalty);
}

static void write_penalty(const struct member *member, const void *source)
{
    const struct stop *stop = source;
    if (stop->optional)
        emit_number(member->out, member->key, stop->penalty);
}

const struct field stop_fields[] = {
    {"id", value_read_id, field_write_id, STOP(place.id), true},
    {"location", field_read_location, field_write_location, STOP(place.location), false},
    {"index", field_read_index, field_write_index, STOP(place.row), false},
    {"demand", field_read_amounts, field_write_amounts, STOP(demand), false},
    {"pickup", field_read_amounts, field_write_nonzero_amounts, STOP(pickup), false},
    {"service", value_read_number, field_write_number, STOP(service), false},
    {"priority", value_read_int, field_write_int, STOP(priority), false},
    {"skills", field_read_skills, field_write_skills, STOP(skills), false},
    {"time_windows", field_read_windows, field_write_windows, 0, false},
    {"metadata", value_read_raw, field_write_raw, STOP(metadata), false},
    {"setup", value_read_number, field_write_number, STOP(setup), false},
    {"service_by_type", read_typed_times, write_typed_times, STOP(service_by_type), false},
    {"setup_by_type", read_typed_times, write_typed_times, STOP(setup_by_type), false},
    {"penalty", read_penalty, write_penalty, 0, false},
    {"release", field_read_time, field_write_time, STOP(release), false},
    {"max_lateness", value_read_number, field_write_number, STOP(max_lateness), false},
    {"cost_per_lateness", value_read_number, field_write_number, STOP(cost_per_lateness), false},
    {"group", field_read_name, field_write_string, STOP(group), false},
    {0},
};

static const struct field end_fields[] = {
    {"location", field_read_location, field_write_location, STOP(place.location), false},
    {"index", field_read_index, field_write_index, STOP(place.row), false},
    {"service", value_read_number, field_write_number, STOP(service), false},
    {"setup", value_read_number, field_write_number, STOP(setup), false},
    {"time_windows", field_read_windows, field_write_windows, 0, false},
    {"max_lateness", value_read_number, field_write_number, STOP(max_lateness), false},
    {"cost_per_lateness", value_read_number, field_write_number, STOP(cost_per_lateness), false},
    {"metadata", value_read_raw, field_write_raw, STOP(metadata), false},
    {0},
};

static bool read_pickup(const struct value *value, void *pickup)
{
    return value_read_object(value, end_fields, pickup);
}

static void write_pickup(const struct member *member, const void *pickup)
{
    field_write_object(member, member->key, end_fields, pickup, member->usual);
}

static bool read_delivery(const struct value *value, void *pickup)
{
    struct stop *stops = ((struct reading *)value->context)->problem->stops;
    return value_read_object(value, end_fields, &stops[((struct stop *)pickup)->partner]);
}

static void write_delivery(const struct member *member, const void *pickup)
{
    field_write_object(member, member->key, end_fields,
                       &member->problem->stops[((const struct stop *)pickup)->partner],
                       member->usual);
}

static bool read_ride_time(const struct value *value, void *target)
{
    struct stop *pickup = target;
    pickup->limits_ride = true;
    return value_read_number(value, &pickup->max_ride_time);
}

static void write_ride_time(const struct member *member, const void *source)
{
    const struct stop *pickup = source;
    if (pickup->limits_ride)
        emit_number(member->out, member->key, pickup->max_ride_time);
}

const struct field shipment_fields[] = {
    {"id", value_read_id, field_write_id, STOP(place.id), true},
    {"amount", field_read_amounts, field_write_amounts, STOP(pickup), false},
    {"pickup", read_pickup, write_pickup, 0, true},
    {"delivery", read_delivery, write_delivery, 0, true},
    {"max_ride_time", read_ride_time, write_ride_time, 0, false},
    {"priority", value_read_int, field_write_int, STOP(priority), false},
    {"penalty", read_penalty, write_penalty, 0, false},
    {"skills", field_read_skills, field_write_skills, STOP(skills), false},
    {"metadata", value_read_raw, field_write_raw, STOP(shipment_metadata), false},
    {0},
};

bool shipment_complete(struct problem *problem, struct stop *pickup)
{
    struct stop *delivery = &problem->stops[pickup->partner];
    const struct id *id = &pickup->place.id;
    memcpy(delivery->demand, pickup->pickup, sizeof delivery->demand);
    delivery->place.id = (struct id){id->text ? strdup(id->text) : NULL, id->is_integer};
    bool ok = !id->text || delivery->place.id.text;
    for (int i = 0; ok && i < pickup->skills.count; i++)
        ok = skills_add(&delivery->skills, pickup->skills.list[i]);
    return ok;
}
