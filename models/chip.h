/* A whole chip: timed pin edges and keys in; SEG, GRID and the data pin's pull out.
 *
 *   STB, CLK, DIO -> bus -> command -> RAM -> mux -> SEG, GRID
 *             DIO <- bus <- keyscan <- keys
 *
 * It is a plain struct, so a copy is a snapshot. The serial side moves on pin edges and the rest
 * on the oscillator, which is brought up to date only when it matters. Each edge function must be
 * given a real change of its pin, at a time that does not run backwards.
 *
 * Not modelled: voltages, currents, edge rates, and the power-on reset, which starts finished. */
#ifndef VK_CHIP_H
#define VK_CHIP_H

#include "models/bus.h"
#include "models/keyscan.h"
#include "models/mux.h"

/* Picoseconds. Differences of times within the limit, or from VK_LONG_AGO, cannot overflow. */
typedef int64_t vk_time;

#define VK_NS INT64_C(1000)
#define VK_US (1000 * VK_NS)
#define VK_MS (1000 * VK_US)
#define VK_SECOND (1000 * VK_MS)
#define VK_TIME_LIMIT (3000000 * VK_SECOND) /* 34 days, either side of 0 */
#define VK_LONG_AGO (-2 * VK_TIME_LIMIT)
#define VK_NEVER (2 * VK_TIME_LIMIT)

typedef struct {
    const vk_part *part;
    vk_time tick_period;
    vk_time next_tick;
    unsigned variant;
    vk_bus bus;
    vk_regs regs;
    vk_mux mux;
    vk_keyscan scan;
} vk_chip;

typedef struct {
    vk_time time;     /* the first tick comes one period later */
    uint32_t osc_hz;  /* 0: the part's typical rate */
    uint32_t seed;    /* of the noise in RAM */
    unsigned variant; /* VK_VARIANT_ bits */
} vk_power_on;

/* All three pins start high. */
void vk_chip_power_on(vk_chip *chip, const vk_part *part, const vk_power_on *power);

/* One oscillator tick: the definition of the multiplexer and the keyscan. */
void vk_chip_tick(vk_chip *chip);

/* Does what every tick up to and including `time` would do, at a cost that does not grow. */
void vk_chip_run_to(vk_chip *chip, vk_time time);

/* The time of the next tick that may change an output. */
vk_time vk_chip_next_event(const vk_chip *chip);

vk_time vk_chip_cycle_time(const vk_chip *chip);

void vk_chip_set_keys(vk_chip *chip, vk_time time, vk_keys held);

/* As of the last vk_chip_run_to. In VK1650's 7-segment mode, SEG8 is the level of KP. */
vk_outputs vk_chip_outputs(const vk_chip *chip);

/* The byte that the last CLK rise completed. */
static inline uint8_t vk_chip_byte(const vk_chip *chip) {
    return chip->part->bus == VK_BUS_I2C_LIKE ? vk_reverse_bits(chip->bus.shift) : chip->bus.shift;
}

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

/* VK1640 restarts its count of bits at a start inside a frame, and carries on with the frame. */
static inline bool vk_chip_ignores_restart(const vk_chip *chip) {
    return chip->part->bus == VK_BUS_TWO_WIRE && !(chip->variant & VK_VARIANT_LITERAL);
}

/* `level` is the host's: low, or high or released. */
static inline vk_bus_mark vk_chip_data(vk_chip *chip, bool level) {
    if (chip->part->bus == VK_BUS_THREE_WIRE) {
        chip->bus.host_data = level;
        return VK_BUS_QUIET;
    }
    vk_bus_mark mark = vk_bus_two_wire_data(&chip->bus, level);
    if (mark == VK_BUS_START || (mark == VK_BUS_RESTART && !vk_chip_ignores_restart(chip)))
        chip->regs.expect = VK_EXPECT_COMMAND;
    return mark;
}

#endif
