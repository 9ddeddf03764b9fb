#include "models/keyscan.h"

enum { WAKE_STROBES = 0x000F };

void vk_keyscan_sample(vk_keyscan *scan, uint16_t strobe) {
    vk_keys column = vk_keys_on_strobes(strobe);
    scan->sampled = (scan->sampled & ~column) | (scan->held & column);
}

uint8_t vk_keyscan_code(const vk_part *part, unsigned line, unsigned ks) {
    if (part->keys == VK_KEYS_CODED)
        return (uint8_t)(VK1650_KEY_DOWN + 4 + 8 * ks + line);
    return (uint8_t)(TM1637_NO_KEY - 8 * line - ks);
}

/* The key that was reported keeps its place while it is down. Of new ones, VK1650 takes the
 * lowest code and TM1637 the highest. */
static uint8_t choose_code(const vk_keyscan *scan, const vk_part *part) {
    bool lowest = part->keys == VK_KEYS_CODED;
    uint8_t best = 0;
    for (unsigned line = 0; line < VK_KEY_LINES; line++) {
        for (unsigned ks = 0; ks < part->ks_count; ks++) {
            if (!(scan->latched & vk_key(line, ks)))
                continue;
            uint8_t code = vk_keyscan_code(part, line, ks);
            if (code == scan->code)
                return code;
            if (!best || (code < best) == lowest)
                best = code;
        }
    }
    return best;
}

static uint8_t choose_vk1650_code(const vk_keyscan *scan, const vk_part *part) {
    for (unsigned line = 0; line < VK_KEY_LINES; line++) {
        if ((vk_keys_on_line(scan->latched, line) & 3) == 3)
            return (uint8_t)(VK1650_TWO_KEY_CODE + line);
    }
    return choose_code(scan, part);
}

static vk_keys vk1650_sees(const vk_keyscan *scan, const vk_regs *regs) {
    if (!regs->on)
        return 0;
    return regs->asleep ? scan->held & vk_keys_on_strobes(WAKE_STROBES) : scan->held;
}

/* A sample counts when it equals the one before it. */
static void debounce(vk_keyscan *scan, const vk_part *part, vk_regs *regs) {
    vk_keys seen = vk1650_sees(scan, regs);
    bool steady = regs->on && seen == scan->sampled;
    scan->sampled = seen;
    if (!steady)
        return;
    scan->latched = seen;
    if (!seen) {
        scan->code &= (uint8_t)~VK1650_KEY_DOWN;
        return;
    }
    uint8_t code = choose_vk1650_code(scan, part);
    scan->flag |= code != scan->code;
    scan->code = code;
    regs->asleep = false;
}

void vk_keyscan_latch(vk_keyscan *scan, const vk_part *part, vk_regs *regs) {
    if (part->keys == VK_KEYS_CODED) {
        debounce(scan, part, regs);
        return;
    }
    scan->latched = scan->sampled;
    if (part->keys == VK_KEYS_ONE_HOT)
        scan->code = scan->latched ? choose_code(scan, part) : TM1637_NO_KEY;
}

bool vk_keyscan_settled(const vk_keyscan *scan, const vk_part *part, const vk_regs *regs) {
    if (part->keys != VK_KEYS_CODED)
        return scan->sampled == scan->held && scan->latched == scan->held;
    vk_keys seen = vk1650_sees(scan, regs);
    bool will_wake = regs->asleep && seen;
    return scan->sampled == seen && (!regs->on || (scan->latched == seen && !will_wake));
}

uint64_t vk_keyscan_bitmap(const vk_part *part, vk_keys keys) {
    uint64_t bytes = 0;
    for (; keys; keys &= keys - 1) {
        unsigned index = (unsigned)__builtin_ctzll(keys);
        unsigned ks = index % 16;
        bytes |=
            (uint64_t)1 << (ks / 2 * 8 + ks % 2 * part->even_ks_shift + part->key_bit[index / 16]);
    }
    return bytes;
}
