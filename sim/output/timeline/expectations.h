/* The verdict on the settings "expect" and "expect-text". */
#ifndef VK_EXPECTATIONS_H
#define VK_EXPECTATIONS_H

#include "sim/output/report.h"

/* The watches have finished. The first expectation that is not met becomes its module's
 * difference, unless there is one already; others become remarks. */
bool vk_judge_expectations(vk_report *report, const vk_watches *watches, const vk_setup *settings,
                           vk_error *error);

#endif
