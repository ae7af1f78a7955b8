/* Parameters, from a JSON body and from settings. The model's table gives the numeric ones. */
#include <string.h>

#include "formats/readers.h"
#include "formats/text/names.h"
#include "formats/text/number.h"

static int find_parameter(const char *name)
{
    for (int i = 0; i < PARAMETER_COUNT; i++)
        if (strcmp(name, parameter_specs[i].name) == 0)
            return i;
    return -1;
}

static bool read_numeric(const struct value *value, void *target)
{
    double number;
    return value_read_number(value, &number) &&
           parameters_set(target, find_parameter(value->key), number, value->faults);
}

static bool read_algorithm(const struct value *value, void *target)
{
    int choice = 0;
    bool ok = value_read_choice(value, algorithm_names, ALGORITHM_COUNT, &choice);
    ((struct parameters *)target)->algorithm = choice;
    return ok;
}

static bool read_operators(const struct value *value, void *target)
{
    if (!value_expect_array(value))
        return false;
    bool ok = scan_count(value->text) > 0 || value_fault(value, "name at least one operator");
    for (struct items i = value_items(value); ok && items_next(&i);) {
        int choice = 0;
        ok = value_read_choice(&i.value, operator_names, OPERATOR_COUNT, &choice);
        ((struct parameters *)target)->operators |= 1U << choice;
    }
    return ok;
}

bool read_parameters(const struct value *value, void *target)
{
    struct field fields[PARAMETER_COUNT + 3] = {
        {.name = "algorithm", .read = read_algorithm},
        {.name = "operators", .read = read_operators},
    };
    for (int i = 0; i < PARAMETER_COUNT; i++)
        fields[i + 2] = (struct field){.name = parameter_specs[i].name, .read = read_numeric};
    return value_read_object(value, fields, target);
}

/* One setting on its way into the overrides. */
struct assignment {
    const char *name;
    struct span text;
    struct overrides *overrides;
    struct faults *faults;
};

static bool accept(const struct assignment *a, const char *wrong)
{
    return !wrong || faults_add(a->faults, FAULT_INVALID, NULL, "the setting %s %s; found \"%.*s\"",
                                a->name, wrong, SPAN_QUOTED(a->text));
}

/* The first choice, after a fault. */
static int choose(const struct assignment *a, struct span text, const char *const *names, int count)
{
    struct hint hint = {.given = span_trim(text)};
    int index = hint_find(&hint, names, count);
    if (index >= 0)
        return index;
    faults_add(a->faults, FAULT_INVALID, NULL, "the setting %s cannot be \"%.*s\"; %s", a->name,
               SPAN_QUOTED(hint.given), hint.text);
    return 0;
}

static void set_algorithm(const struct assignment *a)
{
    a->overrides->has_algorithm = true;
    a->overrides->parameters.algorithm = choose(a, a->text, algorithm_names, ALGORITHM_COUNT);
}

static void set_operators(const struct assignment *a)
{
    struct span rest = a->text;
    do {
        int choice = choose(a, span_cut(&rest, ','), operator_names, OPERATOR_COUNT);
        a->overrides->parameters.operators |= 1U << choice;
    } while (rest.begin < rest.end);
}

static void set_rounding(const struct assignment *a)
{
    a->overrides->has_rounding = true;
    a->overrides->rounding = choose(a, a->text, rounding_names, LENGTH(rounding_names));
}

static void set_vehicles(const struct assignment *a)
{
    int *count = &a->overrides->vehicles;
    *count = COUNT_UNLIMITED;
    bool valid = span_is(a->text, "unlimited") || (!number_read_int(a->text, count) && *count > 0);
    a->overrides->has_vehicles = accept(a, valid ? NULL : "must be a count from 1, or unlimited");
}

static void set_capacity(const struct assignment *a)
{
    int64_t amount = 0;
    const char *wrong = number_read_amount(a->text, &amount);
    a->overrides->has_capacity = true;
    if (accept(a, amount < 0 ? "must not be negative" : wrong))
        a->overrides->capacity = amount;
}

static const struct {
    const char *name;
    void (*set)(const struct assignment *assignment);
    const char *json_field; /* where JSON says it instead, if it is for text files alone */
} named_settings[] = {
    {"algorithm", set_algorithm, NULL},
    {"operators", set_operators, NULL},
    {"rounding", set_rounding, "/travel/rounding"},
    {"vehicles", set_vehicles, "/vehicles/0/count"},
    {"capacity", set_capacity, "/vehicles/0/capacity"},
};

static void assign(const struct assignment *a, bool text_file)
{
    int parameter = find_parameter(a->name);
    if (parameter >= 0) {
        double number = 0;
        if (accept(a, number_read(a->text, &number)))
            parameters_set(&a->overrides->parameters, parameter, number, a->faults);
        return;
    }
    struct hint hint = {.given = span_of(a->name)};
    for (int i = 0; i < LENGTH(named_settings); i++) {
        if (strcmp(a->name, named_settings[i].name) != 0) {
            hint_offer(&hint, named_settings[i].name);
            continue;
        }
        if (text_file || !named_settings[i].json_field)
            named_settings[i].set(a);
        else
            faults_add(a->faults, FAULT_INVALID, NULL,
                       "the setting %s is for text files; in JSON, give %s", a->name,
                       named_settings[i].json_field);
        return;
    }
    for (int i = 0; i < PARAMETER_COUNT; i++)
        hint_offer(&hint, parameter_specs[i].name);
    faults_add(a->faults, FAULT_INVALID, NULL, "unknown setting \"%.*s\"; %s",
               SPAN_QUOTED(hint.given), hint.text);
}

void read_settings(const struct read_options *options, bool text_file, struct overrides *overrides,
                   struct faults *faults)
{
    overrides->max_stops = options->max_stops;
    overrides->for_evaluation = options->for_evaluation;
    for (int i = 0; i < options->setting_count && faults->count < FAULTS_MAX; i++) {
        const struct setting *setting = &options->settings[i];
        struct span text = span_of(setting->value ? setting->value : "");
        bool repeated = false;
        for (int j = 0; j < i; j++)
            repeated |= strcmp(setting->name, options->settings[j].name) == 0;
        /* Settings have not been decoded, and what a fault quotes must be UTF-8. */
        if (!text_is_utf8(span_of(setting->name)) || !text_is_utf8(text))
            faults_add(faults, FAULT_INVALID, NULL, "a setting is not valid UTF-8");
        else if (repeated)
            faults_add(faults, FAULT_INVALID, NULL, "the setting %s is given twice", setting->name);
        else
            assign(&(struct assignment){setting->name, text, overrides, faults}, text_file);
    }
}
