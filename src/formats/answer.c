/* The small parts of an answer, as Jansson values for the caller to assemble. */
#include "formats/answer.h"

#include "model/warnings.h"

/* Takes `value` over, and gives it back only if it was built in full. */
static json_t *whole_or_null(json_t *value, bool failed)
{
    if (!failed)
        return value;
    json_decref(value);
    return NULL;
}

static json_t *operators_to_json(unsigned operators)
{
    json_t *array = json_array();
    bool failed = false;
    for (int i = 0; i < OPERATOR_COUNT; i++)
        if (operators & 1U << i)
            failed |= json_array_append_new(array, json_string(operator_names[i])) != 0;
    return whole_or_null(array, failed);
}

json_t *parameters_to_json(const struct parameters *parameters)
{
    json_t *object = json_pack("{ss}", "algorithm", algorithm_names[parameters->algorithm]);
    bool failed = false;
    for (int i = 0; i < PARAMETER_COUNT; i++) {
        if (!parameters->has[i])
            continue;
        double value = parameters->value[i];
        json_t *number =
            parameter_specs[i].whole ? json_integer((json_int_t)value) : json_real(value);
        failed |= json_object_set_new(object, parameter_specs[i].name, number) != 0;
    }
    if (parameters->operators)
        failed |=
            json_object_set_new(object, "operators", operators_to_json(parameters->operators)) != 0;
    return whole_or_null(object, failed);
}

json_t *warnings_to_json(const struct problem *problem)
{
    struct faults warnings = {0};
    json_t *array = json_array();
    bool failed = !warnings_find(problem, &warnings);
    for (int i = 0; i < warnings.count; i++)
        failed |= json_array_append_new(array, json_string(warnings.list[i].detail)) != 0;
    return whole_or_null(array, failed);
}

static int append(const char *bytes, size_t size, void *out)
{
    return buffer_append(out, bytes, size) ? 0 : -1;
}

bool answer_dump(const json_t *value, struct buffer *out)
{
    size_t flags = JSON_COMPACT | JSON_ENCODE_ANY | JSON_REAL_PRECISION(15);
    return json_dump_callback(value, append, out, flags) == 0 && !out->failed;
}
