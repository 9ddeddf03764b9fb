#include "sim/output/golden/allowance.h"

#include <math.h>

/* A loop that polls every 10 or 20 ms shows each picture up to that much late. */
#define USUAL_JITTER (20 * VK_MS)

/* Enough for 16 digits with 2 ms between them. */
#define SLOWEST_WRITING (32 * VK_MS)

/* A host that polls less often than this misses short presses, so its reads serve something else.
 */
#define SLOWEST_POLLING (120 * VK_MS)

/* Key polls and other work in a loop of delays stretch it by a few per cent. */
static const double usual_share = 0.04;

vk_time vk_bus_allowance(vk_stretch expected, vk_stretch actual, uint64_t pictures) {
    /* A host that writes all the time writes for longer in a longer run. That explains nothing. */
    double scale = expected.length > 0 ? (double)actual.length / (double)expected.length : 1;
    double extra = fabs((double)actual.writing - scale * (double)expected.writing);
    return (vk_time)fmin(extra, fmin((double)pictures * SLOWEST_WRITING, VK_TIME_LIMIT));
}

/* A loop that polls the keys mostly updates the display too, so a picture waits for the next poll.
 */
vk_time vk_polling_allowance(vk_time expected_period, vk_time actual_period) {
    vk_time slower = VK_MAX(expected_period, actual_period);
    vk_time faster = VK_MIN(expected_period, actual_period);
    bool other_rate = faster > 0 && slower - faster > faster / 4;
    return other_rate && slower <= SLOWEST_POLLING ? slower : 0;
}

vk_time vk_allowance(vk_tolerance tolerance, vk_time expected_length, vk_time unsure) {
    if (tolerance.kind == VK_TOLERANCE_TIME)
        return tolerance.time;
    double share = tolerance.kind == VK_TOLERANCE_SHARE ? tolerance.share : usual_share;
    vk_time jitter = (vk_time)(USUAL_JITTER * fmin(1, share / usual_share));
    return VK_MAX((vk_time)(share * (double)expected_length), jitter + unsure);
}
