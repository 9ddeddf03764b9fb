#include "bench/lockstep/stimulus.h"

/* The bits that make up a mode. On VK1650 they are 7-segment mode (0x08), sleep (0x04) and display
 * on (0x01). On other chips they are fixed addressing (0x04) and the number of grids (0x03). */
static unsigned mode_bits(const ls_host *host) {
    if (ls_host_uses_opcodes(host))
        return 0x0D;
    return host->pair->part->has_modes ? 0x07 : 0x04;
}

static void enter_mode(ls_host *host, unsigned mode) {
    if (ls_host_uses_opcodes(host)) {
        ls_host_settings(host, (uint8_t)(mode | ls_below(host, 8) << 4));
        return;
    }
    ls_host_frame(host, mode & 0x03, 0);
    ls_host_frame(host, (uint8_t)(0x40 | (mode & 0x04)), 0);
    ls_host_frame(host, (uint8_t)(0xC0 | ls_below(host, 4)), 0);
    ls_host_frame(host, (uint8_t)(0x88 | ls_below(host, 8)), 0);
}

void ls_sweep_commands(ls_host *host) {
    for (unsigned mode = 0; mode <= mode_bits(host); mode++) {
        if (mode & ~mode_bits(host))
            continue;
        for (unsigned command = 0; command < 256 && ls_pair_agrees(host->pair); command++) {
            if (ls_one_in(host, 16))
                ls_host_move_keys(host);
            enter_mode(host, mode);
            /* Two data bytes show where the address pointer is and whether it increments. The wait
             * includes a whole grid slot, which shows the pulse width. */
            ls_host_frame(host, (uint8_t)command, 2);
            ls_host_wait(host, 2 * host->pair->part->pwm.slot_ticks);
        }
    }
}

void ls_sweep_addresses(ls_host *host) {
    if (ls_host_uses_opcodes(host))
        return;
    for (unsigned fixed = 0; fixed <= 0x04; fixed += 0x04) {
        for (unsigned address = 0; address < 16; address++) {
            ls_host_frame(host, (uint8_t)(0x40 | fixed), 0);
            ls_host_frame(host, (uint8_t)(0xC0 | address), 2U * host->pair->part->ram_size + 1);
            /* Data with no address command shows where the last frame left the pointer. */
            ls_host_frame(host, 0x40, 2);
        }
    }
}

static void hold_and_read(ls_host *host, vk_keys keys) {
    ls_pair_set_keys(host->pair, keys);
    for (unsigned scan = 0; scan < 2; scan++) {
        ls_host_wait(host, ls_host_scan_ticks(host));
        ls_host_read_keys(host);
    }
}

void ls_sweep_keys(ls_host *host) {
    for (vk_keys left = vk_part_keys(host->pair->part); left; left &= left - 1) {
        /* Power on for each key, because only the first scan shows the debouncer's reset state. */
        ls_pair_power_on(host->pair, (vk_power_on){.time = host->pair->now.time});
        if (ls_host_uses_opcodes(host))
            ls_host_settings(host, 0x09);
        hold_and_read(host, left & -left);
        hold_and_read(host, 0);
    }
}
