/* The `travel` object. Matrices go from the text straight into their arrays of doubles. */
#include <math.h>
#include <stdlib.h>

#include "formats/json/emit.h"
#include "formats/json/field_types.h"
#include "formats/json/travel.h"
#include "formats/readers.h"
#include "formats/vrplib/tsplib.h"

const char *const travel_type_names[] = {
    [TRAVEL_EUCLIDEAN] = "euclidean", [TRAVEL_HAVERSINE] = "haversine", [TRAVEL_MATRIX] = "matrix",
    [TRAVEL_OSRM] = "osrm",           [TRAVEL_TSPLIB] = "tsplib",
};

const char *const rounding_names[] = {
    [ROUNDING_NONE] = "none",
    [ROUNDING_NEAREST] = "nearest",
    [ROUNDING_TRUNCATE1] = "truncate1",
};

static bool read_rounding(const struct value *value, void *target)
{
    int choice = 0;
    bool ok = value_read_choice(value, rounding_names, LENGTH(rounding_names), &choice);
    *(enum rounding *)target = choice;
    return ok;
}

static bool read_formula(const struct value *value, void *target)
{
    int choice = 0;
    bool ok =
        value_read_choice(value, &weight_type_names[WEIGHT_CEIL_2D], TSPLIB_FORMULA_COUNT, &choice);
    *(enum tsplib_formula *)target = choice;
    return ok;
}

/* `cells` may be NULL, to check the row alone. */
static bool read_row(const struct value *row, size_t size, double *cells)
{
    if (!value_expect_array(row))
        return false;
    bool ok = true;
    size_t count = 0;
    for (struct items i = value_items(row); items_next(&i); count++) {
        double cell = INFINITY;
        if (*i.value.text.begin != 'n')
            ok &= value_read_number(&i.value, &cell);
        if (cells && count < size)
            cells[count] = cell;
    }
    if (count != size)
        return value_fault(row,
                           "the matrix must be square: it has %zu rows, but this row has %zu %s",
                           size, count, count == 1 ? "entry" : "entries");
    return ok;
}

static bool read_matrix(const struct value *value, struct travel *travel, double **matrix)
{
    if (!value_expect_array(value))
        return false;
    size_t size = scan_count(value->text);
    if (size == 0)
        return value_fault(value, "the matrix is empty; it needs a row for each depot and stop");
    if (travel->size > 0 && size != (size_t)travel->size)
        return value_fault(value, "%s has %zu rows, but the other matrix has %d", value->key, size,
                           travel->size);
    /* A cell takes two characters or more. With fewer, some row is short: just find it. */
    double *cells = NULL;
    if (size <= span_size(value->text) / 2 / size && !(cells = malloc(size * size * sizeof *cells)))
        return faults_no_memory(value->faults);
    bool ok = true;
    for (struct items i = value_items(value); items_next(&i);)
        ok &= read_row(&i.value, size, cells ? cells + (size_t)i.value.index * size : NULL);
    if (!ok) {
        free(cells);
        return false;
    }
    *matrix = cells;
    travel->size = (int)size;
    return true;
}

static bool read_distances(const struct value *value, void *target)
{
    return read_matrix(value, target, &((struct travel *)target)->distances);
}

static bool read_durations(const struct value *value, void *target)
{
    return read_matrix(value, target, &((struct travel *)target)->durations);
}

static bool read_costs(const struct value *value, void *target)
{
    return read_matrix(value, target, &((struct travel *)target)->costs);
}

static void write_rounding(const struct member *member, const void *source)
{
    emit_string(member->out, member->key, rounding_names[*(const enum rounding *)source]);
}

static void write_formula(const struct member *member, const void *source)
{
    emit_string(member->out, member->key,
                weight_type_names[WEIGHT_CEIL_2D + *(const enum tsplib_formula *)source]);
}

static void write_matrix(const struct member *member, const double *cells)
{
    struct buffer *out = member->out;
    int size = ((const struct travel *)member->entry)->size;
    if (!cells)
        return;
    emit_open(out, member->key, '[');
    for (int row = 0; row < size && !out->failed; row++) {
        emit_open(out, NULL, '[');
        for (int column = 0; column < size; column++)
            emit_number(out, NULL, *cells++);
        emit_close(out, ']');
    }
    emit_close(out, ']');
}

static void write_distances(const struct member *member, const void *travel)
{
    write_matrix(member, ((const struct travel *)travel)->distances);
}

static void write_durations(const struct member *member, const void *travel)
{
    write_matrix(member, ((const struct travel *)travel)->durations);
}

static void write_costs(const struct member *member, const void *travel)
{
    write_matrix(member, ((const struct travel *)travel)->costs);
}

static const struct {
    enum travel_type type;
    struct field field;
} options[] = {
    {TRAVEL_EUCLIDEAN,
     {"rounding", read_rounding, write_rounding, offsetof(struct travel, rounding), false}},
    {TRAVEL_EUCLIDEAN,
     {"speed", value_read_number, field_write_number, offsetof(struct travel, speed), false}},
    {TRAVEL_HAVERSINE,
     {"speed_kmh", value_read_number, field_write_number, offsetof(struct travel, speed), false}},
    {TRAVEL_HAVERSINE,
     {"detour_factor", value_read_number, field_write_number,
      offsetof(struct travel, detour_factor), false}},
    {TRAVEL_MATRIX, {"distances", read_distances, write_distances, 0, false}},
    {TRAVEL_MATRIX, {"durations", read_durations, write_durations, 0, false}},
    {TRAVEL_MATRIX, {"costs", read_costs, write_costs, 0, false}},
    {TRAVEL_OSRM,
     {"profile", value_read_string, field_write_string, offsetof(struct travel, profile), false}},
    {TRAVEL_OSRM,
     {"geometry", value_read_switch, field_write_switch, offsetof(struct travel, geometry), false}},
    {TRAVEL_TSPLIB,
     {"formula", read_formula, write_formula, offsetof(struct travel, formula), true}},
};

/* The type may come after its fields, so they are all kept first: the options, then the type. */
static bool keep_members(const struct value *value, struct value *members)
{
    struct field fields[LENGTH(options) + 2] = {{0}};
    for (int i = 0; i <= LENGTH(options); i++) {
        const char *name = i < LENGTH(options) ? options[i].field.name : "type";
        fields[i] = (struct field){name, value_keep, NULL, (size_t)i * sizeof *members, false};
    }
    return value_read_object(value, fields, members);
}

struct travel travel_default(const struct problem *problem)
{
    if (problem->geographic)
        return (struct travel){
            .type = TRAVEL_HAVERSINE, .speed = DEFAULT_SPEED_KMH, .detour_factor = 1};
    return (struct travel){.type = TRAVEL_EUCLIDEAN, .speed = 1, .detour_factor = 1};
}

bool read_travel(const struct value *value, const struct problem *problem, struct travel *travel)
{
    *travel = travel_default(problem);
    struct value members[LENGTH(options) + 1] = {0};
    bool ok = !value->text.begin || keep_members(value, members);
    const struct value *named = &members[LENGTH(options)];
    int type = (int)travel->type;
    if (named->text.begin &&
        !value_read_choice(named, travel_type_names, LENGTH(travel_type_names), &type))
        return false;

    travel->type = type;
    travel->speed = type == TRAVEL_HAVERSINE ? DEFAULT_SPEED_KMH : 1;
    for (int i = 0; i < LENGTH(options); i++) {
        const struct field *field = &options[i].field;
        if (!members[i].text.begin && field->required && options[i].type == travel->type) {
            struct value absent = value_member(value, field->name);
            ok = value_fault(&absent, "%s is required", field->name);
        }
        if (!members[i].text.begin)
            continue;
        if (options[i].type == travel->type)
            ok &= field->read(&members[i], (char *)travel + field->offset);
        else
            ok = value_fault(&members[i], "%s belongs to \"type\": \"%s\", but the type is %s",
                             field->name, travel_type_names[options[i].type],
                             travel_type_names[type]);
    }
    return ok;
}

void write_travel(struct buffer *out, const char *key, const struct travel *travel)
{
    emit_open(out, key, '{');
    emit_string(out, "type", travel_type_names[travel->type]);
    for (int i = 0; i < LENGTH(options); i++) {
        const struct field *field = &options[i].field;
        struct member member = {.out = out, .key = field->name, .entry = travel};
        if (options[i].type == travel->type)
            field->write(&member, (const char *)travel + field->offset);
    }
    emit_close(out, '}');
}
