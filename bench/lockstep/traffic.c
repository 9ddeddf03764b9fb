#include "bench/lockstep/stimulus.h"

/* Favours display on (bit 0 set) and awake (bit 2 clear). Otherwise the GRID pins and the key scan
 * would often be idle. */
static uint8_t likely_settings(ls_host *host) {
    unsigned settings = ls_any_byte(host);
    settings |= ls_one_in(host, 4) ? 0 : 0x01;
    settings &= ls_one_in(host, 2) ? 0xFF : 0xFB;
    return (uint8_t)settings;
}

static uint8_t likely_command(ls_host *host) {
    static const uint8_t opcodes[] = {0x48, 0x49, 0x68, 0x68};
    unsigned byte = ls_any_byte(host);
    if (ls_one_in(host, 4))
        return (uint8_t)byte;
    if (ls_host_uses_opcodes(host))
        return (uint8_t)(opcodes[byte >> 6] | (byte & 0x06));
    return (uint8_t)(byte & 0xCF);
}

static void write_ram(ls_host *host) {
    if (ls_host_uses_opcodes(host)) {
        ls_host_frame(host, (uint8_t)(0x68 + 2 * ls_below(host, 4)), 1);
        return;
    }
    unsigned size = host->pair->part->ram_size;
    unsigned address = ls_below(host, size);
    if (ls_one_in(host, 2))
        ls_host_frame(host, ls_one_in(host, 3) ? 0x44 : 0x40, 0);
    ls_host_frame(host, (uint8_t)(0xC0 + address), 1 + ls_below(host, size - address));
}

static void control_display(ls_host *host) {
    if (ls_host_uses_opcodes(host))
        ls_host_settings(host, likely_settings(host));
    else
        ls_host_frame(host, (uint8_t)((ls_one_in(host, 8) ? 0x80 : 0x88) | ls_below(host, 8)), 0);
}

static void change_mode(ls_host *host) {
    ls_host_frame(host, (uint8_t)ls_below(host, 4), 0);
    if (!ls_one_in(host, 4))
        control_display(host);
}

/* The frame may be long enough to wrap a 5-bit address pointer, or to read past a 64-bit reply. */
static void overrun(ls_host *host) {
    uint8_t command = likely_command(host);
    ls_host_frame(host, command, ls_below(host, ls_one_in(host, 4) ? 40 : 12));
}

/* Cuts a frame at a random bit. It ends with a stop, with a new start, or with an immediate change
 * of the data line. Or it is left open. */
static void cut_frame(ls_host *host) {
    ls_host_start(host);
    if (!ls_one_in(host, 4))
        ls_host_byte(host, likely_command(host));
    for (unsigned bits = ls_below(host, 20); bits; bits--)
        ls_host_bit(host, ls_one_in(host, 2));
    switch (ls_below(host, 4)) {
    case 0:
        ls_host_stop(host);
        break;
    case 1:
        ls_host_start(host);
        break;
    case 2:
        ls_host_set_pin(host, LS_DATA, !host->pair->now.host[LS_DATA]);
        ls_host_set_pin(host, LS_STB, true);
        break;
    default:
        break;
    }
}

/* Sends bytes without a start. They are outside any frame, or they continue a frame left open. */
static void stray_bytes(ls_host *host) {
    for (unsigned count = 1 + ls_below(host, 3); count; count--)
        ls_host_byte(host, likely_command(host));
}

static void noise(ls_host *host) {
    static const ls_pin pins[] = {LS_STB, LS_DATA, LS_DATA, LS_DATA};
    unsigned calm = 4U << ls_below(host, 4);
    for (unsigned edges = ls_below(host, 100); edges; edges--) {
        unsigned choice = ls_below(host, 4 + calm);
        ls_pin pin = choice < 4 ? pins[choice] : LS_CLK;
        ls_host_set_pin(host, pin, !host->pair->now.host[pin]);
    }
}

static void idle(ls_host *host) {
    ls_host_wait(host, ls_below(host, ls_host_cycle_ticks(host)));
    if (ls_one_in(host, 4))
        ls_pair_adopt_copy(host->pair);
}

/* Waits until after the keys have settled, when the model only needs to count ticks. */
static void idle_long(ls_host *host) {
    ls_host_move_keys(host);
    ls_host_wait(host, ls_below(host, ls_one_in(host, 16) ? 300000 : 6 * ls_host_scan_ticks(host)));
}

/* Reads the keys several times after a change. This finds a scan that is too early or too late. */
static void poll_keys(ls_host *host) {
    ls_host_move_keys(host);
    for (unsigned polls = 1 + ls_below(host, 4); polls; polls--) {
        ls_host_wait(host, ls_below(host, ls_host_scan_ticks(host) * 3 / 2));
        if (!ls_one_in(host, 4))
            ls_host_read_keys(host);
    }
}

/* Changes keys on the ticks around the model's next event. This finds a key sample that is one tick
 * early or late. */
static void race_the_scan(ls_host *host) {
    ls_pair *pair = host->pair;
    for (unsigned events = ls_below(host, 48); events; events--) {
        ls_pair_run_to(pair, pair->promise - ls_below(host, 3) * pair->period);
        ls_host_move_keys(host);
        ls_host_wait(host, 2);
        if (pair->part->keys == VK_KEYS_CODED)
            break;
    }
    ls_host_wait(host, ls_host_cycle_ticks(host));
    ls_host_read_keys(host);
}

static void change_habits(ls_host *host) {
    host->pace = 10 * VK_NS << ls_below(host, 11);
    host->idles_low = ls_one_in(host, 2);
    host->distracted = ls_one_in(host, 4);
}

/* The steps after power-on expose the reset state, before other traffic overwrites it. */
static void cycle_power(ls_host *host) {
    vk_power_on power = {.time = host->pair->now.time, .seed = ls_below(host, UINT32_MAX)};
    if (ls_one_in(host, 2))
        power.osc_hz = 200000 + ls_below(host, 800000);
    ls_pair_power_on(host->pair, power);
    if (ls_one_in(host, 2))
        stray_bytes(host);
    if (ls_one_in(host, 2))
        poll_keys(host);
    if (ls_one_in(host, 2))
        ls_host_frame(host, 0x8F, 2);
}

static const struct {
    void (*act)(ls_host *host);
    unsigned weight;
} actions[] = {
    {write_ram, 12},    {control_display, 12},  {change_mode, 4}, {ls_host_read_keys, 6},
    {overrun, 8},       {cut_frame, 20},        {stray_bytes, 6}, {noise, 8},
    {idle, 8},          {idle_long, 1},         {poll_keys, 6},   {race_the_scan, 2},
    {change_habits, 4}, {ls_host_move_keys, 2}, {cycle_power, 1},
};

void ls_random_traffic(ls_host *host, uint64_t ticks) {
    unsigned total = 0;
    for (size_t i = 0; i < sizeof actions / sizeof actions[0]; i++)
        total += actions[i].weight;
    while (ls_pair_agrees(host->pair) && host->pair->tally.ticks < ticks) {
        size_t i = 0;
        for (unsigned choice = ls_below(host, total); choice >= actions[i].weight; i++)
            choice -= actions[i].weight;
        actions[i].act(host);
    }
}
