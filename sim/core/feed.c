/* The fast path. Nearly every sample is a clock or a data edge in the middle of a byte, with
 * nothing wrong and no new minimum. A loop that keeps its state in registers takes those, and stops
 * ahead of any sample that a rule could care about, which goes to vk_sim_step. tests/unit/feed.c
 * shows that both leave the same state. */
#include "sim/core/edges.h"

enum {
    CLK = VK_PIN_HIGH << VK_CLK,
    DIO = VK_PIN_HIGH << VK_DIO,
    RELEASED_SHIFT = 3,
    ODD_LEVELS = (CLK | DIO) * (VK_PIN_WEAK | VK_PIN_UNKNOWN)
};

_Static_assert(VK_PIN_RELEASED == VK_PIN_HIGH << RELEASED_SHIFT, "the flags' layout");

static bool inside_a_byte(const vk_sim *sim) {
    const vk_bus *bus = &sim->chip.bus;
    if (!bus->open || sim->frame.clocks < 2 || bus->bits >= VK_BYTE_BITS ||
        sim->timing.held_count || sim->bus.driven_bit.frame || sim->bus.clash_since != VK_NEVER ||
        sim->pins & ODD_LEVELS)
        return false;
    if (!bus->replying)
        return !bus->pull;
    /* The read wait is over, and the host is out of the chip's way. */
    return sim->frame.clocks > VK_BYTE_BITS &&
           (!sim->host_trace || vk_pin_is(sim->pins, VK_DIO, VK_PIN_RELEASED));
}

/* The bits of a sample that may change. A first z would turn a wire trace into a host trace. */
static uint32_t free_pins(const vk_sim *sim, bool replying) {
    bool settled = sim->host_trace || sim->setup->trace != VK_TRACE_AUTO;
    uint32_t data = replying && sim->host_trace ? 0 : settled ? DIO * VK_PIN_FLOATING : DIO;
    return CLK * VK_PIN_FLOATING | data;
}

/* Inlined twice, so that each copy knows `replying`. Stops after the rise that ends the byte. */
static inline __attribute__((always_inline)) const vk_sample *
take_bits(vk_sim *sim, const vk_sample *at, const vk_sample *end, const bool replying) {
    const vk_part *part = sim->chip.part;
    const vk_time *alert = sim->timing.alert;
    const vk_time period =
        VK_MAX(alert[VK_CLK_PERIOD], replying ? part->limits->read_period_ns * VK_NS : 0);
    const bool three_wire = part->bus == VK_BUS_THREE_WIRE;
    const uint32_t fixed = ~free_pins(sim, replying);
    const uint32_t hosts = replying ? CLK : CLK | DIO;
    vk_bus bus = sim->chip.bus;
    vk_time rise = sim->timing.rise, fall = sim->timing.fall, data = sim->timing.data;
    uint32_t pins = sim->pins;
    unsigned clocks = 0;
    bool whole = false;
    for (; at < end && !whole; at++) {
        const vk_time now = at->time;
        const uint32_t moved = at->pins ^ pins;
        if (moved & fixed || now >= sim->alarm)
            break;
        /* With CLK high before and after, a move of the data line is a start or a stop. */
        if (moved & DIO &&
            (now - rise < alert[VK_DATA_HOLD] || (!three_wire && pins & at->pins & CLK)))
            break;
        const vk_time data_now = moved & DIO ? now : data;
        if (moved & at->pins & CLK) {
            const uint32_t released = at->pins >> RELEASED_SHIFT;
            if (now - fall < alert[VK_CLK_LOW] || now - rise < period ||
                (!replying && now - data_now < alert[VK_DATA_SETUP]) ||
                (three_wire && released & hosts & sim->bus.driven_high))
                break;
            if (sim->frame.clocks + ++clocks < VK_BYTE_BITS)
                sim->bus.driven_high |= at->pins & ~released & hosts;
            bus.host_data = at->pins & DIO;
            if (replying) {
                bool level = sim->host_trace || part->split_data ? !bus.pull : bus.host_data;
                sim->reply = (uint8_t)(sim->reply >> 1 | (unsigned)level << 7);
            }
            whole = vk_bus_clk_rise(&bus);
            rise = now;
        } else if (moved & CLK) {
            if (now - rise < alert[VK_CLK_HIGH])
                break;
            sim->last_pull = bus.pull;
            vk_bus_clk_fall(&bus);
            fall = now;
        }
        data = data_now;
        pins = at->pins;
        sim->now = now;
    }
    bus.host_data = pins & DIO;
    sim->chip.bus = bus;
    sim->frame.clocks += clocks;
    sim->timing.rise = rise;
    sim->timing.fall = fall;
    sim->timing.data = data;
    sim->pins = pins;
    sim->levels = pins & VK_ALL_HIGH;
    if (whole) {
        vk_sim_take_byte(sim);
        if (sim->chip.regs.asleep)
            vk_sim_reschedule(sim);
    }
    return at;
}

void vk_sim_feed(vk_sim *sim, const vk_sample *samples, size_t count) {
    bool plain = sim->traced || sim->stepped || sim->setup->rise_time;
    for (const vk_sample *at = samples, *end = samples + count; at < end;) {
        const vk_sample *before = at;
        /* Until the first frame is over, every edge is counted. */
        if (!plain && sim->frame_count && inside_a_byte(sim))
            at = sim->chip.bus.replying ? take_bits(sim, at, end, true)
                                        : take_bits(sim, at, end, false);
        if (at == before)
            vk_sim_step(sim, *at++);
    }
}
