#include "bench/lockstep/host.h"

/* Knuth's MMIX linear congruential generator. Only the high 32 bits are used. */
unsigned ls_below(ls_host *host, unsigned count) {
    host->random = host->random * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (unsigned)((host->random >> 32) * count >> 32);
}

unsigned ls_host_cycle_ticks(const ls_host *host) {
    return vk_mux_cycle_ticks(host->pair->part, &ls_pair_model(host->pair)->regs);
}

unsigned ls_host_scan_ticks(const ls_host *host) {
    return ls_host_cycle_ticks(host) * host->pair->part->cycles_per_scan;
}

void ls_host_wait(ls_host *host, unsigned ticks) {
    ls_pair_run_to(host->pair, host->pair->now.time + ticks * host->pair->period);
}

/* Usually picks a key that the part has. KS1 and KS2 are picked more often, because together they
 * make VK1650's two-key codes. */
static vk_keys any_key(ls_host *host) {
    const vk_part *part = host->pair->part;
    unsigned strobes = !part->ks_count || ls_one_in(host, 8) ? 16 : part->ks_count;
    unsigned line = ls_below(host, VK_KEY_LINES);
    return vk_key(line, ls_below(host, ls_one_in(host, 4) ? 2 : strobes));
}

static vk_keys moved_keys(ls_host *host, vk_keys keys) {
    switch (ls_below(host, 10)) {
    case 0:
    case 1:
        return 0;
    case 2:
    case 3:
        return any_key(host);
    case 4: /* release one key */
        return keys & (keys - 1);
    case 5: /* press KS1 and KS2 of one line */
        return keys | (vk_keys)3 * vk_key(ls_below(host, VK_KEY_LINES), 0);
    case 6:
        keys = 0;
        for (unsigned count = 2 + ls_below(host, 12); count; count--)
            keys |= any_key(host);
        return keys;
    default:
        return keys ^ any_key(host);
    }
}

void ls_host_move_keys(ls_host *host) {
    ls_pair_set_keys(host->pair, moved_keys(host, host->pair->now.keys));
}

/* Some edges fall exactly on an oscillator tick, or 1 ps before or after it. The two models are
 * most likely to disagree there. */
static vk_time next_edge_time(ls_host *host) {
    const ls_pair *pair = host->pair;
    if (ls_one_in(host, 16))
        return pair->next_tick - 1 + ls_below(host, 3);
    return pair->now.time + host->pace * ls_below(host, 1024) / 1024;
}

void ls_host_set_pin(ls_host *host, ls_pin pin, bool level) {
    if (host->pair->now.host[pin] == level)
        return;
    if (host->distracted && ls_one_in(host, 128)) {
        ls_host_move_keys(host);
        ls_host_wait(host, ls_below(host, ls_one_in(host, 8) ? 2 * ls_host_scan_ticks(host) : 300));
    }
    ls_pair_run_to(host->pair, next_edge_time(host));
    ls_pair_set_pin(host->pair, pin, level);
}

/* Sets the data line while CLK is low, and then raises CLK. The chip may be holding the data line
 * low. That hides a start or a stop until the chip's next bit. */
static void raise_clock_over(ls_host *host, bool data) {
    ls_host_set_pin(host, LS_CLK, false);
    ls_host_set_pin(host, LS_DATA, data);
    ls_host_set_pin(host, LS_CLK, true);
}

void ls_host_start(ls_host *host) {
    const bool *pins = host->pair->now.host;
    if (host->pair->part->bus.has_strobe) {
        ls_host_set_pin(host, LS_STB, false);
        return;
    }
    if (!pins[LS_CLK] || !pins[LS_DATA])
        raise_clock_over(host, true);
    ls_host_set_pin(host, LS_DATA, false);
}

void ls_host_bit(ls_host *host, bool bit) {
    raise_clock_over(host, bit);
}

void ls_host_byte(ls_host *host, uint8_t byte) {
    const vk_bus_format *bus = &host->pair->part->bus;
    for (unsigned i = 0; i < 8; i++)
        ls_host_bit(host, byte >> (bus->high_bit_first ? 7 - i : i) & 1);
    /* Several drivers hold the line low through the ACK. */
    if (bus->has_ack)
        ls_host_bit(host, !ls_one_in(host, 4));
}

void ls_host_stop(ls_host *host) {
    if (host->pair->part->bus.has_strobe) {
        ls_host_set_pin(host, LS_CLK, !host->idles_low);
        ls_host_set_pin(host, LS_STB, true);
        return;
    }
    raise_clock_over(host, false);
    ls_host_set_pin(host, LS_DATA, true);
    ls_host_set_pin(host, LS_CLK, !host->idles_low);
}

void ls_host_frame(ls_host *host, uint8_t command, unsigned count) {
    ls_host_start(host);
    ls_host_byte(host, command);
    while (count--)
        ls_host_byte(host, ls_any_byte(host));
    ls_host_stop(host);
}

void ls_host_settings(ls_host *host, uint8_t settings) {
    ls_host_start(host);
    ls_host_byte(host, 0x48);
    ls_host_byte(host, settings);
    ls_host_stop(host);
}

void ls_host_read_keys(ls_host *host) {
    ls_host_start(host);
    ls_host_byte(host, ls_host_uses_opcodes(host) ? 0x4F : 0x42);
    for (unsigned i = host->pair->part->bus.has_strobe ? 5 : 1; i; i--)
        ls_host_byte(host, 0xFF);
    ls_host_stop(host);
}
