/* Check, with tests that register themselves, so that none can be written and then left out. */
#ifndef QVRP_TESTS_UNIT_H
#define QVRP_TESTS_UNIT_H

#include <check.h>

void unit_register(const TTest *test, int repeats);

/* A test that runs `repeats` times, with `_i` counting from 0. */
#define TEST_LOOP(name, repeats)                                                                   \
    static void name(int _i);                                                                      \
    __attribute__((constructor)) static void register_##name(void)                                 \
    {                                                                                              \
        static const TTest test = {#name, name, __FILE__, __LINE__};                               \
        unit_register(&test, repeats);                                                             \
    }                                                                                              \
    static void name(int _i __attribute__((unused)))

#define TEST(name) TEST_LOOP(name, 1)

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

#endif
