/* The target's side of an I2C bus: from the levels of SCL and SDA to bytes, and back. */
#ifndef VK_I2C_TARGET_H
#define VK_I2C_TARGET_H

#include <stdbool.h>
#include <stdint.h>

enum { VK_I2C_SCL = 1, VK_I2C_SDA = 2 }; /* bits of the levels */

typedef enum {
    VK_I2C_NOTHING,
    VK_I2C_STARTED,
    VK_I2C_GOT_FIRST_BYTE, /* after the address; it is in `byte` */
    VK_I2C_GOT_BYTE,
    VK_I2C_NEEDS_BYTE /* answer with vk_i2c_send */
} vk_i2c_event;

typedef struct {
    uint8_t address; /* of seven bits; set by the owner */
    enum { VK_I2C_IDLE, VK_I2C_AT_ADDRESS, VK_I2C_RECEIVING, VK_I2C_SENDING } state;
    unsigned clocks; /* that have risen in this byte */
    uint8_t byte;
    bool has_first_byte;
    bool acknowledged; /* SDA was low in the ninth clock */
    bool pulls_sda;
} vk_i2c_target;

vk_i2c_event vk_i2c_hear(vk_i2c_target *target, unsigned before, unsigned levels);
void vk_i2c_send(vk_i2c_target *target, uint8_t byte);

#endif
