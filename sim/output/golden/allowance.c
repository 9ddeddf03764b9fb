#include "sim/output/golden/allowance.h"

#include <math.h>

/* A timer's tick or an interrupt makes any picture up to this much late. */
#define USUAL_JITTER (20 * VK_MS)

/* Enough for 16 digits with 2 ms between them. */
#define SLOWEST_WRITING (32 * VK_MS)

/* Other work in a loop of delays stretches it by a few per cent. */
static const double usual_share = 0.04;

static double share_of(vk_tolerance tolerance) {
    return tolerance.kind == VK_TOLERANCE_SHARE ? tolerance.share : usual_share;
}

vk_time vk_bus_allowance(vk_stretch expected, vk_stretch actual) {
    /* A host that writes all the time writes for longer in a longer run. That explains nothing. */
    double scale = expected.length > 0 ? (double)actual.length / (double)expected.length : 1;
    return (vk_time)fmin(fabs((double)actual.busy - scale * (double)expected.busy),
                         SLOWEST_WRITING);
}

vk_time vk_allowance(vk_tolerance tolerance, vk_time expected_length, vk_time unsure) {
    if (tolerance.kind == VK_TOLERANCE_TIME)
        return tolerance.time;
    double share = share_of(tolerance);
    vk_time jitter = (vk_time)(USUAL_JITTER * fmin(1, share / usual_share));
    return VK_MAX((vk_time)(share * (double)expected_length), jitter + unsure);
}

/* A cumulative sum, which begins again whenever it is back within the allowance. */
vk_time vk_drift_add(vk_drift *drift, vk_tolerance tolerance, vk_stretch expected,
                     vk_stretch actual, vk_time unsure) {
    drift->pictures++;
    drift->expected += expected.length;
    drift->actual += actual.length;
    drift->allowed += (vk_time)(share_of(tolerance) * (double)expected.length) +
                      vk_bus_allowance(expected, actual);
    vk_time excess = drift->direction * (drift->actual - drift->expected) - drift->allowed;
    vk_time jitter = vk_allowance(tolerance, 0, unsure);
    if (excess <= 0 || tolerance.kind == VK_TOLERANCE_TIME) {
        *drift = (vk_drift){.direction = drift->direction};
        return -1;
    }
    return excess > jitter ? drift->allowed + jitter : -1;
}
