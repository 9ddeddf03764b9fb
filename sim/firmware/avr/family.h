/* What libsimavr does not know of an AVR part: the roles of its pins, and its clock and sleep
 * registers. A pin's number is eight times its port, from A, plus its bit. */
#ifndef VK_AVR_FAMILY_H
#define VK_AVR_FAMILY_H

#include "sim/firmware/wiring.h"

/* Places in the list `buses`. */
enum { VK_AVR_SCL, VK_AVR_SDA, VK_AVR_SCK, VK_AVR_MOSI, VK_AVR_MISO, VK_AVR_SS, VK_AVR_BUS_PINS };

typedef struct {
    uint16_t address;
    uint8_t enable;   /* SE */
    uint8_t modes[3]; /* SM0 to SM2 */
    bool has_no_adc_mode;
} vk_avr_sleep_bits;

/* A list of pins is a text such as "D0 D1 -- B3". */
typedef struct {
    const char *cores; /* as libsimavr names them */
    const char *buses;
    const char *adc;     /* by channel */
    const char *arduino; /* by Arduino's number; "" if the family has no usual board */
    vk_arduino_numbers numbers;
    vk_avr_sleep_bits sleep;
    uint16_t clkpr; /* 0 if the clock cannot be divided */
    uint8_t ckdiv8; /* in the low fuse */
    bool has_usb;
    bool has_more_pin_changes; /* PCINT1 and PCINT2, which libsimavr lacks there */
} vk_avr_family;

const vk_avr_family *vk_avr_family_of(const char *core);

/* VK_NO_PIN for "--", and past the end. */
int vk_avr_listed_pin(const char *list, unsigned index);

#endif
