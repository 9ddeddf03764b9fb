/* Which findings only follow from another. A finding does so if every one of its cases lies near
 * a case of a rule that can cause it. "Near" is counted in frames. */
#ifndef VK_RULES_FOLLOWS_H
#define VK_RULES_FOLLOWS_H

#include "sim/engine/rules/rule.h"

enum { VK_RECENT_FRAMES = 8 };

typedef struct {
    /* The rules that fired from the opening of each frame to that of the next. [0] is the present
     * frame, and [1] the one before it. */
    vk_rule_set recent[VK_RECENT_FRAMES];
    vk_rule_set any_recent;             /* all of them together */
    uint32_t frames[VK_RULES];          /* in how many frames each rule has fired */
    vk_rule_set ruled_out[VK_RULES];    /* for each rule: the causes that one of its cases lacked */
    vk_rule_set explained_by[VK_RULES]; /* for each rule: causes that hold for the whole run */
    vk_rule_set in_whole_frames;        /* fired in a frame that has a whole byte */
} vk_follows;

static inline void vk_follows_note(vk_follows *follows, vk_rule rule) {
    follows->recent[0] |= VK_RULE_BIT(rule);
    follows->any_recent |= VK_RULE_BIT(rule);
}

/* `whole` is true if the frame before has a whole byte. */
void vk_follows_next_frame(vk_follows *follows, bool whole);
void vk_follows_end(vk_follows *follows, bool whole);

/* For a rule that knows its consequences, wherever in the run they are. */
void vk_follows_explain(vk_follows *follows, vk_rule cause, vk_rule_set consequences);

/* After the end: the one of `fired` that `rule` follows from, or VK_RULES. The result itself
 * follows from none. */
vk_rule vk_follows_cause(const vk_follows *follows, vk_rule rule, vk_rule_set fired);

/* Sets of rules, by what makes them fire. */
#define VK_RULES_OF_SPEED (VK_RULE_BIT(VK_RULE_STOP_TIMING + 1) - VK_RULE_BIT(VK_RULE_CLK_WIDTH))
#define VK_RULES_OF_FRAMING                                                                        \
    (VK_RULE_BIT(VK_RULE_PARTIAL_BYTE) | VK_RULE_BIT(VK_RULE_MISSING_START) |                      \
     VK_RULE_BIT(VK_RULE_MISSING_STOP) | VK_RULE_BIT(VK_RULE_MISSING_ACK) |                        \
     VK_RULE_BIT(VK_RULE_CUT_FRAME))
#define VK_RULES_OF_BYTES                                                                          \
    (VK_RULE_BIT(VK_RULE_UNKNOWN_COMMAND) | VK_RULE_BIT(VK_RULE_TEST_MODE) |                       \
     VK_RULE_BIT(VK_RULE_ADDRESS_RANGE) | VK_RULE_BIT(VK_RULE_EXTRA_BYTES) |                       \
     VK_RULE_BIT(VK_RULE_READ_OVERRUN) | VK_RULE_BIT(VK_RULE_RESERVED_BITS) |                      \
     VK_RULE_BIT(VK_RULE_FOREIGN_FRAME) | VK_RULE_BIT(VK_RULE_SCAN_DISABLED) |                     \
     VK_RULE_BIT(VK_RULE_WRITE_IN_READ_MODE) | VK_RULE_BIT(VK_RULE_UNDOCUMENTED_OPCODE) |          \
     VK_RULE_BIT(VK_RULE_CUT_READ))
#define VK_RULES_OF_REPLIES                                                                        \
    (VK_RULE_BIT(VK_RULE_DRIVEN_READ) | VK_RULE_BIT(VK_RULE_ACK_WAIT) |                            \
     VK_RULE_BIT(VK_RULE_BUS_CONTENTION) | VK_RULE_BIT(VK_RULE_NO_REPLY) |                         \
     VK_RULE_BIT(VK_RULE_EARLY_SAMPLE) | VK_RULE_BIT(VK_RULE_READ_WAIT) |                          \
     VK_RULE_BIT(VK_RULE_UNDEFINED_LEVEL))
#define VK_RULES_OF_DISPLAY                                                                        \
    (VK_RULE_BIT(VK_RULE_UNINITIALISED_RAM) | VK_RULE_BIT(VK_RULE_DISPLAY_OFF) |                   \
     VK_RULE_BIT(VK_RULE_MODE_NOT_SET) | VK_RULE_BIT(VK_RULE_HIDDEN_DATA) |                        \
     VK_RULE_BIT(VK_RULE_FLICKER) | VK_RULE_BIT(VK_RULE_UNWIRED_DATA) |                            \
     VK_RULE_BIT(VK_RULE_WRONG_BOARD))

/* What fires once the chip and the host no longer agree on the bits. */
#define VK_RULES_OF_LOST_BITS (VK_RULES_OF_FRAMING | VK_RULES_OF_BYTES | VK_RULES_OF_REPLIES)

#endif
