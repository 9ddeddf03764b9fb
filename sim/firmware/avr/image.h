/* An AVR program, from an ELF or an Intel HEX file. */
#ifndef VK_AVR_IMAGE_H
#define VK_AVR_IMAGE_H

#include "sim/base/text.h"

enum { VK_AVR_MOST_FLASH = 256 << 10, VK_AVR_MOST_EEPROM = 4 << 10 };
enum { VK_AVR_RAM_IN_ELF = 0x800000 }; /* where the AVR tools put address 0 of the RAM */

typedef struct {
    uint8_t flash[VK_AVR_MOST_FLASH], eeprom[VK_AVR_MOST_EEPROM];
    size_t flash_size, eeprom_size;
    uint8_t low_fuse;    /* 0xFF, with no fuse programmed, if the file has none */
    vk_short_string mcu; /* that it was built for, or "" */
} vk_avr_image;

bool vk_avr_image_read(vk_avr_image *image, const char *path, vk_error *error);

#endif
