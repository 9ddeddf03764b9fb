/* Includes the C library, but hides some names that it declares and avr-libc does not.
 * A sketch may use those names for its own purposes. */
#ifndef VK_ARDUINO_LIBC_H
#define VK_ARDUINO_LIBC_H

#define gamma vk_libc_gamma
#define index vk_libc_index
#define j0 vk_libc_j0
#define j1 vk_libc_j1
#define key_t vk_libc_key_t
#define mode_t vk_libc_mode_t
#define select vk_libc_select
#define y0 vk_libc_y0
#define y1 vk_libc_y1

#include <ctype.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#undef gamma
#undef index
#undef j0
#undef j1
#undef key_t
#undef mode_t
#undef select
#undef y0
#undef y1

#endif
