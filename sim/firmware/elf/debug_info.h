/* From an address in a program to its function and source line, by whatever the ELF file holds:
 * DWARF, stabs (which plain -g gives on some builds of avr-gcc), or symbols alone. */
#ifndef VK_DEBUG_INFO_H
#define VK_DEBUG_INFO_H

#include "sim/base/text.h"

typedef struct vk_debug_info vk_debug_info;

/* NULL if it is no ELF file. With `lines_only`, code that has no source lines goes unnamed. */
vk_debug_info *vk_debug_info_open(const char *path, bool lines_only);
void vk_debug_info_close(vk_debug_info *info);

/* "pulse (driver.c:12), called from show (driver.c:40), main (main.c:9)"; innermost first. */
vk_string vk_debug_info_text(const vk_debug_info *info, const uint32_t *addresses, unsigned count);

#endif
