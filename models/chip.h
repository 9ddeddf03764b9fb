/* A whole chip: timed pin edges and keys in; SEG, GRID and the data pin's pull out.
 *
 *            +------------------------------------------+
 *   STB ---->|                                          |----> SEG1..   anodes; also KS1..
 *   CLK ---->|  bus --> decoder --> RAM --> multiplexer |----> GRID1..  cathodes
 *   DIO <--->|   ^                               |      |
 *            |   +----------- keyscan <----------+      |<---- K1..     key lines
 *            +------------------------------------------+
 *
 * Two-wire parts have no STB. On TM1637 and VK1651, GRID is the anode and SEG the cathode.
 * Datasheet sections: VK1638 6.1 (pins) and 7.1 (block diagram). Each block's header has its own.
 *
 * A chip is a plain struct, so a copy is a checkpoint. Other code may read its fields, but changes
 * them only through the functions of this folder.
 *
 * The serial side moves on pin edges. The rest moves on the oscillator, and is brought up to date
 * only when it matters. Each edge function must be given a real change of its pin, and time must
 * not run backwards.
 *
 * Not modelled: voltages, currents, edge rates, and the power-on reset, which starts finished. */
#ifndef VK_CHIP_H
#define VK_CHIP_H

#include "models/bus.h"
#include "models/keyscan.h"
#include "models/mux.h"

typedef int64_t vk_time; /* picoseconds */

typedef struct {
    const vk_part *part;
    vk_time tick_period;
    vk_time next_tick;
    unsigned variant; /* only the bits that apply to the part */
    vk_bus bus;
    vk_regs regs;
    vk_mux mux;
    vk_keyscan scan;
} vk_chip;

typedef struct {
    vk_time time;           /* the first tick comes one period later */
    uint32_t osc_hz;        /* 0: the part's typical rate */
    bool slow_corner;       /* that rate is the datasheet's slowest, which has its own key scan */
    uint32_t seed;          /* of the noise in RAM */
    unsigned variant;       /* VK_VARIANT_ bits */
    bool clk_low, data_low; /* the levels at the start, which are not edges */
    bool warm;              /* it was already running: take the display as on, with dark RAM */
} vk_power_on;

/* No frame is open at first, whatever the level of STB. */
void vk_chip_power_on(vk_chip *chip, const vk_part *part, const vk_power_on *power);

/* For a warm chip, whose mode was not known until now. Unlike the mode command, this leaves the
 * display on. */
void vk_chip_assume_mode(vk_chip *chip, vk_time time, uint8_t mode);

/* One oscillator tick: the definition of the multiplexer and the keyscan. */
void vk_chip_tick(vk_chip *chip);

/* Does what every tick up to and including `time` would do, at a cost that does not grow. */
void vk_chip_run_to(vk_chip *chip, vk_time time);

/* The time of the next tick that may change an output. */
vk_time vk_chip_next_event(const vk_chip *chip);

vk_time vk_chip_cycle_time(const vk_chip *chip);

void vk_chip_set_keys(vk_chip *chip, vk_time time, vk_keys held);

/* As of the last vk_chip_run_to. While the KP pin is in use, SEG8 is its level. */
vk_outputs vk_chip_outputs(const vk_chip *chip);

/* The byte that the last CLK rise completed. */
static inline uint8_t vk_chip_byte(const vk_chip *chip) {
    return chip->part->bus.high_bit_first ? vk_reverse_bits(chip->bus.shift) : chip->bus.shift;
}

/* Gives that byte to the decoder. */
void vk_chip_take_byte(vk_chip *chip, vk_time time);

/* Returns true when the edge completes a byte. */
static inline bool vk_chip_clk_rise(vk_chip *chip, vk_time time) {
    if (!vk_bus_clk_rise(&chip->bus))
        return false;
    vk_chip_take_byte(chip, time);
    return true;
}

static inline void vk_chip_clk_fall(vk_chip *chip) {
    vk_bus_clk_fall(&chip->bus);
}

/* For three-wire parts only. */
static inline void vk_chip_stb(vk_chip *chip, bool level) {
    chip->bus.stb = level;
    vk_bus_frame(&chip->bus, !level);
    chip->regs.expect = VK_EXPECT_COMMAND;
}

static inline bool vk_chip_ignores_restart(const vk_chip *chip) {
    return chip->part->ignores_restart && !(chip->variant & VK_VARIANT_LITERAL);
}

/* The chip has just stopped pulling the data line, but a capacitor still holds it low. The wire
 * has not moved, so this is no start and no stop. */
static inline void vk_chip_data_stays_low(vk_chip *chip) {
    chip->bus.host_data = false;
}

/* For a gap in a recording. Any frame is over, and the lines take these levels with no edge. */
static inline void vk_chip_jump_to_levels(vk_chip *chip, bool clk, bool data) {
    vk_chip_stb(chip, true);
    chip->bus.clk = clk;
    chip->bus.host_data = data;
}

/* `level` is false if the host pulls the line low, and true if it is high or released. */
static inline vk_bus_mark vk_chip_data(vk_chip *chip, bool level) {
    if (chip->part->bus.has_strobe) {
        chip->bus.host_data = level;
        return VK_BUS_QUIET;
    }
    vk_bus_mark mark = vk_bus_two_wire_data(&chip->bus, level);
    if (mark == VK_BUS_START || (mark == VK_BUS_RESTART && !vk_chip_ignores_restart(chip)))
        chip->regs.expect = VK_EXPECT_COMMAND;
    return mark;
}

#endif
