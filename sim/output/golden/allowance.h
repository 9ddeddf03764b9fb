/* How far the length of a picture may differ from the golden's, at the level `timed`. */
#ifndef VK_ALLOWANCE_H
#define VK_ALLOWANCE_H

#include "sim/engine/core/test_setup.h"

/* A stretch of a run. */
typedef struct {
    vk_time length;
    vk_time writing; /* of that, how long the host spent on sending display data */
} vk_stretch;

/* How much of a difference in length a slower or faster bus can explain, for this many pictures. */
vk_time vk_bus_allowance(vk_stretch expected, vk_stretch actual, uint64_t pictures);

/* How far a picture may move because the keys are polled at another period. 0 is no polling. */
vk_time vk_polling_allowance(vk_time expected_period, vk_time actual_period);

/* `unsure` is how far the two ends of the stretch may have moved for those two reasons. */
vk_time vk_allowance(vk_tolerance tolerance, vk_time expected_length, vk_time unsure);

#endif
