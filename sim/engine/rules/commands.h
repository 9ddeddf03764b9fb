/* Rules about what the bytes ask of the chip. */
#ifndef VK_RULES_COMMANDS_H
#define VK_RULES_COMMANDS_H

#include "sim/engine/rules/start_up.h"

typedef struct {
    bool read_mode;    /* the last data command was a key read */
    bool mode_unknown; /* a gap in the recording may have held a data command */
    vk_place zero;     /* of the frame's command, if that is 0x00 and may stay alone; or frame 0 */

    /* For a chip with opcodes, which may share its bus. */
    uint64_t own_frames;
    uint8_t settings; /* the last operand of 0x48 itself */
    uint8_t reversed; /* a foreign opcode that makes sense in the other bit order, or 0 */
    uint8_t opcodes_as_addresses; /* one bit per opcode that was sent as an I2C address */
    uint8_t addresses_as_opcodes; /* and the other way round */
} vk_command_rules;

/* Whether the byte that has just come is more than its command takes. */
bool vk_byte_is_extra(const vk_sim *sim);

void vk_commands_byte(vk_command_rules *rules, const vk_sim *sim, vk_findings *findings,
                      uint8_t byte);
void vk_commands_frame_closes(vk_command_rules *rules, vk_start_up_rules *start_up,
                              const vk_sim *sim, vk_findings *findings);
void vk_commands_gap(vk_command_rules *rules);
void vk_commands_run_ends(vk_command_rules *rules, const vk_sim *sim, vk_findings *findings);

#endif
