#include "sim/firmware/world/serial.h"

bool vk_serial_send(vk_serial *serial, const char *bytes, size_t count, vk_time time) {
    size_t place = serial->input.count;
    if (!count)
        return true;
    if (!VK_RESERVE(serial->input, serial->input.count + count))
        return false;
    vk_serial_byte *queue = serial->input.at;
    while (place > serial->taken && queue[place - 1].time > time)
        place--;
    memmove(queue + place + count, queue + place, (serial->input.count - place) * sizeof *queue);
    for (size_t i = 0; i < count; i++)
        queue[place + i] = (vk_serial_byte){time, (uint8_t)bytes[i]};
    serial->input.count += count;
    return true;
}

void vk_serial_print(vk_serial *serial, uint8_t byte) {
    bool controls_terminal =
        (byte < ' ' && byte != '\n' && byte != '\r' && byte != '\t') || byte == 0x7F;
    serial->history[serial->printed++ % VK_SERIAL_HISTORY] = (char)(byte ? byte : '?');
    if (serial->echo)
        fputc(controls_terminal && serial->echo_is_terminal ? '?' : byte, serial->echo);
}

char vk_serial_printed(const vk_serial *serial, size_t back) {
    if (back > VK_MIN(serial->printed, VK_SERIAL_HISTORY))
        return 0;
    return serial->history[(serial->printed - back) % VK_SERIAL_HISTORY];
}

void vk_serial_end_line(vk_serial *serial) {
    if (serial->printed && vk_serial_printed(serial, 1) != '\n')
        vk_serial_print(serial, '\n');
}
