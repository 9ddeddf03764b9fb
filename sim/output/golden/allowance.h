/* How far the lengths of pictures may differ from the golden's, at the level `timed`. */
#ifndef VK_ALLOWANCE_H
#define VK_ALLOWANCE_H

#include "sim/engine/core/test_setup.h"

/* A stretch of a run. */
typedef struct {
    vk_time length;
    vk_time busy; /* of that, how long the host spent on display data and key reads */
} vk_stretch;

/* How much of a difference in one picture's length the traffic on the bus can explain. */
vk_time vk_bus_allowance(vk_stretch expected, vk_stretch actual);

/* For one picture. `unsure` is how far its ends may have moved for reasons of the bus or the loop.
 */
vk_time vk_allowance(vk_tolerance tolerance, vk_time expected_length, vk_time unsure);

/* Short pictures can each be within their allowance while together they run slow or fast.
 * This is the run of pictures, up to the latest, that is furthest off in one direction. */
typedef struct {
    int direction; /* 1 for slow, -1 for fast; the rest begins zeroed */
    uint64_t pictures;
    vk_time expected, actual; /* their lengths together */
    vk_time allowed;          /* by the percentage and the bus */
} vk_drift;

/* Adds a picture. Returns the run's whole allowance if it is now past that, and otherwise -1. */
vk_time vk_drift_add(vk_drift *drift, vk_tolerance tolerance, vk_stretch expected,
                     vk_stretch actual, vk_time unsure);

#endif
