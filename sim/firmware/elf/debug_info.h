/* From an address in a program to its function and source line, by whatever the ELF file holds:
 * DWARF, stabs (which plain -g gives on some builds of avr-gcc), or symbols alone. */
#ifndef VK_DEBUG_INFO_H
#define VK_DEBUG_INFO_H

#include "sim/firmware/elf/call_chain.h"

typedef struct vk_debug_info vk_debug_info;

/* NULL if it is no ELF file. With `lines_only`, code that has no source lines goes unnamed. */
vk_debug_info *vk_debug_info_open(const char *path, bool lines_only);
void vk_debug_info_close(vk_debug_info *info);

/* These take a NULL `info`, which knows nothing. Addresses are given innermost first. */

void vk_debug_info_calls(const vk_debug_info *info, const uint32_t *addresses, unsigned count,
                         vk_call_chain *chain);

/* As vk_call_chain_text. */
vk_string vk_debug_info_text(const vk_debug_info *info, const uint32_t *addresses, unsigned count);

/* The source file of one instruction, or NULL. It is quick, and needs DWARF. */
const char *vk_debug_info_file(const vk_debug_info *info, uint32_t address);

/* The name of the variable at this address, or "". */
vk_short_string vk_debug_info_variable(const vk_debug_info *info, uint32_t address);

/* Of a symbol; 0 if there is none. */
uint32_t vk_debug_info_address(const vk_debug_info *info, const char *label);

#endif
