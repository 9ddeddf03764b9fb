#include "sim/firmware/project/targets.h"

/* clang-format off */
static const vk_target targets[] = {
    {"uno", "atmega328p atmega328", "an Uno", "arduino:avr:uno", "atmega328p", 16e6},
    {"nano", "nanoatmega328 nanoatmega328new", "a Nano", "arduino:avr:nano:cpu=atmega328", "atmega328p", 16e6},
    {"mega", "mega2560 atmega2560 megaatmega2560", "a Mega", "arduino:avr:mega:cpu=atmega2560", "atmega2560", 16e6},
    {"leonardo", "atmega32u4 sparkfun_promicro16", "a Leonardo", "arduino:avr:leonardo", "atmega32u4", 16e6},
    {"micro", "", "a Micro", "arduino:avr:micro", "atmega32u4", 16e6},
    {"pro-mini", "pro16mhzatmega328", "a Pro Mini", "arduino:avr:pro:cpu=16MHzatmega328", "atmega328p", 16e6},
    {"pro-mini-3v3", "pro8mhzatmega328", "a Pro Mini", "arduino:avr:pro:cpu=8MHzatmega328", "atmega328p", 8e6},
    {"atmega168", "atmega168p nanoatmega168", "an ATmega168", "arduino:avr:nano:cpu=atmega168", "atmega168", 16e6},
    {"atmega8", "atmega8a", "an ATmega8", "arduino:avr:atmegang:cpu=atmega8", "atmega8", 16e6},
    {"attiny85", "gemma", "an ATtiny85", "arduino:avr:gemma", "attiny85", 8e6},
    {"esp32", "espressif32", "an ESP32", NULL, NULL, 240e6},
    {"esp8266", "espressif8266", "an ESP8266", NULL, NULL, 80e6},
};
/* clang-format on */

const vk_target *vk_target_find(const char *name) {
    for (size_t i = 0; *name && i < VK_COUNT(targets); i++) {
        if (vk_is_one_of(name, targets[i].name) || vk_is_one_of(name, targets[i].aliases))
            return &targets[i];
    }
    return NULL;
}

vk_string vk_target_names(void) {
    vk_string names = {""};
    for (size_t i = 0; i < VK_COUNT(targets); i++)
        vk_append(names.text, sizeof names.text, "%s%s", i ? ", " : "", targets[i].name);
    return names;
}
