/* avr-libc's access to flash memory. In the simulator, flash is ordinary memory. */
#ifndef VK_ARDUINO_PGMSPACE_H
#define VK_ARDUINO_PGMSPACE_H

#include <stdint.h>
#include <string.h>

#define PROGMEM
#define PGM_P const char *
#define PSTR(text) (text)

#define pgm_read_byte(address) (*(const uint8_t *)(address))
#define pgm_read_dword(address) (*(const uint32_t *)(address))
#define pgm_read_float(address) (*(const float *)(address))
#define pgm_read_ptr(address) (*(void *const *)(address))
#define pgm_read_byte_near pgm_read_byte
#define pgm_read_word_near pgm_read_word
#define pgm_read_dword_near pgm_read_dword

static inline uint16_t pgm_read_word(const void *address) {
    uint16_t value;
    memcpy(&value, address, sizeof value);
    return value;
}

#ifdef __cplusplus
/* On an AVR a pointer is one word, so sketches also use pgm_read_word for tables of pointers. */
extern "C++" template <class T> uintptr_t pgm_read_word(T *const *address) {
    return (uintptr_t)*address;
}
#endif

#define memcpy_P memcpy
#define strcpy_P strcpy
#define strncpy_P strncpy
#define strcat_P strcat
#define strcmp_P strcmp
#define strncmp_P strncmp
#define strcasecmp_P strcasecmp
#define strstr_P strstr
#define strlen_P strlen
#define memcmp_P memcmp
#define strchr_P strchr
#define strnlen_P strnlen
#define strncat_P strncat
#define strncasecmp_P strncasecmp
#define vsnprintf_P vsnprintf
#define sprintf_P sprintf
#define snprintf_P snprintf

#endif
