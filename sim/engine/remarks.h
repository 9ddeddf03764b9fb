/* Lines for a report that say what was chosen, assumed or skipped. */
#ifndef VK_REMARKS_H
#define VK_REMARKS_H

#include "sim/base/text.h"

enum { VK_MAX_REMARKS = 16 };

typedef struct {
    unsigned count;
    vk_string at[VK_MAX_REMARKS];
} vk_remarks;

/* A remark that is there already is not repeated. */
void vk_remark(vk_remarks *remarks, const char *format, ...) VK_PRINTF(2, 3);

#endif
