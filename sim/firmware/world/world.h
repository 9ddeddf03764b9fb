/* What is around a program, besides the displays: held inputs, attached parts and serial text.
 * It works on pins, so it is the same for every processor. */
#ifndef VK_WORLD_H
#define VK_WORLD_H

#include "sim/firmware/world/dht.h"
#include "sim/firmware/world/rtc.h"
#include "sim/firmware/world/serial.h"

typedef struct {
    int pin;
    double volts;
    vk_time from, to;
} vk_drive;

/* The two ways to hold a pin from the window. A button overrules a switch, and both the drives. */
typedef enum { VK_SWITCH, VK_BUTTON, VK_HANDS } vk_hand;

typedef struct {
    bool is_held;
    double volts;   /* while it is held */
    bool rests_low; /* when nothing holds it, as with a pull-down resistor */
    bool is_driven; /* at some time */
    bool has_device;
    vk_drive by_hand[VK_HANDS];
} vk_world_pin;

typedef union {
    vk_device device;
    vk_rtc rtc;
    vk_dht dht;
} vk_any_device;

/* What the world must know of the processor. */
typedef struct {
    const void *context;
    bool (*find_pin)(const void *context, const char *name, int *pin, vk_error *error);
    int scl, sda;  /* its I2C pins, or VK_NO_PIN */
    double supply; /* in volts */
} vk_world_host;

typedef struct {
    double supply;
    vk_world_pin pins[VK_MCU_PINS];
    VK_ARRAY(vk_drive) drives; /* where two overlap, the later one counts */
    vk_any_device devices[VK_MAX_DEVICES];
    unsigned device_count;
    vk_serial serial;
    vk_time next_drive; /* when a hold next begins or ends, or VK_NEVER */
    vk_time next;       /* the same, or a device's next step */
} vk_world;

/* `world` is zeroed; close it whether or not this succeeds. */
bool vk_world_open(vk_world *world, const vk_setup *settings, const vk_world_host *host,
                   vk_remarks *remarks, vk_error *error);

/* Does what is due at `next`. */
void vk_world_step(vk_world *world);

/* Tells the device at `index` the levels of its pins, if they have changed. */
void vk_world_show_levels(vk_world *world, unsigned index, unsigned levels, vk_time now);

bool vk_world_pulls_low(const vk_world *world, int pin);

/* Replaces the pin's last hold of that kind. The change is due at `now`. */
void vk_world_hold(vk_world *world, vk_hand hand, vk_drive hold, vk_time now);

void vk_world_close(vk_world *world);

#endif
