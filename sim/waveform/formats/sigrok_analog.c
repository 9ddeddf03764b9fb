/* Recognises the lines that sigrok-cli prints for analog channels. */
#include "sim/waveform/formats/reader.h"

static bool is_reading(char *line) {
    char *value = strstr(line, ": ");
    if (!value)
        return false;
    value += strlen(": ");
    char *unit = value + strcspn(value, " ");
    if (*unit)
        *unit++ = 0;
    /* In "0: 10 1!", each word is a change. A unit does not begin with a level. */
    if (!*unit || *unit == '0' || *unit == '1')
        return false;
    vk_decimal number;
    const char *end = vk_scan_decimal(value, ',', &number);
    return (end && !*end) || vk_is_one_of(value, "inf -inf nan -nan");
}

size_t vk_sigrok_analog_line(const char *text) {
    char line[VK_MAX_ANALOG_LINE + 1];
    size_t size = 0;
    for (; text[size] && text[size] != '\r' && text[size] != '\n'; size++) {
        if (size == VK_MAX_ANALOG_LINE)
            return 0;
        line[size] = text[size];
    }
    line[size] = 0;
    return vk_is_one_of(line, "FRAME-BEGIN FRAME-END") || is_reading(line) ? size : 0;
}
