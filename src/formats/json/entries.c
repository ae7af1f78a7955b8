/* Each kind of entry has a table that drives both its reading and its writing, so a new field is a
 * new row. */
#include "formats/json/entries.h"

#define DEPOT(member) offsetof(struct place, member)
#define VEHICLE(member) offsetof(struct vehicle, member)
#define STOP(member) offsetof(struct stop, member)

const struct field depot_fields[] = {
    {"id", value_read_id, field_write_id, DEPOT(id), true},
    {"location", field_read_location, field_write_location, DEPOT(location), false},
    {"index", field_read_index, field_write_index, DEPOT(row), false},
    {0},
};

const struct field vehicle_fields[] = {
    {"id", value_read_id, field_write_id, VEHICLE(id), true},
    {"count", field_read_count, field_write_count, VEHICLE(count), false},
    {"capacity", field_read_amounts, field_write_amounts, VEHICLE(capacity), false},
    {"start", field_read_depot_id, field_write_start, VEHICLE(start), false},
    {"end", field_read_depot_id, field_write_end, VEHICLE(end), false},
    {"shift", field_read_window, field_write_window, VEHICLE(shift), false},
    {"skills", field_read_skills, field_write_skills, VEHICLE(skills), false},
    {"max_duration", value_read_number, field_write_number, VEHICLE(max_duration), false},
    {"max_distance", value_read_number, field_write_number, VEHICLE(max_distance), false},
    {"max_stops", value_read_int, field_write_int, VEHICLE(max_stops), false},
    {"fixed_cost", value_read_number, field_write_number, VEHICLE(fixed_cost), false},
    {"cost_per_distance", value_read_number, field_write_number, VEHICLE(cost_per_distance), false},
    {"cost_per_duration", value_read_number, field_write_number, VEHICLE(cost_per_duration), false},
    {"metadata", value_read_raw, field_write_raw, VEHICLE(metadata), false},
    {0},
};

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
    {0},
};
