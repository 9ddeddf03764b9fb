#include "sim/engine/rules/follows.h"

#include "sim/base/error.h"

#include <string.h>

#define BIT(name) VK_RULE_BIT(VK_RULE_##name)

/* A cause may be found this many frames after its first consequence. */
enum { LATEST_CAUSE = 2 };

typedef struct {
    vk_rule cause;
    unsigned before, after; /* how many frames a consequence may be ahead of it, and behind it */
    vk_rule_set near;       /* consequences within those frames */
    vk_rule_set lasting;    /* consequences that stay in RAM or in a setting */
} cause_row;

/* A line that is late also shortens the times around it. */
#define SLOW_LINE (VK_RULES_OF_LOST_BITS | VK_RULES_OF_SPEED)
#define STRAY_DATA (BIT(HIDDEN_DATA) | BIT(UNWIRED_DATA) | BIT(WRONG_BOARD))

/* A rule's causes must come before its own row, so that no two rules can follow from each other. */
static const cause_row causes[] = {
    {VK_RULE_NO_PULL_UP, 1, 1, SLOW_LINE, VK_RULES_OF_DISPLAY},
    {VK_RULE_SLOW_EDGE, 1, 1, SLOW_LINE, VK_RULES_OF_DISPLAY},
    {VK_RULE_INTERLEAVED, LATEST_CAUSE, 0, VK_RULES_OF_LOST_BITS, STRAY_DATA},
    /* The host reads up to five bytes, each in a frame of its own. */
    {VK_RULE_CUT_READ, 0, 5, VK_RULES_OF_LOST_BITS & ~BIT(CUT_READ), 0},
    {VK_RULE_RELEASE_RACE, 0, 1, BIT(MISSING_STOP) | BIT(PARTIAL_BYTE) | BIT(EXTRA_BYTES), 0},
    {VK_RULE_MISSING_ACK, 0, 0, BIT(PARTIAL_BYTE) | BIT(EXTRA_BYTES) | BIT(BUS_CONTENTION), 0},
    {VK_RULE_MISSING_STOP, 0, 0, BIT(EXTRA_BYTES) | BIT(ADDRESS_RANGE), 0},
    {VK_RULE_UNKNOWN_COMMAND, 0, 0, BIT(EXTRA_BYTES) | BIT(TEST_MODE) | BIT(RESERVED_BITS), 0},
    {VK_RULE_DRIVEN_READ, 0, 0, BIT(BUS_CONTENTION), 0},
    {VK_RULE_WRONG_BOARD, 0, 0, 0, BIT(UNWIRED_DATA)},
};

/* Judges the frame for which every cause has now had its time. */
static void judge_frame(vk_follows *follows) {
    vk_rule_set fired = follows->recent[LATEST_CAUSE];
    for (const cause_row *row = causes; fired && row < causes + VK_COUNT(causes); row++) {
        vk_rule_set near = 0;
        for (unsigned age = LATEST_CAUSE - row->before; age <= LATEST_CAUSE + row->after; age++)
            near |= follows->recent[age];
        if (near & VK_RULE_BIT(row->cause))
            continue;
        for (vk_rule_set rest = fired & row->near; rest; rest &= rest - 1)
            follows->ruled_out[__builtin_ctzll(rest)] |= VK_RULE_BIT(row->cause);
    }
}

void vk_follows_next_frame(vk_follows *follows, bool whole) {
    vk_rule_set *recent = follows->recent;
    if (!follows->any_recent)
        return;
    for (vk_rule_set rest = recent[0]; rest; rest &= rest - 1)
        follows->frames[__builtin_ctzll(rest)]++;
    if (whole)
        follows->in_whole_frames |= recent[0];
    judge_frame(follows);
    memmove(recent + 1, recent, (VK_RECENT_FRAMES - 1) * sizeof *recent);
    recent[0] = follows->any_recent = 0;
    for (unsigned age = 1; age < VK_RECENT_FRAMES; age++)
        follows->any_recent |= recent[age];
}

void vk_follows_end(vk_follows *follows, bool whole) {
    for (unsigned i = 0; i <= LATEST_CAUSE; i++)
        vk_follows_next_frame(follows, whole);
}

void vk_follows_explain(vk_follows *follows, vk_rule cause, vk_rule_set consequences) {
    for (vk_rule_set rest = consequences & ~VK_RULE_BIT(cause); rest; rest &= rest - 1)
        follows->explained_by[__builtin_ctzll(rest)] |= VK_RULE_BIT(cause);
}

static vk_rule direct_cause(const vk_follows *follows, vk_rule rule, vk_rule_set fired) {
    vk_rule_set known = follows->explained_by[rule] & fired;
    if (known)
        return (vk_rule)__builtin_ctzll(known);
    for (const cause_row *row = causes; row < causes + VK_COUNT(causes); row++) {
        bool always_near = !(follows->ruled_out[rule] & VK_RULE_BIT(row->cause));
        vk_rule_set consequences = row->lasting | (always_near ? row->near : 0);
        if (fired & VK_RULE_BIT(row->cause) && consequences & VK_RULE_BIT(rule))
            return row->cause;
    }
    return VK_RULES;
}

vk_rule vk_follows_cause(const vk_follows *follows, vk_rule rule, vk_rule_set fired) {
    vk_rule cause = direct_cause(follows, rule, fired);
    for (vk_rule next = cause; next != VK_RULES; next = direct_cause(follows, cause, fired)) {
        cause = next;
        fired &= ~VK_RULE_BIT(cause);
    }
    return cause;
}
