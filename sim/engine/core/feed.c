/* The fast path. Nearly every clock is in the middle of a byte, with nothing wrong and no new
 * minimum. Those are taken whole, and anything that a rule could care about goes to vk_sim_step.
 * tests/unit/feed.c shows that both leave the same state. */
#include "sim/engine/core/edges.h"

enum {
    CLK = VK_PIN_HIGH << VK_CLK,
    DIO = VK_PIN_HIGH << VK_DIO,
    RELEASED_SHIFT = 3,
    ODD_LEVELS = (CLK | DIO) * (VK_PIN_WEAK | VK_PIN_UNKNOWN)
};

_Static_assert(VK_PIN_RELEASED == VK_PIN_HIGH << RELEASED_SHIFT, "the flags' layout");

static bool inside_a_byte(const vk_sim *sim) {
    const vk_bus *bus = &sim->chip.bus;
    if (!bus->open || !bus->clk || sim->frame.clocks < 2 || bus->bits >= VK_BYTE_BITS ||
        sim->timing.held_count || sim->bus.driven_bit.frame || sim->bus.clash_since != VK_NEVER ||
        sim->pins & ODD_LEVELS)
        return false;
    /* The rule about undefined levels learns from a command byte which pins are driven, and on
     * three wires objects if one of them floats. */
    uint32_t hosts = bus->replying ? CLK : CLK | DIO;
    uint32_t released = sim->pins >> RELEASED_SHIFT & hosts;
    if ((!sim->frame.total_bytes && hosts & ~released & ~sim->bus.driven_high) ||
        (sim->chip.part->bus.has_strobe && released & sim->bus.driven_high))
        return false;
    if (!bus->replying)
        return !bus->pull;
    /* The read wait is over, and the host is out of the chip's way. */
    return sim->frame.clocks > VK_BYTE_BITS &&
           (!sim->host_trace || vk_pin_is(sim->pins, VK_DIO, VK_PIN_RELEASED));
}

/* The bits of a sample that must not change. */
static uint32_t steady_bits(const vk_sim *sim, bool replying) {
    uint32_t lines = replying && sim->host_trace ? CLK : CLK | DIO;
    /* Open-drain hosts are usual on two wires. A first z would make a wire trace a host trace. */
    bool may_float = !sim->chip.part->bus.has_strobe && sim->frame.total_bytes &&
                     (sim->host_trace || sim->setup->trace != VK_TRACE_AUTO);
    return ~(may_float ? lines * VK_PIN_FLOATING : lines);
}

static void end_clocks(vk_sim *sim, vk_sample rise, unsigned bits, unsigned shift) {
    vk_bus *bus = &sim->chip.bus;
    sim->frame.clocks += bits - bus->bits;
    sim->now = sim->timing.rise = rise.time;
    sim->pins = rise.pins;
    sim->levels = rise.pins & VK_ALL_HIGH;
    sim->last_pull &= bus->replying;
    bus->clk = true;
    bus->host_data = rise.pins & DIO;
    bus->shift = (uint8_t)shift;
    bus->bits = (uint8_t)(bus->ack_slot ? bits : bits % VK_BYTE_BITS);
    if (bits < VK_BYTE_BITS)
        return;
    vk_sim_take_byte(sim);
    if (sim->chip.regs.asleep)
        vk_sim_reschedule(sim);
}

/* Whether the data line moves is as random as the data, so it must not be a branch. */
static inline vk_time if_data_moves(uint32_t moved, vk_time then, vk_time otherwise) {
    return otherwise ^ ((then ^ otherwise) & -(vk_time)(moved >> VK_DIO & 1));
}

/* A clock is a fall, a rise, and at most one sample before each that leaves CLK alone. This is
 * inlined twice, so that each copy knows `replying`, and stops after the clock that ends the byte.
 */
static inline __attribute__((always_inline)) const vk_sample *
take_clocks(vk_sim *sim, const vk_sample *at, const vk_sample *end, const bool replying) {
    const vk_part *part = sim->chip.part;
    vk_timing_watch *timing = &sim->timing;
    const vk_time *alert = timing->alert;
    const vk_time period =
        VK_MAX(alert[VK_CLK_PERIOD], replying ? part->limits->read_period_ns * VK_NS : 0);
    const bool three_wire = part->bus.has_strobe;
    const uint32_t steady = steady_bits(sim, replying), pattern = sim->pins & steady;
    vk_bus *bus = &sim->chip.bus;
    const vk_sample *last = &(vk_sample){timing->rise, sim->pins};
    unsigned bits = bus->bits, shift = bus->shift;
    for (; bits < VK_BYTE_BITS && end - at >= 4; bits++) {
        const vk_sample *fall = at;
        vk_time data = timing->data;
        uint32_t before = last->pins;
        if (at->pins & CLK) {
            /* On two wires, that would be a start or a stop. */
            if (!three_wire || (at->pins & steady) != pattern || (++fall)->pins & CLK ||
                at->time - last->time < alert[VK_DATA_HOLD])
                break;
            data = if_data_moves(at->pins ^ before, at->time, data);
            before = at->pins;
        }
        const vk_sample *low = fall + !(fall[1].pins & CLK), *rise = low + 1;
        data = if_data_moves(fall->pins ^ before, fall->time, data);
        vk_time held = if_data_moves(fall->pins ^ before, fall->time,
                                     if_data_moves(low->pins ^ fall->pins, low->time, VK_NEVER));
        data = if_data_moves(low->pins ^ fall->pins, low->time, data);
        if (((fall->pins ^ pattern) | (low->pins ^ pattern) | (rise->pins ^ pattern)) & steady ||
            ((rise->pins ^ low->pins) & (CLK | DIO)) != CLK || rise->time >= sim->alarm)
            break;
        if (fall->time - last->time < alert[VK_CLK_HIGH] || rise->time - last->time < period ||
            rise->time - fall->time < alert[VK_CLK_LOW] ||
            held - last->time < alert[VK_DATA_HOLD] ||
            (!replying && rise->time - data < alert[VK_DATA_SETUP]))
            break;
        unsigned wire = rise->pins >> VK_DIO & 1;
        if (replying) {
            sim->last_pull = bus->pull;
            vk_bus_clk_fall(bus);
            unsigned level = sim->host_trace || part->split_data ? !bus->pull : wire;
            sim->reply = (uint8_t)(sim->reply >> 1 | level << 7);
            wire &= !bus->pull;
        }
        shift = shift >> 1 | wire << 7;
        timing->fall = fall->time;
        timing->data = data;
        last = rise;
        at = rise + 1;
    }
    if (bits != bus->bits)
        end_clocks(sim, *last, bits, shift);
    return at;
}

void vk_sim_feed(vk_sim *sim, const vk_sample *samples, size_t count) {
    bool plain = sim->traced || sim->stepped || sim->setup->rise_time;
    for (const vk_sample *at = samples, *end = samples + count; at < end;) {
        const vk_sample *before = at;
        /* Until the first frame is over, every edge is counted. */
        if (!plain && sim->frame_count && inside_a_byte(sim))
            at = sim->chip.bus.replying ? take_clocks(sim, at, end, true)
                                        : take_clocks(sim, at, end, false);
        if (at == before)
            vk_sim_step(sim, *at++);
    }
}
