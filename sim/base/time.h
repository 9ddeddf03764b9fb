/* Simulated time is a 64-bit count of picoseconds. */
#ifndef VK_TIME_H
#define VK_TIME_H

#include <stdint.h>

typedef int64_t vk_time; /* the same type as in models/chip.h, which includes nothing from here */

#define VK_NS INT64_C(1000)
#define VK_US (1000 * VK_NS)
#define VK_MS (1000 * VK_US)
#define VK_SECOND (1000 * VK_MS)

/* About 34 days. The difference between a real time and VK_LONG_AGO or VK_NEVER still fits. */
#define VK_TIME_LIMIT (3000000 * VK_SECOND)
#define VK_LONG_AGO (-2 * VK_TIME_LIMIT)
#define VK_NEVER (2 * VK_TIME_LIMIT)

#endif
