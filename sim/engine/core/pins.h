/* What the host does to its pins at one instant. Every source of traffic ends in a stream of
 * these samples. */
#ifndef VK_PINS_H
#define VK_PINS_H

#include "models/chip.h"
#include "sim/base/time.h"

typedef enum { VK_STB, VK_CLK, VK_DIO, VK_PINS } vk_pin;

/* The state of one pin. It is made of the first four flags. */
typedef unsigned vk_pin_state;

enum {
    VK_PIN_HIGH = 1,     /* alone: driven high */
    VK_PIN_RELEASED = 2, /* only the pull-up raises the line */
    VK_PIN_WEAK = 4,
    VK_PIN_UNKNOWN = 8, /* a simulator's x, which reads high */

    VK_PIN_LOW = 0,
    VK_PIN_FLOATING = VK_PIN_HIGH | VK_PIN_RELEASED,
    /* Rises at once, but the chip can pull it low: an 8051's 1, or a pin behind a resistor. */
    VK_PIN_WEAK_HIGH = VK_PIN_HIGH | VK_PIN_WEAK,
    /* VHDL's H: a released line, in a file that shows the resolved wire. */
    VK_PIN_PULLED_UP = VK_PIN_FLOATING | VK_PIN_WEAK,
    /* In a gap of the recording. */
    VK_PIN_UNRECORDED = VK_PIN_WEAK_HIGH | VK_PIN_UNKNOWN,
    VK_PIN_FLAGS = 15
};

/* The states of up to 16 pins, in four bits each. Pin 0 is lowest. */
typedef uint64_t vk_pins;

enum {
    VK_PIN_BITS = 4,
    VK_SAMPLE_LINES = 16,
    VK_ALL_HIGH = 0x111, /* of a chip's three pins */
    VK_ALL_FLOATING = VK_ALL_HIGH * VK_PIN_FLOATING
};

typedef struct {
    vk_time time;
    vk_pins pins;
} vk_sample;

static inline vk_pin_state vk_pin_get(vk_pins pins, unsigned pin) {
    return pins >> VK_PIN_BITS * pin & VK_PIN_FLAGS;
}

/* Whether the pin has any of these flags. */
static inline bool vk_pin_is(vk_pins pins, unsigned pin, vk_pin_state flags) {
    return vk_pin_get(pins, pin) & flags;
}

static inline vk_pins vk_pins_with(vk_pins pins, unsigned pin, vk_pin_state state) {
    unsigned shift = VK_PIN_BITS * pin;
    return (pins & ~((vk_pins)VK_PIN_FLAGS << shift)) | (vk_pins)state << shift;
}

/* Whether a chip can pull the line low without fighting the host. */
static inline bool vk_pin_yields(vk_pins pins, unsigned pin) {
    return vk_pin_is(pins, pin, VK_PIN_RELEASED | VK_PIN_WEAK);
}

/* As VCD writes it: 0, 1, z or x. */
static inline char vk_pin_letter(vk_pins pins, unsigned pin) {
    vk_pin_state state = vk_pin_get(pins, pin);
    if (state & VK_PIN_UNKNOWN)
        return 'x';
    if (state == VK_PIN_FLOATING || state == VK_PIN_WEAK_HIGH)
        return 'z';
    return state & VK_PIN_HIGH ? '1' : '0';
}

static inline const char *vk_pin_name(vk_pin pin) {
    static const char *const names[VK_PINS] = {"STB", "CLK", "DIO"};
    return names[pin];
}

/* As --pins writes it. */
static inline const char *vk_pin_key(vk_pin pin) {
    static const char *const keys[VK_PINS] = {"stb", "clk", "dio"};
    return keys[pin];
}

static inline vk_pin vk_first_pin(const vk_part *part) {
    return part->bus.has_strobe ? VK_STB : VK_CLK;
}

/* Edges at one instant take effect in the order that a working host uses:
 *
 *   STB falls, CLK falls, DIO moves, CLK rises, STB rises
 *
 * Returns the pin that moves first on the way from one set of levels to another, or VK_PINS if
 * they are the same. */
static inline vk_pin vk_next_edge(vk_pins from, vk_pins to) {
    vk_pins moves = (from ^ to) & VK_ALL_HIGH;
    if (!moves)
        return VK_PINS;
    if (!(moves & (moves - 1))) /* only one, as nearly always */
        return (vk_pin)(__builtin_ctzll(moves) / VK_PIN_BITS);
    if (vk_pin_is(moves & from, VK_STB, VK_PIN_HIGH))
        return VK_STB;
    if (vk_pin_is(moves & from, VK_CLK, VK_PIN_HIGH))
        return VK_CLK;
    return vk_pin_is(moves, VK_DIO, VK_PIN_HIGH) ? VK_DIO : VK_CLK;
}

/* The same pins, with the level of one inverted. */
static inline vk_pins vk_pins_toggled(vk_pins pins, unsigned pin) {
    return pins ^ (vk_pins)VK_PIN_HIGH << VK_PIN_BITS * pin;
}

/* `mask` has VK_PIN_HIGH for each pin to invert. A pin whose level is not known stays as it is. */
static inline vk_pins vk_pins_inverted(vk_pins pins, vk_pins mask) {
    mask &= ~(pins / VK_PIN_UNKNOWN);
    return (pins & ~(mask * VK_PIN_FLAGS)) | (~pins & mask);
}

#endif
