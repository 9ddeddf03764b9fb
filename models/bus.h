/* The serial interface: pin edges in; bytes, starts and stops out.
 *
 *   Three-wire    STB  \________________________/     A frame lasts while STB is low.
 *                 CLK  ---\_/-\_/-\_ ... _/------
 *                 DIO  ----< 0 >< 1 > ... 7 >----
 *
 *   Two-wire      CLK  -----\_/-\_ ... _/-\_/----     DIO falls while CLK is high: a start.
 *                 DIO  --\___< 0 > ... 7 >____/--     DIO rises while CLK is high: a stop.
 *
 * A bus with ACK has a ninth clock after each byte, in which the chip pulls DIO low.
 *
 * Input is sampled when CLK rises, and output changes when CLK falls. The data pin is open drain.
 * So the chip reads the wire, which is low if the host or the chip pulls it low.
 *
 * Datasheet sections: VK1638 9.1; VK1640 8.1; VK1650 8.1; VK1616 8.1; VK1618 3.4.1.
 *
 * These functions are inline because they run on every edge of a recording. */
#ifndef VK_BUS_H
#define VK_BUS_H

#include "models/part.h"

enum { VK_BYTE_BITS = 8, VK_ACK_CLOCK = 9 };

typedef enum {
    VK_BUS_QUIET,   /* neither a start nor a stop */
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
    bool replying; /* the chip is sending key data */
    bool pull;     /* the chip pulls the data line low */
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

/* Returns true if eight bits are in. Without an ACK clock, the next byte then begins. */
static inline bool vk_bus_end_byte(vk_bus *bus) {
    if (bus->bits != VK_BYTE_BITS)
        return false;
    if (!bus->ack_slot)
        bus->bits = 0;
    return true;
}

/* Returns true when the edge completes a byte, which is then in `shift`. */
static inline bool vk_bus_clk_rise(vk_bus *bus) {
    bus->clk = true;
    if (!bus->open)
        return false;
    bus->shift = (uint8_t)(bus->shift >> 1 | (unsigned)vk_bus_wire(bus) << 7);
    bus->bits++;
    return vk_bus_end_byte(bus);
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

/* Does what `count` whole clocks would do, each a fall and a rise, while the host is writing.
 * `data` holds the level at each rise, the last one in bit 7. The clocks must stay within one
 * byte. Returns true when they complete it. */
static inline bool vk_bus_write_bits(vk_bus *bus, unsigned count, uint8_t data) {
    bus->shift = (uint8_t)(bus->shift >> count | data);
    bus->host_data = data >> 7;
    bus->bits = (uint8_t)(bus->bits + count);
    return vk_bus_end_byte(bus);
}

/* On the two-wire buses, the wire moving while CLK is high is a start or a stop. */
static inline vk_bus_mark vk_bus_two_wire_data(vk_bus *bus, bool level) {
    bus->host_data = level;
    if (!bus->clk || bus->pull || (level && !bus->open))
        return VK_BUS_QUIET;
    vk_bus_mark start = bus->open ? VK_BUS_RESTART : VK_BUS_START;
    vk_bus_frame(bus, !level);
    return level ? VK_BUS_STOP : start;
}

static inline uint8_t vk_reverse_bits(uint8_t byte) {
    unsigned bits = (unsigned)(byte >> 4 | byte << 4);
    bits = (bits & 0xCC) >> 2 | (bits & 0x33) << 2;
    return (uint8_t)((bits & 0xAA) >> 1 | (bits & 0x55) << 1);
}

#endif
