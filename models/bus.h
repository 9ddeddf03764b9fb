/* The serial side of all three buses: pin edges in, bytes and frame marks out. It is inline
 * because it runs on every edge of a recording.
 *
 * Input is sampled when CLK rises and output changes when CLK falls. The data pin is open drain,
 * so the decoder sees the wire: the host's level and the chip's own pull together. */
#ifndef VK_BUS_H
#define VK_BUS_H

#include "models/part.h"

enum { VK_BYTE_BITS = 8, VK_ACK_CLOCK = 9 };

typedef enum {
    VK_BUS_QUIET,
    VK_BUS_START,   /* a frame opens */
    VK_BUS_RESTART, /* a start condition inside an open frame */
    VK_BUS_STOP
} vk_bus_mark;

typedef struct {
    uint64_t reply; /* bits still to send, the next one lowest */
    uint8_t shift;  /* the last eight bits sampled, the latest highest */
    uint8_t bits;   /* clocks into this byte; 9 during the ACK clock */
    bool stb, clk, host_data;
    bool open;     /* inside a frame */
    bool ack_slot; /* this bus has a ninth clock */
    bool ack;      /* pull low in the coming ninth clock */
    bool replying;
    bool pull;
} vk_bus;

static inline bool vk_bus_wire(const vk_bus *bus) {
    return bus->host_data & !bus->pull;
}

static inline void vk_bus_frame(vk_bus *bus, bool open) {
    bus->open = open;
    bus->bits = 0;
    bus->replying = false;
    bus->pull = false;
}

/* Returns true when the edge completes a byte, which is then in `shift`. */
static inline bool vk_bus_clk_rise(vk_bus *bus) {
    bus->clk = true;
    if (!bus->open)
        return false;
    bus->shift = (uint8_t)(bus->shift >> 1 | (unsigned)vk_bus_wire(bus) << 7);
    if (++bus->bits != VK_BYTE_BITS)
        return false;
    if (!bus->ack_slot)
        bus->bits = 0;
    return true;
}

static inline void vk_bus_clk_fall(vk_bus *bus) {
    bus->clk = false;
    if (bus->bits == VK_BYTE_BITS) {
        bus->pull = bus->ack;
        return;
    }
    if (bus->bits == VK_ACK_CLOCK) {
        bus->bits = 0;
        bus->pull = false;
    }
    if (bus->replying) {
        bus->pull = !(bus->reply & 1);
        /* Past the key bytes, three-wire chips send 0 and the others 1. */
        bus->reply = bus->reply >> 1 | (uint64_t)bus->ack_slot << 63;
    }
}

/* On the two-wire buses, the wire moving while CLK is high is a start or a stop. */
static inline vk_bus_mark vk_bus_two_wire_data(vk_bus *bus, bool level) {
    bus->host_data = level;
    if (!bus->clk || bus->pull || (level && !bus->open))
        return VK_BUS_QUIET;
    vk_bus_mark mark = level ? VK_BUS_STOP : bus->open ? VK_BUS_RESTART : VK_BUS_START;
    vk_bus_frame(bus, !level);
    return mark;
}

static inline uint8_t vk_reverse_bits(uint8_t byte) {
    unsigned bits = (unsigned)(byte >> 4 | byte << 4);
    bits = (bits & 0xCC) >> 2 | (bits & 0x33) << 2;
    return (uint8_t)((bits & 0xAA) >> 1 | (bits & 0x55) << 1);
}

#endif
