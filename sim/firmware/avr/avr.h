/* Loads a program into an AVR. */
#ifndef VK_AVR_H
#define VK_AVR_H

#include "sim/firmware/firmware.h"

typedef struct {
    const char *path; /* of an ELF or Intel HEX file */
    const char *part; /* NULL for the one that the file names */
    double hertz;
    bool rate_is_assumed;
    bool is_arduino; /* messages say 8 in place of PB0, and it has a bootloader */
} vk_avr_program;

/* `circuit` is powered. NULL on failure. */
vk_firmware *vk_avr_load(const vk_avr_program *program, vk_circuit *circuit, vk_error *error);

#endif
