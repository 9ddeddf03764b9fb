/* The host's three pins at one instant. Every source of traffic ends in a stream of these. */
#ifndef VK_PINS_H
#define VK_PINS_H

#include "models/chip.h"
#include "sim/base/time.h"

typedef enum { VK_STB, VK_CLK, VK_DIO, VK_PINS } vk_pin;

/* Flags, each shifted left by its pin. A pin that is not VK_PIN_HIGH is driven low. */
enum {
    VK_PIN_HIGH = 1,
    VK_PIN_RELEASED = 1 << 3, /* high through its pull-up alone */
    VK_PIN_WEAK = 1 << 6,     /* released, in a file that shows the resolved wire (VHDL's H) */
    VK_PIN_UNKNOWN = 1 << 9,  /* a simulator's x, which reads high */
    VK_PIN_FLAGS = VK_PIN_HIGH | VK_PIN_RELEASED | VK_PIN_WEAK | VK_PIN_UNKNOWN,
    VK_PIN_FLOATING = VK_PIN_HIGH | VK_PIN_RELEASED,
    VK_ALL_HIGH = 7,
    VK_ALL_FLOATING = VK_ALL_HIGH * VK_PIN_FLOATING
};

typedef struct {
    vk_time time;
    uint32_t pins;
} vk_sample;

static inline bool vk_pin_is(uint32_t pins, vk_pin pin, uint32_t flag) {
    return pins & flag << pin;
}

static inline uint32_t vk_pins_with(uint32_t pins, vk_pin pin, uint32_t flags) {
    return (pins & ~((uint32_t)VK_PIN_FLAGS << pin)) | flags << pin;
}

/* As VCD writes it: 0, 1, z or x. */
static inline char vk_pin_letter(uint32_t pins, vk_pin pin) {
    if (vk_pin_is(pins, pin, VK_PIN_UNKNOWN))
        return 'x';
    if (vk_pin_is(pins, pin, VK_PIN_RELEASED) && !vk_pin_is(pins, pin, VK_PIN_WEAK))
        return 'z';
    return vk_pin_is(pins, pin, VK_PIN_HIGH) ? '1' : '0';
}

static inline const char *vk_pin_name(vk_pin pin) {
    return pin == VK_STB ? "STB" : pin == VK_CLK ? "CLK" : "DIO";
}

static inline vk_pin vk_first_pin(const vk_part *part) {
    return part->bus.has_strobe ? VK_STB : VK_CLK;
}

#endif
