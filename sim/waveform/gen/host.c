#include "sim/waveform/gen/host.h"

#include <string.h>

vk_host vk_host_for(const vk_part *part, void *context, void (*put)(void *, vk_sample)) {
    /* Starting with the data line released marks the waveform as a host trace. */
    return (vk_host){.part = part,
                     .half = (part->bus.has_ack ? 5 : 2) * VK_US,
                     .pins = vk_pins_with(VK_ALL_HIGH, VK_DIO, VK_PIN_FLOATING),
                     .context = context,
                     .put = put};
}

static void set_pin(vk_host *host, vk_time after, vk_pin pin, vk_pin_state state) {
    vk_pins pins = vk_pins_with(host->pins, pin, state);
    host->now += after;
    if (pins != host->pins)
        host->put(host->context, (vk_sample){host->now, pins});
    host->pins = pins;
}

/* One clock, from its falling edge to the end of its high phase. Returns the bit that was read.
 *
 * To read, the host releases DIO as CLK falls, because the chip may pull it low from then on.
 * To write, the host first waits a quarter of a clock, so that the chip has released DIO. */
static bool clock_bit(vk_host *host, vk_pin_state data) {
    set_pin(host, 0, VK_CLK, VK_PIN_LOW);
    if (data == VK_PIN_FLOATING)
        set_pin(host, 0, VK_DIO, data);
    set_pin(host, host->half / 2, VK_DIO, data);
    set_pin(host, host->half - host->half / 2, VK_CLK, VK_PIN_HIGH);
    bool level = data == VK_PIN_FLOATING && host->get && host->get(host->context, host->now);
    host->now += host->half;
    return level;
}

/* Writes `*byte`. If `byte` is NULL, it reads a byte and returns it. */
static uint8_t clock_byte(vk_host *host, const uint8_t *byte) {
    unsigned read = 0;
    for (unsigned i = 0; i < VK_BYTE_BITS; i++) {
        unsigned bit = host->part->bus.high_bit_first ? 7 - i : i;
        vk_pin_state data = VK_PIN_FLOATING;
        if (byte)
            data = *byte >> bit & 1 ? VK_PIN_HIGH : VK_PIN_LOW;
        if (clock_bit(host, data))
            read |= 1U << bit;
    }
    if (host->part->bus.has_ack)
        clock_bit(host, VK_PIN_FLOATING);
    return (uint8_t)read;
}

void vk_host_frame(vk_host *host, const uint8_t *bytes, size_t count, uint8_t *reply,
                   size_t reply_count) {
    bool three_wire = host->part->bus.has_strobe;
    vk_pin framing_pin = three_wire ? VK_STB : VK_DIO; /* falls at the start, rises at the end */
    set_pin(host, 2 * host->half, framing_pin, VK_PIN_LOW);
    host->now += host->half;
    for (size_t i = 0; i < count; i++)
        clock_byte(host, &bytes[i]);
    if (reply_count)
        host->now += 3 * host->half; /* the wait time between a read command and its reply */
    for (size_t i = 0; i < reply_count; i++)
        reply[i] = clock_byte(host, NULL);
    if (!three_wire && !host->careless_stop)
        clock_bit(host, VK_PIN_LOW);
    set_pin(host, host->half, framing_pin, VK_PIN_HIGH);
}

static void send_command(vk_host *host, unsigned command) {
    vk_host_frame(host, (uint8_t[]){(uint8_t)command}, 1, NULL, 0);
}

void vk_host_mode(vk_host *host, unsigned grids) {
    if (host->part->has_modes)
        send_command(host, grids > 4 ? grids - 4 : 0); /* modes 0 to 3 have 4 to 7 grids */
}

void vk_host_write(vk_host *host, const uint8_t *ram, size_t count) {
    uint8_t frame[1 + VK_MAX_RAM] = {VK_CMD_ADDRESS};
    if (host->part->commands == VK_COMMANDS_OPCODES) {
        for (size_t i = 0; i < count; i++)
            vk_host_frame(host, (uint8_t[]){(uint8_t)(VK_OP_DIGIT + 2 * i), ram[i]}, 2, NULL, 0);
        return;
    }
    memcpy(frame + 1, ram, count);
    send_command(host, VK_CMD_DATA);
    vk_host_frame(host, frame, count + 1, NULL, 0);
}

void vk_host_brightness(vk_host *host, unsigned brightness) {
    /* In the settings byte, bits 4 to 6 hold the brightness, and 0 there means level 8. */
    uint8_t settings = (uint8_t)((brightness & 7) << 4 | (brightness ? VK_SETTING_ON : 0));
    if (host->part->commands == VK_COMMANDS_OPCODES)
        vk_host_frame(host, (uint8_t[]){VK_OP_SETTINGS, settings}, 2, NULL, 0);
    else
        send_command(host, VK_CMD_CONTROL | (brightness ? VK_CONTROL_ON + brightness - 1 : 0));
}

void vk_host_read_keys(vk_host *host, uint8_t *reply) {
    uint8_t command =
        host->part->commands == VK_COMMANDS_OPCODES ? VK_OP_READ : VK_CMD_DATA | VK_DATA_READ;
    vk_host_frame(host, &command, 1, reply, host->part->key_bytes);
}
