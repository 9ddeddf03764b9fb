#include "sim/firmware/world/i2c_target.h"

enum { BYTE_CLOCKS = 8, ACK_CLOCK = 9 };

void vk_i2c_send(vk_i2c_target *target, uint8_t byte) {
    target->byte = byte;
    target->pulls_sda = !(byte & 0x80);
}

static void take_rising_clock(vk_i2c_target *target, bool sda) {
    if (++target->clocks == ACK_CLOCK)
        target->acknowledged = !sda;
    else if (target->state != VK_I2C_SENDING)
        target->byte = (uint8_t)(target->byte << 1 | sda);
}

static vk_i2c_event end_byte(vk_i2c_target *target) {
    bool is_first = !target->has_first_byte;
    if (target->state == VK_I2C_AT_ADDRESS && target->byte >> 1 != target->address)
        target->state = VK_I2C_IDLE;
    target->pulls_sda = target->state == VK_I2C_AT_ADDRESS || target->state == VK_I2C_RECEIVING;
    if (target->state != VK_I2C_RECEIVING)
        return VK_I2C_NOTHING;
    target->has_first_byte = true;
    return is_first ? VK_I2C_GOT_FIRST_BYTE : VK_I2C_GOT_BYTE;
}

static vk_i2c_event end_ack(vk_i2c_target *target) {
    target->clocks = 0;
    target->pulls_sda = false;
    if (target->state == VK_I2C_AT_ADDRESS)
        target->state = target->byte & 1 ? VK_I2C_SENDING : VK_I2C_RECEIVING;
    else if (target->state == VK_I2C_SENDING && !target->acknowledged)
        target->state = VK_I2C_IDLE;
    return target->state == VK_I2C_SENDING ? VK_I2C_NEEDS_BYTE : VK_I2C_NOTHING;
}

static vk_i2c_event take_falling_clock(vk_i2c_target *target) {
    if (target->clocks == BYTE_CLOCKS)
        return end_byte(target);
    if (target->clocks == ACK_CLOCK)
        return end_ack(target);
    if (target->state == VK_I2C_SENDING)
        target->pulls_sda = !(target->byte << target->clocks & 0x80);
    return VK_I2C_NOTHING;
}

vk_i2c_event vk_i2c_hear(vk_i2c_target *target, unsigned before, unsigned levels) {
    unsigned changed = before ^ levels;
    bool sda = levels & VK_I2C_SDA;
    if (changed & VK_I2C_SCL) {
        if (target->state == VK_I2C_IDLE)
            return VK_I2C_NOTHING;
        if (!(levels & VK_I2C_SCL))
            return take_falling_clock(target);
        take_rising_clock(target, sda);
    } else if (changed & VK_I2C_SDA && levels & VK_I2C_SCL) {
        *target = (vk_i2c_target){.address = target->address,
                                  .state = sda ? VK_I2C_IDLE : VK_I2C_AT_ADDRESS};
        return sda ? VK_I2C_NOTHING : VK_I2C_STARTED;
    }
    return VK_I2C_NOTHING;
}
