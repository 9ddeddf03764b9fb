#include "tests/support/suite.h"

#ifndef SECONDS_PER_TEST
#define SECONDS_PER_TEST 120
#endif

static TCase *tests;

void add_test(const TTest *test, int rounds) {
    if (!tests)
        tests = tcase_create("all");
    tcase_add_loop_test(tests, test, 0, rounds);
}

int main(int argc, char **argv) {
    (void)argc;
    Suite *suite = suite_create(argv[0]);
    tcase_set_timeout(tests, SECONDS_PER_TEST);
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed != 0;
}
