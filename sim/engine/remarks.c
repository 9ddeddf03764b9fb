#include "sim/engine/remarks.h"

#include <stdarg.h>
#include <string.h>

void vk_remark(vk_remarks *remarks, const char *format, ...) {
    if (remarks->count == VK_MAX_REMARKS)
        return;
    vk_string *remark = &remarks->at[remarks->count];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(remark->text, sizeof remark->text, format, arguments);
    va_end(arguments);
    vk_make_printable(remark->text);
    for (const vk_string *earlier = remarks->at; earlier < remark; earlier++) {
        if (strcmp(earlier->text, remark->text) == 0)
            return;
    }
    remarks->count++;
}
