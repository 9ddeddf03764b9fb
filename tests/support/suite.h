/* Each file in tests/unit is one Check suite, whose tests add themselves. */
#ifndef SUITE_H
#define SUITE_H

#include <check.h>

void add_test(const TTest *test, int rounds);

/* The body runs `rounds` times, with `round` from 0. */
#define LOOP_TEST(name, rounds)                                                                    \
    static void name##_body(int round);                                                            \
    START_TEST(name)                                                                               \
    { name##_body(_i); }                                                                           \
    END_TEST                                                                                       \
    __attribute__((constructor)) static void name##_add(void) {                                    \
        add_test(name, (int)(rounds));                                                             \
    }                                                                                              \
    static void name##_body(__attribute__((unused)) int round)

#define TEST(name) LOOP_TEST(name, 1)

#define assert_contains(text, part)                                                                \
    ck_assert_msg(strstr(text, part), "\"%s\" lacks \"%s\"", text, part)

#endif
