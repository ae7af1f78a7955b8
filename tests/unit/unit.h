/* Check, with tests that register themselves, so that none can be written and then left out. */
#ifndef QVRP_TESTS_UNIT_H
#define QVRP_TESTS_UNIT_H

#include <check.h>
#include <stdbool.h>

extern bool unit_shares_process;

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

/* Once in a program of many tests that leave no state behind. Under AddressSanitizer they then run
 * in one process. */
#define TESTS_MAY_SHARE_A_PROCESS                                                                  \
    __attribute__((constructor)) static void share_a_process(void)                                 \
    {                                                                                              \
        unit_shares_process = true;                                                                \
    }

#define TEST(name) TEST_LOOP(name, 1)

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

#endif
