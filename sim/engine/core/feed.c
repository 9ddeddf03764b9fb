/* The fast path. Nearly every clock is in the middle of a byte, and no observer cares about it.
 * Such clocks are taken whole, and everything else goes to vk_sim_step.
 *
 * tests/unit/feed.c shows that both paths leave the same state. The lock step compares this one
 * with the RTL. */
#include "sim/engine/core/edges.h"

enum {
    DIO_SHIFT = VK_PIN_BITS * VK_DIO,
    CLK = VK_PIN_HIGH << VK_PIN_BITS * VK_CLK,
    DIO = VK_PIN_HIGH << DIO_SHIFT,
    RARE_STATES = (CLK | DIO) * (VK_PIN_WEAK | VK_PIN_UNKNOWN),
    SAMPLES_PER_CLOCK = 4 /* at most */
};

static bool inside_a_byte(const vk_sim *sim) {
    const vk_bus *bus = &sim->chip.bus;
    return bus->open && bus->clk && sim->frame.clocks && bus->bits < VK_BYTE_BITS &&
           (bus->replying || !bus->pull) && !(sim->pins & RARE_STATES) &&
           sim->released_at == VK_NEVER;
}

/* A frame's end looks like the inside of a byte, so this saves asking the observers there. */
static bool begins_a_clock(const vk_sample *at) {
    return !(at[0].pins & at[1].pins & CLK);
}

static bool observers_may_skip(const vk_sim *sim, vk_skip_limits *limits) {
    for (const vk_observer *each = sim->observers; each; each = each->next) {
        if (each->may_skip && !each->may_skip(each->context, sim, limits))
            return false;
    }
    return true;
}

/* The bits of a sample that must not change. */
static vk_pins steady_bits(const vk_sim *sim, const vk_skip_limits *limits, bool replying) {
    vk_pins moving = replying && sim->host_trace ? CLK : CLK | DIO;
    /* The first release of DIO would turn a wire trace into a host trace. */
    bool trace_known = sim->host_trace || sim->setup->trace != VK_TRACE_AUTO;
    if (trace_known && !limits->shows_release)
        moving *= VK_PIN_FLOATING;
    return ~moving;
}

/* Whether the data line moves is as random as the data, so a branch would often be mispredicted.
 * This chooses with a mask instead. */
static inline vk_time if_data_moves(vk_pins changes, vk_time then, vk_time otherwise) {
    vk_time mask = -(vk_time)(changes >> DIO_SHIFT & 1);
    return otherwise ^ ((then ^ otherwise) & mask);
}

/* One clock of a key read. Returns true if it completes the byte. */
static inline bool take_reply_clock(vk_sim *sim, bool host_data) {
    sim->pulled_before_fall = sim->chip.bus.pull;
    vk_chip_clk_fall(&sim->chip);
    vk_chip_data(&sim->chip, host_data);
    vk_sim_take_key_bit(sim);
    return vk_bus_clk_rise(&sim->chip.bus);
}

static void end_clocks(vk_sim *sim, vk_sample last_rise, unsigned clocks, bool byte_complete) {
    sim->frame.clocks += clocks;
    sim->now = sim->clk_rose = last_rise.time;
    sim->pins = last_rise.pins;
    sim->levels = last_rise.pins & VK_ALL_HIGH;
    sim->pulled_before_change = sim->chip.bus.pull;
    if (!byte_complete)
        return;
    vk_sim_take_byte(sim);
    if (sim->chip.regs.asleep)
        vk_sim_reschedule(sim);
}

/* Takes clocks up to the end of the byte, and returns the first sample that it has not taken.
 * A clock has two to four samples:
 *
 *           last   (early)  fall   (low)   rise
 *   CLK    __/---------------\______________/--
 *   DIO    ===========X=======X======X=========     DIO may move at any of these three
 *
 * It is inlined twice, so that each copy is compiled for one value of `replying`. */
static inline __attribute__((always_inline)) const vk_sample *
take_clocks(vk_sim *sim, const vk_skip_limits *limits, const vk_sample *at, const vk_sample *end,
            const bool replying) {
    const bool three_wire = sim->chip.part->bus.has_strobe;
    const vk_pins steady = steady_bits(sim, limits, replying);
    const vk_pins pattern = sim->pins & steady;
    const unsigned clocks_left = VK_BYTE_BITS - sim->chip.bus.bits;
    const vk_sample *last = &(vk_sample){sim->clk_rose, sim->pins};
    const vk_time alarm = sim->alarm;
    vk_time last_data_move = sim->data_moved;
    vk_time last_fall = sim->clk_fell;
    unsigned clocks = 0;
    unsigned written = 0; /* the host's bits, the latest in bit 7 */
    bool byte_complete = false;
    for (; clocks < clocks_left && end - at >= SAMPLES_PER_CLOCK; clocks++) {
        const vk_sample *fall = at;
        vk_time data_moved = last_data_move;
        vk_pins before = last->pins;
        if (at->pins & CLK) {
            const vk_sample *early = fall++;
            /* On two wires, a move of DIO while CLK is high is a start or a stop. */
            if (!three_wire || (early->pins & steady) != pattern || fall->pins & CLK ||
                early->time - last->time < limits->data_hold)
                break;
            data_moved = if_data_moves(early->pins ^ before, early->time, data_moved);
            before = early->pins;
        }
        const vk_sample *low = fall + !(fall[1].pins & CLK); /* `fall` again, if there is none */
        const vk_sample *rise = low + 1;
        vk_time held_until = if_data_moves(low->pins ^ fall->pins, low->time, VK_NEVER);
        held_until = if_data_moves(fall->pins ^ before, fall->time, held_until);
        data_moved = if_data_moves(fall->pins ^ before, fall->time, data_moved);
        data_moved = if_data_moves(low->pins ^ fall->pins, low->time, data_moved);

        vk_pins changes = (fall->pins ^ pattern) | (low->pins ^ pattern) | (rise->pins ^ pattern);
        bool clk_rises_alone = ((rise->pins ^ low->pins) & (CLK | DIO)) == CLK;
        if (changes & steady || !clk_rises_alone || rise->time >= alarm)
            break;
        if (fall->time - last->time < limits->clk_high ||
            rise->time - last->time < limits->clk_period ||
            rise->time - fall->time < limits->clk_low ||
            held_until - last->time < limits->data_hold ||
            rise->time - data_moved < limits->data_setup)
            break;

        unsigned level = rise->pins >> DIO_SHIFT & 1;
        if (replying)
            byte_complete = take_reply_clock(sim, level);
        else
            written = written >> 1 | level << 7;
        last_fall = fall->time;
        last_data_move = data_moved;
        last = rise;
        at = rise + 1;
    }
    if (!clocks)
        return at;
    if (!replying) {
        sim->pulled_before_fall = false;
        byte_complete = vk_bus_write_bits(&sim->chip.bus, clocks, (uint8_t)written);
    }
    sim->clk_fell = last_fall;
    sim->data_moved = last_data_move;
    end_clocks(sim, *last, clocks, byte_complete);
    return at;
}

size_t vk_sim_feed(vk_sim *sim, const vk_sample *samples, size_t count) {
    bool may_be_fast = !sim->traced && !sim->rise_time;
    size_t stepped = 0;
    for (const vk_sample *at = samples, *end = samples + count; at < end;) {
        const vk_sample *before = at;
        /* Until the first frame is over, every edge is counted. */
        if (may_be_fast && inside_a_byte(sim) && end - at >= SAMPLES_PER_CLOCK &&
            sim->frame_count && begins_a_clock(at)) {
            vk_skip_limits limits = {.shows_release = false};
            if (observers_may_skip(sim, &limits))
                at = sim->chip.bus.replying ? take_clocks(sim, &limits, at, end, true)
                                            : take_clocks(sim, &limits, at, end, false);
        }
        if (at == before) {
            vk_sim_step(sim, *at++);
            stepped++;
        }
    }
    return count - stepped;
}
