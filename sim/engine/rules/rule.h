/* The table of rules: the one source of findings' names, `vksim explain` and docs/rules.md. */
#ifndef VK_RULE_H
#define VK_RULE_H

#include "models/part.h"

typedef enum { VK_ERROR, VK_WARNING, VK_NOTE, VK_SEVERITIES } vk_severity;

typedef enum {
    VK_RULE_STUCK_LINE,
    VK_RULE_SWAPPED_LINES,
    VK_RULE_INVERTED_LINE,
    VK_RULE_SPI_MODE,
    VK_RULE_GLITCH,
    VK_RULE_CLK_WIDTH, /* from here to STOP_TIMING: the limits of speed, which must stay together */
    VK_RULE_CLK_RATE,
    VK_RULE_DATA_SETUP,
    VK_RULE_DATA_HOLD,
    VK_RULE_STB_WIDTH,
    VK_RULE_CLK_TO_STB,
    VK_RULE_READ_WAIT,
    VK_RULE_START_TIMING,
    VK_RULE_STOP_TIMING,
    VK_RULE_POWER_ON_WAIT,
    VK_RULE_SLOW_EDGE,
    VK_RULE_EARLY_SAMPLE,
    VK_RULE_PARTIAL_BYTE,
    VK_RULE_UNKNOWN_COMMAND,
    VK_RULE_TEST_MODE,
    VK_RULE_DRIVEN_READ,
    VK_RULE_ACK_WAIT,
    VK_RULE_NO_PULL_UP,
    VK_RULE_SUPPLY_RANGE,
    VK_RULE_LOGIC_LEVEL,
    VK_RULE_CUT_READ,
    VK_RULE_INTERLEAVED,
    VK_RULE_RELEASE_RACE,
    VK_RULE_BUS_CONTENTION,
    VK_RULE_UNDEFINED_LEVEL,
    VK_RULE_MISSING_START,
    VK_RULE_MISSING_STOP,
    VK_RULE_MISSING_ACK,
    VK_RULE_ADDRESS_RANGE,
    VK_RULE_EXTRA_BYTES,
    VK_RULE_READ_OVERRUN,
    VK_RULE_RESERVED_BITS,
    VK_RULE_FOREIGN_FRAME,
    VK_RULE_UNINITIALISED_RAM,
    VK_RULE_DISPLAY_OFF,
    VK_RULE_MODE_NOT_SET,
    VK_RULE_HIDDEN_DATA,
    VK_RULE_SCAN_DISABLED,
    VK_RULE_FLICKER,
    VK_RULE_GHOSTING,
    VK_RULE_KEY_COMBINATION,
    VK_RULE_NO_REPLY,
    VK_RULE_WRITE_IN_READ_MODE,
    VK_RULE_UNDOCUMENTED_OPCODE,
    VK_RULE_UNWIRED_DATA,
    VK_RULE_WRONG_BOARD,
    VK_RULE_OTHER_MODULE,
    VK_RULE_MISSING_PART,
    VK_RULE_FIRMWARE_STOPPED,
    VK_RULE_CUT_FRAME,
    VK_RULE_GAP,
    VK_RULES
} vk_rule;

/* A set of rules, with one bit for each. */
typedef uint64_t vk_rule_set;
#define VK_RULE_BIT(rule) ((vk_rule_set)1 << (rule))
_Static_assert(VK_RULES <= 64, "a vk_rule_set has no room for more rules");

typedef struct {
    const char *name;
    vk_severity severity; /* the usual one */
    vk_topic topic;       /* VK_TOPICS where no datasheet speaks of it */
    const char *fires;
    const char *why;
    const char *fix;
} vk_rule_info;

extern const vk_rule_info vk_rules[VK_RULES];

/* VK_RULES if there is none. */
vk_rule vk_rule_find(const char *name);

const char *vk_severity_name(vk_severity severity);

#endif
