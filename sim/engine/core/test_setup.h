/* The values of the settings that make a run a test: how long it lasts, and what it must show. */
#ifndef VK_TEST_SETUP_H
#define VK_TEST_SETUP_H

#include "sim/base/array.h"
#include "sim/engine/board/font.h"

enum { VK_MAX_EXPECTATIONS = 1000 };

/* What is compared with a golden. Each level has its own section in a snapshot. */
typedef enum {
    VK_COMPARE_DISPLAY,
    VK_COMPARE_TIMED,
    VK_COMPARE_FRAMES,
    VK_COMPARE_EDGES,
    VK_COMPARE_LEVELS
} vk_compare_level;

typedef struct {
    enum { VK_NO_TOLERANCE, VK_TOLERANCE_TIME, VK_TOLERANCE_SHARE } kind;
    vk_time time;
    double share; /* 0.04 for 4 % */
} vk_tolerance;

/* The digits read `text` at some moment from `from` to `to`, both included. */
typedef struct {
    vk_digits_text text;
    vk_time from, to; /* VK_LONG_AGO and VK_NEVER for an open end */
    unsigned module;  /* from 0 */
} vk_expectation;

typedef struct {
    vk_compare_level level;
    vk_tolerance tolerance;
    VK_ARRAY(vk_expectation) expectations;

    /* For a program; 0 where the user gives none. */
    vk_time length, call_time;
    double hertz;

    /* Of the settings in sim/engine/world_settings.h. */
    vk_time last_input; /* when the last driven pin changes, or the last serial text ends */
    size_t drive_count, device_count, serial_bytes;
} vk_test_setup;

#endif
