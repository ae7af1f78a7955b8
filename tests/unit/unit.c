#include "unit.h"

#include <errno.h>
#include <stdlib.h>

/* Generous: it only ends a hang, even under a sanitizer on a busy machine. */
#define TIMEOUT_SECONDS 120

static Suite *suite;
bool unit_shares_process;

/* Each test is a case of its own, so that CK_RUN_CASE=name runs it alone. */
void unit_register(const TTest *test, int repeats)
{
    if (!suite)
        suite = suite_create(program_invocation_short_name);
    TCase *tcase = tcase_create(test->name);
    tcase_set_timeout(tcase, TIMEOUT_SECONDS);
    tcase_add_loop_test(tcase, test, 0, repeats);
    suite_add_tcase(suite, tcase);
}

int main(void)
{
    SRunner *runner = srunner_create(suite);
#ifdef __SANITIZE_ADDRESS__
    /* Each process ends with a search for leaks, which takes longer than most tests. */
    if (unit_shares_process && !getenv("CK_FORK"))
        srunner_set_fork_status(runner, CK_NOFORK);
#endif
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
