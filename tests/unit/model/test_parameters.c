#include <math.h>

#include "model/parameters.h"
#include "unit.h"

TESTS_MAY_SHARE_A_PROCESS

static const struct {
    const char *name;
    double value;
    bool allowed;
} values[] = {
    {"seed", 0, true},         {"seed", 0x1p53 - 1, true}, {"seed", 0x1p53, false},
    {"seed", 1.5, false},      {"seed", -1, false},        {"threads", 1, true},
    {"threads", 0, false},     {"replicas", 0, false},     {"replicas", 1024, true},
    {"replicas", 1025, false}, {"time_limit", 0, false},   {"time_limit", 0.001, true},
    {"temperature", 0, false}, {"gamma", 0, false},        {"gamma_step", 0, true},
    {"target_cost", 0, true},  {"target_cost", -1, false}, {"max_steps", 0, false},
};

TEST_LOOP(a_parameter_keeps_to_its_bounds, COUNT_OF(values))
{
    struct parameters parameters = {0};
    struct faults faults = {0};
    enum parameter which = parameter_named(values[_i].name);
    ck_assert_int_eq(parameters_set(&parameters, which, values[_i].value, &faults),
                     values[_i].allowed);
    ck_assert_int_eq(parameters.has[which], values[_i].allowed);
    ck_assert_int_eq(faults.count, !values[_i].allowed);
}

TEST_LOOP(no_parameter_takes_nan_or_infinity, PARAMETER_COUNT)
{
    struct parameters parameters = {0};
    struct faults faults = {0};
    ck_assert(!parameters_set(&parameters, _i, NAN, &faults));
    ck_assert(!parameters_set(&parameters, _i, INFINITY, &faults));
}

TEST(a_refusal_gives_the_bounds)
{
    struct parameters parameters = {0};
    struct faults faults = {0};
    parameters_set(&parameters, PARAMETER_SEED, -1, &faults);
    ck_assert_str_eq(faults.list[0].pointer, "/parameters/seed");
    ck_assert_str_eq(faults.list[0].detail,
                     "seed must be a whole number from 0 to 9007199254740991");
}
